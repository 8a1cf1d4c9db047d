/** @file From a scene to GEOMs: the work that loose files and packages share. */
#pragma once

#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "AssetLib/Sims/Sims3/Export/GeomPiecesGeomPiece.h"

namespace Assimp::Sims3 {

/// Four UV sets are the game's three and the IDs.
inline const Game::FormatRules kGeomRules{ "GEOM", Game::kSims3, Game::kMostWeights, 4, 3, true, true, false, true, "b__ROOT_bind__" };

enum class Splitting {
    Allowed,
    /// A mesh that is too large is an error.
    Refused
};

/// In the order of the parts. New vertex IDs are `lowestFreeId` or higher.
std::vector<GeomPiece> MakePieces(
        Game::ExportContext &context, Game::PreparedModel prepared, Splitting splitting, uint64_t lowestFreeId = 0);

} // namespace Assimp::Sims3
