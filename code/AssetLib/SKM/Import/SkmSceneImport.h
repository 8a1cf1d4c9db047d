/** @file Puts the bones, tags, meshes and frames of a model into the scene. */
#pragma once

#include "AssetLib/GameCommon/Import/SceneBuilder.h"
#include "AssetLib/SKM/Format/SkmFiles.h"
#include "AssetLib/SKM/Format/SkmScripts.h"
#include "AssetLib/SKM/Import/SkmCompanions.h"

namespace Assimp::SKM {

/// Bone N becomes node N of an empty builder, and the tags follow.
void AddSkeleton(Game::SceneBuilder &builder, const PoseFile &poses, const std::vector<TagMask> &tags);

/// The vertices, which are stored relative to bones, go into the pose of frame 0. Node N of the builder must be bone N.
void AddMeshes(Game::SceneBuilder &builder, SkmSources &files);

struct ClipCut {
    /// Its clips lie within the frames and have rates. Their names may repeat.
    AnimationConfig config;
    bool isByConfig = false;
};

ClipCut CutClips(Game::ImportContext &context, const SkmSources &files);

/// Node N of the builder must be bone N.
void AddClips(Game::SceneBuilder &builder, const PoseFile &poses, const ClipCut &cut);

} // namespace Assimp::SKM
