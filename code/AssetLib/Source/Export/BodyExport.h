/** @file Sorts parts into levels of detail, body groups, models and meshes. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"
#include "AssetLib/Source/Export/SkinSlots.h"

namespace Assimp::Source {

/// Gives the draft its LODs. Returns the LOD of each part, counted without gaps.
std::vector<size_t> AddLods(Draft &draft, const Game::Model &model);

/// Takes the model's parts, and makes their flexes. Needs the bones.
void AddBodyGroups(Draft &draft, Game::Model &model, const std::vector<size_t> &lods, SkinSlots &slots);

} // namespace Assimp::Source
