/** @file Sorts parts into body groups, models and meshes. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"
#include "AssetLib/Source/Export/SkinSlots.h"

namespace Assimp::Source {

/// Takes the model's parts. Needs the bones.
void AddBodyGroups(Draft &draft, Game::Model &model, const std::vector<size_t> &lods, SkinSlots &slots);

constexpr size_t kMostModelVertices = 65536, kMostModelTriangles = 65536;

struct Piece {
    Game::Part part;
    size_t lod = 0, slot = 0;
};

/// Each mesh keeps the limits of a model, and that on flexed vertices.
std::vector<MeshDraft> JoinPieces(std::vector<Piece> pieces);

/// Gives the draft its LODs. Returns the LOD of each part, counted without gaps.
std::vector<size_t> AddLods(Draft &draft, const Game::Model &model);

/// One for each LOD, if the model was imported with all of them.
std::vector<std::string> StoredSwitchPoints(const Game::Model &model);

} // namespace Assimp::Source
