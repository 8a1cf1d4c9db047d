/** @file Choosing, ordering and welding the vertices of a part. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"

#include <functional>

namespace Assimp::Game {

constexpr uint32_t kNoVertex = 0xFFFFFFFF;

/// A part with the names and metadata of `part`, its vertices `kept` in that order, and no triangles.
Part WithVertices(const Part &part, const std::vector<uint32_t> &kept);

/// Vertex v becomes `numbers[v]`, or goes if that is kNoVertex. Of several with one number, the first stays.
void RenumberVertices(Part &part, const std::vector<uint32_t> &numbers);

void DropUnusedVertices(Part &part);
void ReverseWinding(Part &part);

/// Calls `visit(vertices)` for each ascending list of vertices that have one position.
void ForEachPlace(const Part &part, const std::function<void(const std::vector<uint32_t> &)> &visit);

/// Joins the vertices that are the same in all but rounding.
void WeldVertices(Part &part);

} // namespace Assimp::Game
