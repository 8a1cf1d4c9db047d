/** @file Rotations as angles about X, then Y, then Z. */
#pragma once

#include <assimp/types.h>

#include <algorithm>
#include <cmath>

namespace Assimp::Game {

constexpr ai_real kRadiansPerDegree = ai_real(AI_MATH_PI / 180);

/// An angle of less than one and a half turns, brought into [-pi, pi].
inline ai_real WrappedAngle(ai_real angle) {
    constexpr auto kHalfTurn = ai_real(AI_MATH_PI);
    return std::abs(angle) > kHalfTurn ? angle - std::copysign(2 * kHalfTurn, angle) : angle;
}

/// For a slope from -1 to 1. This polynomial is as exact as a float, and several times as fast as std::atan.
inline ai_real AngleOfSlope(ai_real slope) {
    const ai_real s = slope * slope, square = s * s;
    const auto line = [s](double start, double rise) { return ai_real(start) + ai_real(rise) * s; };
    const ai_real low = line(-0.3333314528, 0.1999355085) + line(-0.1420889944, 0.1065626393) * square;
    const ai_real high = line(-0.0752896400, 0.0429096138) + line(-0.0161657367, 0.0028662257) * square;
    return slope + slope * s * (low + high * (square * square));
}

/// Like std::atan2.
inline ai_real AngleOfPoint(ai_real y, ai_real x) {
    const ai_real across = std::abs(x), up = std::abs(y);
    const ai_real inQuadrant =
            up > across ? ai_real(AI_MATH_PI / 2) - AngleOfSlope(across / up) : (up == 0 ? 0 : AngleOfSlope(up / across));
    return std::copysign(x < 0 ? ai_real(AI_MATH_PI) - inQuadrant : inQuadrant, y);
}

/// Rz * Ry * Rx, in radians.
inline aiQuaternion FromEuler(const aiVector3D &angles) {
    const ai_real sx = std::sin(angles.x / 2), sy = std::sin(angles.y / 2), sz = std::sin(angles.z / 2);
    const ai_real cx = std::cos(angles.x / 2), cy = std::cos(angles.y / 2), cz = std::cos(angles.z / 2);
    return { cx * cy * cz + sx * sy * sz, sx * cy * cz - cx * sy * sz, cx * sy * cz + sx * cy * sz, cx * cy * sz - sx * sy * cz };
}

/// The reverse of FromEuler, with y in [-pi/2, pi/2]. Sums and differences of half angles keep it exact at the poles.
inline aiVector3D ToEuler(const aiQuaternion &q) {
    const ai_real a = q.w + q.y, b = q.z - q.x, c = q.w - q.y, d = q.z + q.x;
    const ai_real halfSum = AngleOfPoint(d, c), halfDifference = AngleOfPoint(b, a);
    const ai_real north = std::sqrt(a * a + b * b), south = std::sqrt(c * c + d * d);
    const ai_real pitch = north == south ? 0 : 2 * AngleOfSlope((north - south) / (north + south));
    return { WrappedAngle(halfSum - halfDifference), pitch, WrappedAngle(halfSum + halfDifference) };
}

} // namespace Assimp::Game
