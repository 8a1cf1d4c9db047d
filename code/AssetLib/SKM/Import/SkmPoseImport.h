/** @file Puts the bones, tags and frames of a pose file into the scene. */
#pragma once

#include "AssetLib/GameCommon/Import/SceneBuilder.h"
#include "AssetLib/SKM/Format/SkmFiles.h"
#include "AssetLib/SKM/Format/SkmScripts.h"
#include "AssetLib/SKM/Import/SkmCompanions.h"

namespace Assimp::SKM {

/// Bone N becomes node N of an empty builder, and the tags follow.
void AddSkeleton(Game::SceneBuilder &builder, const PoseFile &poses, const std::vector<TagMask> &tags);

struct Cut {
    /// Its clips lie within the frames and have rates. Their names may repeat.
    AnimationConfig config;
    bool isByConfig = false;
};

Cut CutClips(Game::ImportContext &context, const ModelFiles &files);

/// Node N of the builder must be bone N.
void AddClips(Game::SceneBuilder &builder, const PoseFile &poses, const Cut &cut);

} // namespace Assimp::SKM
