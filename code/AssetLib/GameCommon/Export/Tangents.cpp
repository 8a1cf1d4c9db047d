#include "AssetLib/GameCommon/Export/Tangents.h"

#include "AssetLib/GameCommon/Core/Maths.h"

#include <algorithm>
#include <functional>

namespace Assimp::Game {

namespace {

bool IsZero(const aiVector3D &vector) {
    return vector == aiVector3D();
}

/// Unit normals of the surface at `positions`. Vertices of one place share theirs if their `guides` are alike.
std::vector<aiVector3D> SmoothNormals(const Part &part, const std::vector<aiVector3D> &positions, const std::vector<aiVector3D> *guides) {
    constexpr ai_real kCosineOfCrease = ai_real(0.5);
    constexpr size_t kMostNeighbours = 256;
    const std::vector<aiVector3D> sums = SumFaceNormals(part.indices, positions.data(), positions.size());
    std::vector<aiVector3D> normals(sums.size());
    const auto guideOf = [&](uint32_t vertex) { return UnitOr((guides != nullptr ? *guides : sums)[vertex], {}); };
    ForEachPlace(part, [&](const std::vector<uint32_t> &vertices) {
        for (const uint32_t vertex : vertices) {
            aiVector3D sum;
            for (size_t i = 0; i < std::min(vertices.size(), kMostNeighbours); ++i) {
                sum += guideOf(vertex) * guideOf(vertices[i]) > kCosineOfCrease ? sums[vertices[i]] : aiVector3D();
            }
            normals[vertex] = UnitOr(sum, UnitOr(sums[vertex], { 0, 0, 1 }));
        }
    });
    return normals;
}

} // namespace

void CompleteNormals(Part &part) {
    if (std::any_of(part.normals.begin(), part.normals.end(), IsZero)) {
        const std::vector<aiVector3D> made = SmoothNormals(part, part.positions, nullptr);
        for (size_t v = 0; v < made.size(); ++v) {
            part.normals[v] = IsZero(part.normals[v]) ? made[v] : part.normals[v];
        }
    }
}

// Each triangle adds the directions in which u and v grow on it to its corners. The sum for u, made square to the normal, is the
// tangent, and the sum for v gives the sign.
std::vector<Float4> MakeTangents(const Part &part) {
    std::vector<aiVector3D> alongU(part.positions.size()), alongV(part.positions.size());
    const std::vector<Float2> &uvs = part.uvSets.front();
    for (size_t i = 0; i < part.indices.size(); i += 3) {
        const uint32_t a = part.indices[i], b = part.indices[i + 1], c = part.indices[i + 2];
        const ai_real u1 = uvs[b][0] - uvs[a][0], v1 = uvs[b][1] - uvs[a][1], u2 = uvs[c][0] - uvs[a][0], v2 = uvs[c][1] - uvs[a][1];
        const ai_real sign = u1 * v2 < u2 * v1 ? -1 : 1;
        const aiVector3D first = part.positions[b] - part.positions[a], second = part.positions[c] - part.positions[a];
        for (const uint32_t corner : { a, b, c }) {
            alongU[corner] += (first * v2 - second * v1) * sign;
            alongV[corner] += (second * u1 - first * u2) * sign;
        }
    }
    std::vector<Float4> tangents(alongU.size());
    for (size_t v = 0; v < tangents.size(); ++v) {
        const aiVector3D &normal = part.normals[v], rough = UnitOr(alongU[v], {}), flat = rough - normal * (normal * rough);
        const aiVector3D tangent = flat.SquareLength() > ai_real(1e-6) ? UnitOr(flat, {}) : AnyPerpendicular(normal);
        const auto [x, y, z] = ToFloat3(tangent);
        tangents[v] = { x, y, z, (normal ^ tangent) * alongV[v] < 0 ? -1.F : 1.F };
    }
    return tangents;
}

void CompleteTangents(Part &part) {
    const auto isMissing = [](const Float4 &tangent) { return tangent[3] == 0; };
    part.tangents.resize(part.positions.size());
    if (std::any_of(part.tangents.begin(), part.tangents.end(), isMissing)) {
        const std::vector<Float4> made = MakeTangents(part);
        for (size_t v = 0; v < made.size(); ++v) {
            part.tangents[v] = isMissing(part.tangents[v]) ? made[v] : part.tangents[v];
        }
    }
}

// A morph bends the part's own normal by as much as it bends the smooth normal of the surface, so hand-made shading stays.
void CompleteMorphNormals(Part &part) {
    std::vector<aiVector3D> before, moved;
    for (Morph &morph : part.morphs) {
        if (!morph.normals.empty()) {
            continue;
        }
        if (before.empty()) {
            before = SmoothNormals(part, part.positions, &part.normals);
        }
        moved.resize(part.positions.size());
        std::transform(part.positions.begin(), part.positions.end(), morph.positions.begin(), moved.begin(), std::plus<>());
        morph.normals = SmoothNormals(part, moved, &part.normals);
        // A vertex that stays in place keeps its normal, since formats count the morphs that touch a vertex.
        for (size_t v = 0; v < moved.size(); ++v) {
            const aiVector3D bent = UnitOr(part.normals[v] + morph.normals[v] - before[v], part.normals[v]);
            morph.normals[v] = IsZero(morph.positions[v]) ? aiVector3D() : bent - part.normals[v];
        }
    }
}

} // namespace Assimp::Game
