/** @file Small SKM files, written field by field and without the product's codec. */
#pragma once

#include "Support/MemoryFiles.h"

#include <array>
#include <cstring>
#include <tuple>

namespace Assimp::GameTest {

struct SkmInfluence {
    std::array<float, 3> position;
    float weight;
    std::array<float, 3> normal;
    uint32_t bone;
};

/// Both files consist of little-endian numbers of 32 bits, and of names.
template <class Number>
void PutWords(Bytes &file, std::initializer_list<Number> numbers) {
    for (const Number number : numbers) {
        uint32_t bits = 0;
        std::memcpy(&bits, &number, 4);
        file.insert(file.end(), { uint8_t(bits), uint8_t(bits >> 8), uint8_t(bits >> 16), uint8_t(bits >> 24) });
    }
}

inline void PutName(Bytes &file, std::string_view name) {
    file.insert(file.end(), name.begin(), name.end());
    file.resize(file.size() + 64 - name.size());
}

using SkmVertices = std::vector<std::vector<SkmInfluence>>;

/// With the poses of MakeSkp, these lie at (1, 0, 0), (0, 3, 2) and (0, 0, 5), with the normal +X.
inline SkmVertices UsualSkmVertices() {
    return { { { { 1, 0, -2 }, 1, { 1, 0, 0 }, 0 } },
        { { { 0, 0.75F, 0 }, 0.25F, { 0.25F, 0, 0 }, 0 }, { { 1.5F, 0, 0 }, 0.75F, { 0, -0.75F, 0 }, 1 }, { {}, 0, {}, 2 } },
        { { { -1, 0, 3 }, 1, { 0, -1, 0 }, 1 } } };
}

/// `meshes` meshes that share one triangle.
inline Bytes MakeSkm(const SkmVertices &vertices = UsualSkmVertices(), std::string_view shader = "models/thing/skin", size_t meshes = 1) {
    Bytes data;
    for (const std::vector<SkmInfluence> &vertex : vertices) {
        PutWords(data, { uint32_t(vertex.size()) });
        for (const auto &[position, weight, normal, bone] : vertex) {
            PutWords(data, { position[0], position[1], position[2], weight, normal[0], normal[1], normal[2] });
            PutWords(data, { bone });
        }
    }
    const size_t start = 24 + 156 * meshes, uvs = start + data.size(), triangles = uvs + 8 * vertices.size();
    for (size_t v = 0; v < vertices.size(); ++v) {
        PutWords(data, { 0.5F * static_cast<float>(v), 0.25F });
    }
    PutWords<uint32_t>(data, { 0, 1, 2, 0 });
    Bytes file = ToBytes("SKM1");
    PutWords<uint32_t>(file, { 2, uint32_t(start + data.size()), 3, uint32_t(meshes), 24 });
    for (size_t m = 0; m < meshes; ++m) {
        PutName(file, shader);
        PutName(file, std::to_string(m));
        PutWords<uint32_t>(file,
                { uint32_t(vertices.size()), 1, 1, uint32_t(start), uint32_t(uvs), uint32_t(triangles), uint32_t(triangles + 12) });
    }
    file.insert(file.end(), data.begin(), data.end());
    return file;
}

/// "root" stands at (frame, 0, 2). Its child "arm" is 1 along Y and turned by 90 degrees about Z; the sign of that
/// quaternion flips in every other frame. The attachment "0" is 4 along the arm's X.
inline Bytes MakeSkp(const std::vector<std::string> &frames = { "base_0" }) {
    const auto count = static_cast<uint32_t>(frames.size());
    Bytes file = ToBytes("SKM1");
    PutWords<uint32_t>(file, { 2, 244 + count * 152, 3, count, 28, 244 });
    for (const auto &[name, parent, flags] : { std::tuple("root", -1, 0), std::tuple("arm", 0, 0), std::tuple("0", 1, 1) }) {
        PutName(file, name);
        PutWords<int32_t>(file, { parent, flags });
    }
    for (uint32_t f = 0; f < count; ++f) {
        PutName(file, frames[f]);
        PutWords(file, { 244 + 68 * count + 84 * f });
    }
    for (uint32_t f = 0; f < count; ++f) {
        const float half = f % 2 == 0 ? 0.70710678F : -0.70710678F;
        PutWords<float>(file, { 0, 0, 0, 1, static_cast<float>(f), 0, 2, 0, 0, half, half, 0, 1, 0, 0, 0, 0, 1, 4, 0, 0 });
    }
    return file;
}

inline Files SkmFiles(const std::vector<std::string> &frames = { "base_0" }) {
    return { { "models/thing/x.skm", MakeSkm() }, { "models/thing/x.skp", MakeSkp(frames) } };
}

constexpr const char *kSkmPath = "models/thing/x.skm", *kSkpPath = "models/thing/x.skp", *kConfigPath = "models/thing/animation.cfg";

} // namespace Assimp::GameTest
