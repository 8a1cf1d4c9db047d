/** @file Sorts a model's joints into the bones of a pose file and the tags of animation.cfg. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/SKM/Format/SkmScripts.h"
#include "AssetLib/SKM/Format/SkmFilesPoseFile.h"

#include <deque>

namespace Assimp::SKM {

class BoneTable {
public:
    BoneTable(const Game::ExportContext &context, const Game::Model &model);
    BoneTable(const BoneTable &) = delete;
    BoneTable &operator=(const BoneTable &) = delete;

    std::vector<Bone> bones;
    std::vector<TagMask> tags;
    /// The joint of each bone, and the bone of each joint that is one.
    std::vector<size_t> jointOfBone;
    std::vector<uint32_t> boneOfJoint;

private:
    std::deque<std::string> mNames;
};

} // namespace Assimp::SKM
