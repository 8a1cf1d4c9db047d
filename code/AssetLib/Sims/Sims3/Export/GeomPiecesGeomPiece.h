/** @file One GEOM of an export, and its morph GEOMs. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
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

} // namespace Assimp::Sims3
