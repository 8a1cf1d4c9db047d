/** @file Puts the bones, tags, meshes and frames of a model into the scene. */
#pragma once

#include "AssetLib/GameCommon/Import/SceneBuilder.h"
#include "AssetLib/SKM/Format/SkmFiles.h"
#include "AssetLib/SKM/Format/SkmScripts.h"
#include "AssetLib/SKM/Import/SkmCompanions.h"

namespace Assimp::SKM {

/// Bone N becomes node N of an empty builder, and the tags follow.
void AddSkeleton(Game::SceneBuilder &builder, const SkmSources &files, const std::vector<TagMask> &tags);

/// The vertices, which are stored relative to bones, go into the pose of frame 0. Node N of the builder must be bone N.
void AddMeshes(Game::SceneBuilder &builder, SkmSources &files);

/// How the strip of frames is cut into clips.
struct ClipCut {
    /// Its clips lie within the frames and have rates; their names may repeat. Its tags are those that become nodes.
    AnimationConfig config;
    std::optional<std::string> configPath;
    /// Whether animation.cfg has rows for these frames, and whether they are the clips.
    bool hasRows = false, isByConfig = false;
    /// The values of AI_CONFIG_IMPORT_SKM_CUT and AI_CONFIG_IMPORT_SKM_FRAME_RATE.
    std::string way;
    double usualRate = 0;
};

ClipCut CutClips(Game::ImportContext &context, const SkmSources &files);
std::vector<ClipRange> CutByFrameNames(const std::vector<SkpFrame> &frames);

/// Node N of the builder must be bone N.
void AddClips(Game::SceneBuilder &builder, const PoseFile &poses, const ClipCut &cut);

} // namespace Assimp::SKM
