/** @file Puts the meshes of an SKM, which are stored relative to bones, into the bind pose and the scene. */
#pragma once

#include "AssetLib/GameCommon/Import/SceneBuilder.h"
#include "AssetLib/SKM/Import/SkmCompanionsModelFiles.h"

namespace Assimp::SKM {

/// Node N of the builder must be bone N.
void AddMeshes(Game::SceneBuilder &builder, ModelFiles &files);

} // namespace Assimp::SKM
