/** @file Finds a template's triangles again in a mesh whose vertices an editor has moved, split, welded and shuffled. */
#pragma once

#include "AssetLib/GameCommon/Export/Likeness.h"
#include "AssetLib/GameCommon/Export/Parts.h"

#include <cstdint>
#include <vector>

namespace Assimp::Game {

constexpr uint32_t kNoTriangle = 0xFFFFFFFF;

/// No triangle is matched twice, and all corners of one of the template's vertices lie in one place in the scene too.
struct TriangleMatches {
    /// For each of the part's triangles, the template's, or kNoTriangle.
    std::vector<uint32_t> originals;
    /// For each of the template's corners, the part's vertex, or kNoVertex.
    std::vector<uint32_t> vertices;
    /// For each of the template's triangles, whether it is neither matched nor one that editors drop by themselves.
    std::vector<bool> isMissing;
    size_t count = 0;
    /// Whether the matched triangles run the other way round, as they do in a mirror image.
    bool isReversed = false;

    /// Whether the part is the template's surface, with nothing added and nothing missing.
    bool IsComplete() const;
};

/// Both parts have triangles, with the same winding. The time is O(n log n) for any input.
TriangleMatches MatchTriangles(const Part &part, const Part &original, const Likeness &likeness);

} // namespace Assimp::Game
