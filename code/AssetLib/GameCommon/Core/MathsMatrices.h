/** @file Comparing matrices, and taking the scale out of them. */
#pragma once

#include "AssetLib/GameCommon/Core/MathsDirections.h"
#include "AssetLib/GameCommon/Core/MathsPose.h"

namespace Assimp::Game {

inline aiMatrix4x4 Inverted(aiMatrix4x4 matrix) {
    return matrix.Inverse();
}

inline aiVector3D Column(const aiMatrix4x4 &matrix, unsigned column) {
    return { matrix[0][column], matrix[1][column], matrix[2][column] };
}

/// The same but for rounding: axes within `tolerance` of their length, origins within `tolerance` of `size`.
inline bool AreNear(const aiMatrix4x4 &a, const aiMatrix4x4 &b, ai_real size, ai_real tolerance) {
    for (unsigned column = 0; column < 4; ++column) {
        const ai_real allowed = tolerance * (column < 3 ? Column(a, column).Length() : size);
        if (!((Column(a, column) - Column(b, column)).SquareLength() <= allowed * allowed)) {
            return false;
        }
    }
    return true;
}

/// The origin and the X and Y axes of the matrix, without scale, shear or mirroring.
inline Pose RigidPart(const aiMatrix4x4 &matrix) {
    const aiVector3D x = UnitOr(Column(matrix, 0), { 1, 0, 0 });
    const aiVector3D z = UnitOr(x ^ UnitOr(Column(matrix, 1), { 0, 1, 0 }), { 0, 0, 1 }), y = z ^ x;
    return { ToRotation(ToFloat4(aiQuaternion(aiMatrix3x3(x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z)))), Column(matrix, 3) };
}

/// The square of half the angle between two rotations, if that is small.
inline ai_real SquareGap(const aiQuaternion &p, const aiQuaternion &other) {
    const aiQuaternion q = InHemisphereOf(p, other), gap(p.w - q.w, p.x - q.x, p.y - q.y, p.z - q.z);
    return Dot(gap, gap);
}

/// In radians; a little less for large angles. Unlike an arc cosine, it is exact for small ones.
inline ai_real AngleBetween(const Pose &a, const Pose &b) {
    return 2 * std::sqrt(SquareGap(a.rotation, b.rotation));
}

inline bool AreNear(const Pose &a, const Pose &b, ai_real distance, ai_real angle) {
    return (a.position - b.position).SquareLength() <= distance * distance && AngleBetween(a, b) <= angle;
}

} // namespace Assimp::Game
