/** @file Puts the bones and tags of a pose file into the scene. */
#pragma once

#include "AssetLib/GameCommon/Import/SceneBuilder.h"
#include "AssetLib/SKM/Format/SkmScripts.h"
#include "AssetLib/SKM/Format/SkmFilesPoseFile.h"

namespace Assimp::SKM {

/// Bone N becomes node N of an empty builder, and the tags follow.
void AddSkeleton(Game::SceneBuilder &builder, const PoseFile &poses, const std::vector<TagMask> &tags);

} // namespace Assimp::SKM
