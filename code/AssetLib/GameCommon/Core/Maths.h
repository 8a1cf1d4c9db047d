/** @file Poses, directions, matrices and colours, and the checks that keep NaN out of scenes and files. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <assimp/defs.h>
#include <assimp/mesh.h>
#include <assimp/types.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

struct aiAnimation;
struct aiNode;

namespace Assimp::Game {

inline aiVector3D ToVector(const Float3 &v) {
    return { v[0], v[1], v[2] };
}

inline Float3 ToFloat3(const aiVector3D &v) {
    return { static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z) };
}

/// The games have the UV origin at the top left.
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

/// From 0 to 1 onto 0 to 255.
inline uint8_t ToByte(double share) {
    return static_cast<uint8_t>(std::lrint(std::clamp(share, 0.0, 1.0) * 255));
}

inline Byte4 ToBgra(const aiColor4D &color) {
    return { ToByte(color.b), ToByte(color.g), ToByte(color.r), ToByte(color.a) };
}

inline aiColor4D FromBgra(const Byte4 &bytes) {
    const auto [blue, green, red, alpha] = bytes;
    return { red / 255.F, green / 255.F, blue / 255.F, alpha / 255.F };
}

/// `v` at unit length, or `fallback` if it has no direction or is not finite.
inline aiVector3D UnitOr(const aiVector3D &v, const aiVector3D &fallback) {
    const ai_real square = v.SquareLength();
    if (std::abs(square - 1) < ai_real(1e-5)) {
        return v;
    }
    return square > ai_real(1e-30) && square < ai_real(1e30) ? v * (1 / std::sqrt(square)) : fallback;
}

/// Stands in for a tangent that has no direction.
aiVector3D AnyPerpendicular(const aiVector3D &normal);

/// For each of the `count` vertices, the sum of its triangles' normals, each as long as its triangle is large.
/// `corners` has three vertices a triangle, counter-clockwise.
std::vector<aiVector3D> SumFaceNormals(const std::vector<uint32_t> &corners, const aiVector3D *positions, size_t count);

/// Gives each of the mesh's `normals` unit length. One without a direction gets that of its faces, else `fallback`.
void MendNormals(const aiMesh &mesh, aiVector3D *normals, const aiVector3D &fallback);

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

/// The square of this still fits a float.
constexpr ai_real kLargestUsable = ai_real(1e15);

/// Whether none of the numbers is NaN or larger than that.
inline bool AreUsableNumbers(const ai_real *numbers, size_t count) {
    // Without an early exit the loop becomes vector instructions, and over both halves at once it takes a third less.
    const auto faultOf = [&](size_t i) { return std::abs(numbers[i]) <= kLargestUsable ? 0 : -1; };
    int faults = 0;
    for (size_t i = 0, half = (count + 1) / 2; i < half; ++i) {
        faults |= faultOf(i) | faultOf(count - half + i);
    }
    return faults == 0;
}

/// For an array, which may be null, of structs that hold nothing but ai_real.
template <class T>
bool IsUsable(const T *items, size_t count) {
    return items == nullptr || AreUsableNumbers(reinterpret_cast<const ai_real *>(items), count * (sizeof(T) / sizeof(ai_real)));
}

/// `what` is such as "a position of mesh".
[[noreturn]] void FailOnNumber(std::string_view file, std::string_view what, std::string_view name);

/// These fail, naming the node, mesh or clip, if one of its numbers is not usable. A node stands for its whole branch.
void RequireFinite(const aiNode &node, std::string_view file);
void RequireFiniteMesh(const aiMesh &mesh, std::string_view file);
void RequireFiniteClip(const aiAnimation &clip, std::string_view file);

// The parts of those that a scene's builders do not check on their way: positions and bones, and the weights of morphs.
void RequireFiniteShape(const aiMesh &mesh, std::string_view file);
void RequireFiniteMorphKeys(const aiAnimation &clip, std::string_view file);

} // namespace Assimp::Game
