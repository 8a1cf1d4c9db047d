/** @file The meshes that the properties choose, with their materials and morphs. */
#pragma once

#include "AssetLib/GameCommon/Import/MeshArraysSkinBuilder.h"
#include "AssetLib/Source/Import/GameData.h"
#include "AssetLib/Source/Import/SourceFilesGamePaths.h"
#include "AssetLib/Source/Import/SourceFiles.h"
#include "AssetLib/Source/Import/SourceSkeletonRestTurn.h"

namespace Assimp::Source {

/// Notes in `data` which flexes each morph was made of.
void AddMeshes(Game::SceneBuilder &builder, ModelFiles &files, GamePaths &paths, RestTurn turn, Game::SkinBuilder &skin, GameData &data);

} // namespace Assimp::Source
