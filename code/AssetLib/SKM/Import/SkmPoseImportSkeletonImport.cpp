#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Import/SkmPoseImportSkeletonImport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/GameFormats/SKM.h>

namespace Assimp::SKM {

namespace {

void AddTags(Game::SceneBuilder &builder, const PoseFile &poses, const std::vector<TagMask> &tags) {
    std::unordered_map<std::string, int> bones;
    for (size_t i = 0; i < poses.bones.size(); ++i) {
        bones.emplace(Game::ToLower(Game::ToUtf8(poses.bones[i].name)), static_cast<int>(i));
    }
    for (const TagMask &tag : tags) {
        const auto bone = bones.find(Game::ToLower(tag.bone));
        if (bone == bones.end()) {
            Game::Warn(builder.Context().path, "tag \"", tag.tag, "\" is left out, as there is no bone \"", tag.bone, "\"");
        } else if (bones.count(Game::ToLower(tag.tag)) == 0) {
            const auto [pitch, yaw, roll] = tag.angles;
            const Game::Pose pose{ Game::FromEuler(aiVector3D(roll, pitch, yaw) * Game::kRadiansPerDegree), Game::ToVector(tag.offset) };
            builder.NodeMetadata(builder.AddNode(tag.tag, bone->second, pose.Matrix())).SetBool(AI_METADATA_GAME_ATTACHMENT, true);
        }
    }
}

} // namespace

void AddSkeleton(Game::SceneBuilder &builder, const PoseFile &poses, const std::vector<TagMask> &tags) {
    for (size_t i = 0; i < poses.bones.size(); ++i) {
        const Bone &bone = poses.bones[i];
        const int node = builder.AddNode(bone.name, bone.parent, poses.frames.front().PoseOf(i).Matrix());
        if (bone.flags != 0) {
            builder.NodeMetadata(node).SetInteger(AI_METADATA_SKM_BONE_FLAGS, static_cast<int32_t>(bone.flags));
        }
    }
    if (!tags.empty()) {
        AddTags(builder, poses, tags);
    }
}

} // namespace Assimp::SKM

#endif
