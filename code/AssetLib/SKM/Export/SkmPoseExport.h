/** @file Lays a model's clips out as the one strip of frames of a pose file. */
#pragma once

#include "AssetLib/SKM/Export/SkmPoseExportBoneTable.h"

namespace Assimp::SKM {

constexpr size_t kLargestFile = 16 << 20;

struct FrameStrip {
    Game::Bytes poseFile;
    std::vector<ClipRange> clips;
};

/// Frame 0 is the bind pose. A clip keeps the frames that an animation.cfg gave it where it can, as that file stays.
FrameStrip MakeFrameStrip(const Game::ExportContext &context, const Game::Model &model, const BoneTable &table);

} // namespace Assimp::SKM
