/** @file Turns a TXMT and its textures into an aiMaterial. */
#pragma once

#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Sims/Sims2/Import/Scenegraph.h"

namespace Assimp::Sims2 {

/// What is missing or unreadable gets a warning.
void FillMaterial(aiMaterial &material, std::string_view name, Sims::ResourcePool &pool, Game::TextureTable &textures);

} // namespace Assimp::Sims2
