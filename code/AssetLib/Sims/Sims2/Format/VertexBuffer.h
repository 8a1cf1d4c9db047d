/** @file The vertex data of a linkage, sorted by meaning and checked. */
#pragma once

#include "AssetLib/Sims/Sims2/Format/Gmdc.h"

namespace Assimp::Sims2 {

/// An element as its linkage sees it. It has a value for each of the linkage's vertices.
struct VertexArray {
    const uint8_t *data = nullptr;
    size_t valueSize = 0;
    IndexList aliases;

    explicit operator bool() const { return data != nullptr; }
    const uint8_t *Place(uint32_t vertex) const { return data + valueSize * (aliases.empty() ? vertex : aliases[vertex]); }

    template <class T>
    T At(uint32_t vertex) const { return Game::Load<T>(Place(vertex)); }
};

/// Only the positions are certain to be there.
struct VertexBuffer {
    uint32_t count = 0;
    VertexArray positions, normals, tangents, boneIndices, boneWeights, morphMap;
    std::array<VertexArray, kUvSets> uvs;
    std::array<VertexArray, kColorSets> colors;
    std::array<VertexArray, kMorphSlots> positionDeltas, normalDeltas;
};

/// Empty, sparse and unknown elements are left out.
VertexBuffer ResolveLinkage(const Geometry &geometry, uint32_t index);

} // namespace Assimp::Sims2
