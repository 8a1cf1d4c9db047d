/** @file The meshes that the properties choose, with their materials and morphs. */
#pragma once

#include "AssetLib/GameCommon/SkinBuilder.h"
#include "AssetLib/Source/GameData.h"
#include "AssetLib/Source/GamePaths.h"
#include "AssetLib/Source/ModelFiles.h"
#include "AssetLib/Source/RestTurn.h"

namespace Assimp::Source {

/// Notes in `data` which flexes each morph was made of.
void AddMeshes(Game::SceneBuilder &builder, ModelFiles &files, GamePaths &paths, RestTurn turn, Game::SkinBuilder &skin, GameData &data);

} // namespace Assimp::Source
