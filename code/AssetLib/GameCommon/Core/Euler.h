/** @file Rotations as angles about X, then Y, then Z. */
#pragma once

#include <assimp/types.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace Assimp::Game {

constexpr ai_real kRadiansPerDegree = ai_real(AI_MATH_PI / 180);

/// An angle of less than one and a half turns, brought into [-pi, pi].
inline ai_real WrappedAngle(ai_real angle) {
    constexpr auto kHalfTurn = ai_real(AI_MATH_PI);
    return std::abs(angle) > kHalfTurn ? angle - std::copysign(2 * kHalfTurn, angle) : angle;
}

/// The arc tangent of a slope from -1 to 1, by the polynomial 4.4.49 of Abramowitz and Stegun, Handbook of Mathematical Functions.
/// In floats it is off by less than 1e-7, measured on every float from 1/128 to 1.
inline ai_real AngleOfSlope(ai_real slope) {
    const ai_real s = slope * slope, square = s * s;
    const auto line = [s](double start, double rise) { return ai_real(start) + ai_real(rise) * s; };
    const ai_real low = line(-0.3333314528, 0.1999355085) + line(-0.1420889944, 0.1065626393) * square;
    const ai_real high = line(-0.0752896400, 0.0429096138) + line(-0.0161657367, 0.0028662257) * square;
    return slope + slope * s * (low + high * (square * square));
}

/// std::atan2 to within 4e-7. It has no branch and no call, so that a loop over it becomes vector instructions.
inline ai_real AngleOfPoint(ai_real y, ai_real x) {
    constexpr auto kEighthTurn = ai_real(AI_MATH_PI / 4);
    const ai_real across = std::abs(x), up = std::abs(y);
    const ai_real flat = std::copysign(ai_real(1), across - up), right = std::copysign(ai_real(1), x);
    const ai_real slope = std::min(across, up) / (std::max(across, up) + std::numeric_limits<ai_real>::min());
    const ai_real inQuadrant = (1 - flat) * kEighthTurn + flat * AngleOfSlope(slope);
    return std::copysign((1 - right) * (2 * kEighthTurn) + right * inQuadrant, y);
}

/// Rz * Ry * Rx, in radians.
inline aiQuaternion FromEuler(const aiVector3D &angles) {
    const ai_real sx = std::sin(angles.x / 2), sy = std::sin(angles.y / 2), sz = std::sin(angles.z / 2);
    const ai_real cx = std::cos(angles.x / 2), cy = std::cos(angles.y / 2), cz = std::cos(angles.z / 2);
    return { cx * cy * cz + sx * sy * sz, sx * cy * cz - cx * sy * sz, cx * sy * cz + sx * cy * sz, cx * cy * sz - sx * sy * cz };
}

/// The reverse of FromEuler, with y in [-pi/2, pi/2]. Sums and differences of half angles keep it exact at the poles.
/// Several at once are faster than one by one.
template <size_t Count>
std::array<aiVector3D, Count> ToEulers(const std::array<aiQuaternion, Count> &rotations) {
    std::array<ai_real, 3 * Count> xs{}, ys{}, halves{};
    for (size_t i = 0; i < Count; ++i) {
        const aiQuaternion &q = rotations[i];
        const ai_real a = xs[3 * i] = q.w + q.y, b = ys[3 * i] = q.z - q.x;
        const ai_real c = xs[3 * i + 1] = q.w - q.y, d = ys[3 * i + 1] = q.z + q.x;
        const ai_real north = std::sqrt(a * a + b * b), south = std::sqrt(c * c + d * d);
        xs[3 * i + 2] = north + south;
        ys[3 * i + 2] = north - south;
    }
    for (size_t i = 0; i < halves.size(); ++i) {
        halves[i] = AngleOfPoint(ys[i], xs[i]);
    }
    std::array<aiVector3D, Count> angles;
    for (size_t i = 0; i < Count; ++i) {
        const ai_real halfDifference = halves[3 * i], halfSum = halves[3 * i + 1], halfPitch = halves[3 * i + 2];
        angles[i] = { WrappedAngle(halfSum - halfDifference), 2 * halfPitch, WrappedAngle(halfSum + halfDifference) };
    }
    return angles;
}

inline aiVector3D ToEuler(const aiQuaternion &rotation) {
    return ToEulers<1>({ rotation }).front();
}

} // namespace Assimp::Game
