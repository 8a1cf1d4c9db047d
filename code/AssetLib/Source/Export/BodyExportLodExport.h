/** @file Tells the levels of detail of a model, and the distances at which the game switches to them. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

/// Gives the draft its LODs. Returns the LOD of each part, counted without gaps.
std::vector<size_t> AddLods(Draft &draft, const Game::Model &model);

/// One for each LOD, if the model was imported with all of them.
std::vector<std::string> StoredSwitchPoints(const Game::Model &model);

} // namespace Assimp::Source
