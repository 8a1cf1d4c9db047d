/** @file Keeps, restores and makes the IDs by which morphs address vertices. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"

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

} // namespace Assimp::Sims3
