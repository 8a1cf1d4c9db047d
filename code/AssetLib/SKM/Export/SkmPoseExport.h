/** @file Makes the pose file of a model: its bones and tags, and its clips as one strip of frames. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/SKM/Format/SkmFiles.h"
#include "AssetLib/SKM/Format/SkmScripts.h"

#include <deque>

namespace Assimp::SKM {

class SkpBoneTable {
public:
    SkpBoneTable(Game::ExportContext &context, const Game::Model &model);
    SkpBoneTable(const SkpBoneTable &) = delete;
    SkpBoneTable &operator=(const SkpBoneTable &) = delete;

    std::vector<SkpBone> bones;
    std::vector<TagMask> tags;
    /// The joint of each bone, and the bone of each joint that is one.
    std::vector<size_t> jointOfBone;
    std::vector<uint32_t> boneOfJoint;

private:
    std::deque<std::string> mNames;
};

constexpr size_t kLargestFile = 16 << 20;

struct FrameStrip {
    Game::Bytes poseFile;
    std::vector<ClipRange> clips;
};

/// Frame 0 is the bind pose. A clip keeps the frames that an animation.cfg gave it where it can, as that file stays.
FrameStrip MakeFrameStrip(Game::ExportContext &context, const Game::Model &model, const SkpBoneTable &table);

} // namespace Assimp::SKM
