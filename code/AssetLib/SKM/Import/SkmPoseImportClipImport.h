/** @file Puts the frames of a pose file into the scene as clips. */
#pragma once

#include "AssetLib/GameCommon/Import/SceneBuilder.h"
#include "AssetLib/SKM/Import/SkmPoseImport.h"

namespace Assimp::SKM {

/// Node N of the builder must be bone N.
void AddClips(Game::SceneBuilder &builder, const PoseFile &poses, const Cut &cut);

} // namespace Assimp::SKM
