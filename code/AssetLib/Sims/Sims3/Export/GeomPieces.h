/** @file From a scene to GEOMs and their morph GEOMs: the work that loose files and packages share. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"

namespace Assimp::Sims3 {

struct GeomPiece {
    Game::Part part;
    /// One for each vertex, if the GEOM has that element.
    std::vector<uint32_t> ids;
    /// The hashes that the GEOM lists.
    std::vector<uint32_t> bones;
    /// The finished GEOM.
    Bytes bytes;
};

/// `frame` gives all but the vertices and triangles. Its bone list stays if it has all that the part needs.
GeomPiece MakePiece(Geom frame, Game::Part part, std::vector<uint32_t> ids, const std::vector<Game::Joint> &joints, size_t mostBones);

Bytes WriteMorphGeom(const GeomPiece &piece, const Game::Morph &morph);

Game::FormatRules GeomRules();

enum class Splitting {
    Allowed,
    /// A mesh that is too large is an error.
    Refused
};

/// In the order of the parts. New vertex IDs are `lowestFreeId` or higher.
std::vector<GeomPiece> MakePieces(
        Game::ExportContext &context, Game::PreparedModel prepared, Splitting splitting, uint64_t lowestFreeId = 0);

} // namespace Assimp::Sims3
