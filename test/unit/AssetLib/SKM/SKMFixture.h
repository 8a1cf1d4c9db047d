/** @file Small SKM files, written field by field and without the product's codec. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "Support/MemoryFiles.h"

namespace Assimp::GameTest {

struct SkmInfluence {
    Game::Float3 position;
    float weight;
    Game::Float3 normal;
    uint32_t bone;
};

using SkmVertices = std::vector<std::vector<SkmInfluence>>;

/// With the poses of MakeSkp, these lie at (1, 0, 0), (0, 3, 2) and (0, 0, 5), with the normal +X.
inline SkmVertices UsualSkmVertices() {
    return { { { { 1, 0, -2 }, 1, { 1, 0, 0 }, 0 } },
        { { { 0, 0.75F, 0 }, 0.25F, { 0.25F, 0, 0 }, 0 }, { { 1.5F, 0, 0 }, 0.75F, { 0, -0.75F, 0 }, 1 }, { {}, 0, {}, 2 } },
        { { { -1, 0, 3 }, 1, { 0, -1, 0 }, 1 } } };
}

/// `meshes` meshes that share one triangle.
inline Bytes MakeSkm(const SkmVertices &vertices = UsualSkmVertices(), std::string_view shader = "models/thing/skin", size_t meshes = 1) {
    Game::ByteWriter data;
    for (const std::vector<SkmInfluence> &vertex : vertices) {
        data.U32(vertex.size());
        for (const SkmInfluence &influence : vertex) {
            data.Write(influence.position);
            data.Write(influence.weight);
            data.Write(influence.normal);
            data.Write(influence.bone);
        }
    }
    const size_t start = 24 + 156 * meshes, uvs = start + data.Position(), triangles = uvs + 8 * vertices.size();
    for (size_t v = 0; v < vertices.size(); ++v) {
        data.Write(Game::Float2{ 0.5F * static_cast<float>(v), 0.25F });
    }
    data.WriteAll<uint32_t>({ 0, 1, 2, 0 });
    Game::ByteWriter file;
    file.Append("SKM1");
    file.WriteAll<uint32_t>({ 2, uint32_t(start + data.Position()), 3, uint32_t(meshes), 24 });
    for (size_t m = 0; m < meshes; ++m) {
        file.FixedString(shader, 64);
        file.FixedString(std::to_string(m), 64);
        file.WriteAll<uint32_t>(
                { uint32_t(vertices.size()), 1, 1, uint32_t(start), uint32_t(uvs), uint32_t(triangles), uint32_t(triangles + 12) });
    }
    file.Append(data.View());
    return file.Release();
}

/// "root" stands at (frame, 0, 2). Its child "arm" is 1 along Y and turned by 90 degrees about Z; the sign of that
/// quaternion flips in every other frame. The attachment "0" is 4 along the arm's X.
inline Bytes MakeSkp(const std::vector<std::string> &frames = { "base_0" }) {
    const auto count = static_cast<uint32_t>(frames.size());
    Game::ByteWriter file;
    file.Append("SKM1");
    file.WriteAll<uint32_t>({ 2, 244 + count * 152, 3, count, 28, 244 });
    for (const auto &[name, parent, flags] : { std::tuple("root", -1, 0), std::tuple("arm", 0, 0), std::tuple("0", 1, 1) }) {
        file.FixedString(name, 64);
        file.WriteAll<int32_t>({ parent, flags });
    }
    for (uint32_t f = 0; f < count; ++f) {
        file.FixedString(frames[f], 64);
        file.U32(244 + 68 * count + 84 * f);
    }
    for (uint32_t f = 0; f < count; ++f) {
        const float half = f % 2 == 0 ? 0.70710678F : -0.70710678F;
        file.WriteAll<float>({ 0, 0, 0, 1, static_cast<float>(f), 0, 2, 0, 0, half, half, 0, 1, 0, 0, 0, 0, 1, 4, 0, 0 });
    }
    return file.Release();
}

inline Files SkmFiles(const std::vector<std::string> &frames = { "base_0" }) {
    return { { "models/thing/x.skm", MakeSkm() }, { "models/thing/x.skp", MakeSkp(frames) } };
}

constexpr const char *kSkmPath = "models/thing/x.skm", *kSkpPath = "models/thing/x.skp", *kConfigPath = "models/thing/animation.cfg";

} // namespace Assimp::GameTest
