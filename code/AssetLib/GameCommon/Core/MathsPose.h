/** @file Rigid transforms, and the small conversions between file values and Assimp's. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <assimp/types.h>

#include <cmath>

namespace Assimp::Game {

inline aiVector3D ToVector(const Float3 &v) {
    return { v[0], v[1], v[2] };
}

inline Float3 ToFloat3(const aiVector3D &v) {
    return { static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z) };
}

/// All four games have the UV origin at the top left.
inline aiVector3D ToSceneUv(const Float2 &uv) {
    return { uv[0], 1 - uv[1], 0 };
}

inline Float2 ToFileUv(const aiVector3D &uv) {
    return { static_cast<float>(uv.x), static_cast<float>(1 - uv.y) };
}

/// From x, y, z, w, normalised. Zero gives the identity; what is not finite stays so.
inline aiQuaternion ToRotation(const Float4 &q) {
    const ai_real square = q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3];
    if (std::abs(square - 1) < ai_real(1e-6)) {
        return { q[3], q[0], q[1], q[2] };
    }
    const ai_real length = std::sqrt(square);
    return length < ai_real(1e-12) ? aiQuaternion() : aiQuaternion(q[3] / length, q[0] / length, q[1] / length, q[2] / length);
}

inline Float4 ToFloat4(const aiQuaternion &q) {
    return { static_cast<float>(q.x), static_cast<float>(q.y), static_cast<float>(q.z), static_cast<float>(q.w) };
}

inline ai_real Dot(const aiQuaternion &a, const aiQuaternion &b) {
    return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
}

/// `q` or its negative, whichever lies nearer to `previous`: not every consumer takes the short way between keys.
inline aiQuaternion InHemisphereOf(const aiQuaternion &previous, const aiQuaternion &q) {
    return Dot(previous, q) < 0 ? aiQuaternion(-q.w, -q.x, -q.y, -q.z) : q;
}

inline aiVector3D Rotate(const aiQuaternion &q, const aiVector3D &v) {
    const aiVector3D axis(q.x, q.y, q.z);
    const aiVector3D twice = (axis ^ v) * ai_real(2);
    return v + twice * q.w + (axis ^ twice);
}

/// A rotation, then a translation.
struct Pose {
    aiQuaternion rotation;
    aiVector3D position;

    aiMatrix4x4 Matrix() const { return { aiVector3D(1, 1, 1), rotation, position }; }
    aiVector3D operator*(const aiVector3D &point) const { return Rotate(rotation, point) + position; }
    Pose operator*(const Pose &child) const { return { rotation * child.rotation, *this * child.position }; }

    Pose Inverse() const {
        const aiQuaternion back(rotation.w, -rotation.x, -rotation.y, -rotation.z);
        return { back, -Rotate(back, position) };
    }
};

} // namespace Assimp::Game
