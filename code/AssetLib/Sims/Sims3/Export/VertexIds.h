/** @file Keeps, restores and makes the numbers by which morphs, stitches and slot rays address vertices. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"

namespace Assimp::Sims3 {

/// One for each vertex of a part, or none at all.
using VertexIds = std::vector<std::optional<uint32_t>>;

/// Takes the ID channel out of the part's UV sets.
VertexIds TakeIds(Game::Part &part);

/// Gives a part the IDs and the further UV sets that it lacks, from the nearest vertices of its original.
void RestoreChannels(
        Game::ExportContext &context, Game::Part &part, VertexIds &ids, const Game::Part &original, const VertexIds &originalIds);

/// Gives an ID to each vertex without one, and to each that shares its ID with one elsewhere that morphs differently.
/// New IDs count on from `next`: one for each distinct position and set of deltas.
std::vector<uint32_t> CompleteIds(const Game::ExportContext &context, const Game::Part &part, VertexIds ids, uint64_t &next);

struct Renumbered {
    uint32_t from, to;
};
/// In rising order of both. A vertex that was split is listed for each that it has become.
using Renumbering = std::vector<Renumbered>;

/// From the numbers in the GEOM that a part came from to the part's own. Warns of the vertices that are gone.
Renumbering FindAnchors(Game::ExportContext &context, const Game::Part &part);

/// `kept` lists, ascending, the part's vertices that `geom` gets. A stitch serves each copy of a vertex that was split.
void RenumberShapeLists(Geom &geom, const Renumbering &renumbering, const std::vector<uint32_t> &kept);

} // namespace Assimp::Sims3
