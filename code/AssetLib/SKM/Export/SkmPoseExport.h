/** @file Makes the pose file of a model: its bones, and its clips as one strip of frames. */
#pragma once

#include "AssetLib/SKM/Export/SkmTemplate.h"

#include <vector>

namespace Assimp::SKM {

constexpr size_t kLargestFile = 16 << 20;

/// Sorts a model's joints into bones and tags. `old` is null without a template, here and below.
struct SkpBoneTable {
    SkpBoneTable(Game::ExportContext &context, const Game::Model &model, const SkmTemplate *old);

    std::vector<SkpBone> bones;
    /// A tag of the template has its `line`.
    std::vector<TagMask> tags;
    /// The joint of each bone, and the bone of each joint that is one.
    std::vector<size_t> jointOfBone;
    std::vector<uint32_t> boneOfJoint;
    /// The template's number of each bone, and the new number of each bone of the template; or -1.
    std::vector<int> oldOfBone, boneOfOld;
    /// Whether each of the template's bones has kept its number and its parent.
    bool keepsOldTree = false;
};

struct FrameStrip {
    Game::Bytes poseFile;
    size_t frameCount = 0;
    /// One for each of the model's clips. That of a row of the template's animation.cfg has its `line`.
    std::vector<ClipRange> clips;
    /// Whether the names of the frames tell these clips, and the clips have the rate that is then assumed.
    bool namesTellClips = false;
};

/// Frame 0 is the bind pose. No frame of the template changes its number, and a clip keeps its frames where it can.
FrameStrip MakeFrameStrip(Game::ExportContext &context, const Game::Model &model, const SkpBoneTable &table, const SkmTemplate *old);

} // namespace Assimp::SKM
