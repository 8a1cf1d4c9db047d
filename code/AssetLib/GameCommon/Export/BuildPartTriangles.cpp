#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BuildPartTriangles.h"

#include "AssetLib/GameCommon/Core/Messages.h"

#include <algorithm>

namespace Assimp::Game {

namespace {

/// Appends the n - 2 triangles of a polygon, concave or not, with its winding.
void Triangulate(const aiFace &polygon, const aiVector3D *positions, std::vector<uint32_t> &indices) {
    std::vector<uint32_t> ring(polygon.mIndices, polygon.mIndices + polygon.mNumIndices);
    aiVector3D normal;
    for (size_t i = 2; i < ring.size(); ++i) {
        normal += (positions[ring[i - 1]] - positions[ring[0]]) ^ (positions[ring[i]] - positions[ring[0]]);
    }
    const auto leftness = [&](uint32_t a, uint32_t b, uint32_t c) {
        return ((positions[b] - positions[a]) ^ (positions[c] - positions[a])) * normal;
    };
    const auto isEar = [&](uint32_t a, uint32_t b, uint32_t c) {
        const auto isInside = [&](uint32_t p) {
            const bool isCorner = positions[p] == positions[a] || positions[p] == positions[b] || positions[p] == positions[c];
            return !isCorner && leftness(a, b, p) >= 0 && leftness(b, c, p) >= 0 && leftness(c, a, p) >= 0;
        };
        return leftness(a, b, c) > 0 && std::none_of(ring.begin(), ring.end(), isInside);
    };
    // Ear clipping, which gives a fan for a convex polygon. One that crosses itself runs out of ears, and the rest is a fan too.
    for (size_t tip = 1, misses = 0; ring.size() > 3 && misses < ring.size();) {
        tip %= ring.size();
        const uint32_t before = ring[(tip + ring.size() - 1) % ring.size()], after = ring[(tip + 1) % ring.size()];
        if (isEar(before, ring[tip], after)) {
            indices.insert(indices.end(), { before, ring[tip], after });
            ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(tip));
            misses = 0;
        } else {
            ++tip;
            ++misses;
        }
    }
    for (size_t i = 2; i < ring.size(); ++i) {
        indices.insert(indices.end(), { ring[0], ring[i - 1], ring[i] });
    }
}

} // namespace

std::vector<uint32_t> TrianglesOf(ExportContext &context, const aiMesh &mesh, std::string_view name) {
    context.budget.Spend(context.path, mesh.mNumFaces, 3 * sizeof(uint32_t), "triangles");
    const size_t vertices = mesh.mVertices != nullptr ? mesh.mNumVertices : 0;
    std::vector<uint32_t> indices;
    indices.reserve(size_t(3) * mesh.mNumFaces);
    size_t leftOut = 0;
    for (const aiFace *face = mesh.mFaces; face != mesh.mFaces + mesh.mNumFaces; ++face) {
        for (const unsigned *corner = face->mIndices; corner != face->mIndices + face->mNumIndices; ++corner) {
            if (*corner >= vertices) {
                Fail(context.path, "mesh \"", name, "\" uses vertex ", *corner, ", but has ", vertices);
            }
            if (face->mNumIndices == 3) {
                indices.push_back(*corner);
            }
        }
        if (face->mNumIndices > 3) {
            // Each ear is tested against all corners.
            context.budget.Spend(context.path, face->mNumIndices, face->mNumIndices, "corners of a polygon");
            Triangulate(*face, mesh.mVertices, indices);
        }
        leftOut += face->mNumIndices < 3;
    }
    if (leftOut > 0) {
        Warn(context.path, leftOut, " points and lines of mesh \"", name, "\" are left out");
    }
    return indices;
}

} // namespace Assimp::Game

#endif
