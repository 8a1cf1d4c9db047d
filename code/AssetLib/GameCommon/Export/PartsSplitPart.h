/** @file Cuts parts to the sizes that a game can draw. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"

#include <limits>

namespace Assimp::Game {

struct PartLimits {
    size_t vertices = std::numeric_limits<size_t>::max();
    size_t triangles = std::numeric_limits<size_t>::max();
    size_t joints = std::numeric_limits<size_t>::max();
};

/// The joints that a part's weights name, ascending.
std::vector<uint16_t> UsedJoints(const Part &part);

/// Sorts triangles, by their numbers, into few groups that each keep the limits. One group keeps them in order.
std::vector<std::vector<uint32_t>> GroupTriangles(const Part &part, const PartLimits &limits);

/// Some triangles of a part, with the vertices that they use, in the part's order.
Part ExtractTriangles(const Part &part, const std::vector<uint32_t> &triangles);

/// The part itself if it keeps the limits, else pieces with its name and metadata.
std::vector<Part> SplitPart(Part part, const PartLimits &limits);

} // namespace Assimp::Game
