/** @file Joins the parts of one body model into meshes whose levels of detail share their vertices. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

constexpr size_t kMostModelVertices = 65536, kMostModelTriangles = 65536;

struct Piece {
    Game::Part part;
    size_t lod = 0, slot = 0;
};

/// Each mesh keeps the limits of a model, and that on flexed vertices.
std::vector<MeshDraft> JoinPieces(std::vector<Piece> pieces);

} // namespace Assimp::Source
