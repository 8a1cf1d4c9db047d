/** @file Puts the bones, tags and clips of a pose file into the scene. */
#pragma once

#include "AssetLib/GameCommon/SceneBuilder.h"
#include "AssetLib/SKM/ClipCutting.h"

namespace Assimp::SKM {

/// Bone N becomes node N of an empty builder, and the tags follow.
void AddSkeleton(Game::SceneBuilder &builder, const PoseFile &poses, const std::vector<TagMask> &tags);
void AddClips(Game::SceneBuilder &builder, const PoseFile &poses, const Cut &cut);

} // namespace Assimp::SKM
