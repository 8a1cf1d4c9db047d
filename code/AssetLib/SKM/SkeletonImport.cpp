#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/SkeletonImport.h"

#include "AssetLib/GameCommon/Text.h"

#include <assimp/GameFormats/SKM.h>

#include <limits>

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

void AddChannels(Game::SceneBuilder &builder, const PoseFile &poses, const ClipRange &clip) {
    const Frame *frames = &poses.frames[static_cast<size_t>(clip.first)];
    const auto count = static_cast<size_t>(clip.last - clip.first + 1);
    for (size_t bone = 0; bone < poses.bones.size(); ++bone) {
        const aiNodeAnim &channel = builder.AddChannel(static_cast<int>(bone), count, count);
        aiVectorKey *position = channel.mPositionKeys;
        aiQuatKey *rotation = channel.mRotationKeys;
        aiQuaternion value = frames->PoseOf(bone).rotation;
        const uint8_t *previous = frames->RotationOf(bone);
        double tick = 0;
        for (const Frame *frame = frames; frame != frames + count; ++frame, ++position, ++rotation) {
            // Many bones keep their rotation from one frame to the next, and then there is nothing to compute.
            if (std::memcmp(frame->RotationOf(bone), previous, sizeof(Game::Float4)) != 0) {
                previous = frame->RotationOf(bone);
                value = Game::InHemisphereOf(value, Game::ToRotation(Game::Load<Game::Float4>(previous)));
            }
            rotation->mValue = value;
            position->mValue = frame->PositionOf(bone);
            position->mTime = rotation->mTime = tick++;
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

void AddClips(Game::SceneBuilder &builder, const PoseFile &poses, const Cut &cut) {
    Game::Metadata &metadata = builder.NodeMetadata(Game::SceneBuilder::kModelNode);
    // Rows may share frames. A trial on a copy of the budget refuses too many before the first is made.
    Game::Budget trial = builder.Context().budget;
    std::vector<ClipRange> chosen;
    for (ClipRange clip : cut.config.clips) {
        clip.name = builder.NameClip(clip.name);
        if (builder.Context().WantsClip(clip.name)) {
            trial.Spend(builder.Context().path, 2 * poses.bones.size() * (clip.last - clip.first + 1), sizeof(aiQuatKey), "animation keys");
            chosen.push_back(std::move(clip));
        }
    }
    std::vector<std::string> ranges;
    for (const ClipRange &clip : chosen) {
        const std::string &name = clip.name;
        builder.AddClip(name, clip.last - clip.first + 1, clip.rate);
        AddChannels(builder, poses, clip);
        if (cut.isByConfig) {
            const auto looping = static_cast<int32_t>(std::min<uint64_t>(clip.looping, std::numeric_limits<int32_t>::max()));
            metadata.SetInteger(AI_METADATA_GAME_CLIP_FLAGS + name, looping);
            ranges.push_back(Game::Concat(clip.first, " ", clip.last, " ", name));
        }
    }
    if (!ranges.empty()) {
        metadata.SetText(AI_METADATA_SKM_CLIP_FRAMES, Game::Join(ranges, "\n"));
    }
}

} // namespace Assimp::SKM

#endif
