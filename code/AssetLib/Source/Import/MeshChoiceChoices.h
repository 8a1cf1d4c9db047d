/** @file What a model offers to choose from. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"

namespace Assimp::Source {

/// Levels of detail, body models, skins and clips. It reads no vertex and decodes no clip.
std::vector<Game::Choice> ListModelChoices(Game::ImportContext &context);

} // namespace Assimp::Source
