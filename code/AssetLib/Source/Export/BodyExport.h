/** @file Sorts parts into body groups, models and meshes. */
#pragma once

#include "AssetLib/Source/Export/SkinSlots.h"

namespace Assimp::Source {

/// Takes the model's parts. Needs the bones.
void AddBodyGroups(Draft &draft, Game::Model &model, const std::vector<size_t> &lods, SkinSlots &slots);

} // namespace Assimp::Source
