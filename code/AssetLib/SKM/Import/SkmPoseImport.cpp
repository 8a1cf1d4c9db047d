#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Import/SkmPoseImport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Import/ClipBuilder.h"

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

struct FrameName {
    std::string_view stem;
    std::optional<int64_t> number;
};

FrameName SplitFrameName(std::string_view name) {
    size_t end = name.size();
    while (end > 0 && name[end - 1] >= '0' && name[end - 1] <= '9') {
        --end;
    }
    const bool hasSeparator = end > 0 && end < name.size() && name[end - 1] == '_';
    return { name.substr(0, end - hasSeparator), Game::ParseInteger(name.substr(end)) };
}

std::vector<ClipRange> CutByFrameNames(const std::vector<Frame> &frames) {
    std::vector<ClipRange> clips;
    FrameName previous;
    for (size_t i = 0; i < frames.size(); ++i) {
        const FrameName name = SplitFrameName(frames[i].name);
        if (i == 0 || name.stem != previous.stem || (name.number && previous.number && *name.number <= *previous.number)) {
            clips.push_back({ std::string(name.stem), i, i, 0, 0 });
        }
        clips.back().last = i;
        previous = name;
    }
    // Frame 0 by itself is the bind pose.
    if (clips.front().last == 0) {
        clips.erase(clips.begin());
    }
    return clips;
}

std::vector<ClipRange> WithinFrames(std::vector<ClipRange> rows, size_t frames, std::string_view fileName) {
    std::vector<ClipRange> clips;
    for (ClipRange &row : rows) {
        row.last = std::min<uint64_t>(row.last, frames - 1);
        if (row.first <= row.last) {
            clips.push_back(std::move(row));
        } else {
            Game::Warn(fileName, "clip \"", row.name, "\" has none of the pose file's ", frames, " frames, and is left out");
        }
    }
    return clips;
}

void AddClip(Game::SceneBuilder &builder, const PoseFile &poses, const ClipRange &range) {
    const Frame *frames = &poses.frames[static_cast<size_t>(range.first)];
    const auto count = static_cast<size_t>(range.FrameCount());
    Game::ClipBuilder clip(builder, range.name, count, range.rate);
    for (size_t bone = 0; bone < poses.bones.size(); ++bone) {
        const auto positionAt = [=](int frame) { return aiVectorKey(frame, frames[frame].PositionOf(bone)); };
        const auto rotationAt = [=](int frame) {
            const bool repeats = frame > 0 && frames[frame].HasRotationOf(frames[frame - 1], bone);
            return repeats ? std::nullopt : std::optional(aiQuatKey(frame, frames[frame].RotationOf(bone)));
        };
        clip.AddChannel(static_cast<int>(bone), count, positionAt, count, rotationAt);
    }
    clip.Finish();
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

Cut CutClips(Game::ImportContext &context, const ModelFiles &files) {
    const std::string way = Game::ToLower(context.properties.GetPropertyString(AI_CONFIG_IMPORT_SKM_CUT, "auto"));
    if (way != "auto" && way != "names" && way != "strip") {
        Game::Fail(context.path, AI_CONFIG_IMPORT_SKM_CUT " is \"", way, "\", but must be auto, names or strip");
    }
    std::optional<std::string> path = files.companions->Beside(kAnimationConfigName);
    if (!path && Game::FolderOf(files.PosePath()) != Game::FolderOf(context.path)) {
        path = context.files.FindBeside(files.PosePath(), kAnimationConfigName);
    }
    Cut cut{ path ? ReadAnimationConfig(context.files.ReadText(*path), *path) : AnimationConfig() };
    std::vector<ClipRange> &clips = cut.config.clips;
    const std::vector<Frame> &frames = files.poseFile.frames;
    clips = path && way == "auto" ? WithinFrames(std::move(clips), frames.size(), *path) : std::vector<ClipRange>();
    cut.isByConfig = !clips.empty();
    if (way == "strip") {
        clips.push_back({ "all", 0, frames.size() - 1, 0, 0 });
    } else if (clips.empty()) {
        clips = CutByFrameNames(frames);
    }
    constexpr ai_real kWarsowsRate = 24;
    const ai_real usualRate = context.properties.GetPropertyFloat(AI_CONFIG_IMPORT_SKM_FRAME_RATE, kWarsowsRate);
    for (ClipRange &clip : clips) {
        clip.rate = clip.rate > 0 ? clip.rate : usualRate;
    }
    return cut;
}

void AddClips(Game::SceneBuilder &builder, const PoseFile &poses, const Cut &cut) {
    Game::Metadata &metadata = builder.NodeMetadata(Game::SceneBuilder::kModelNode);
    // Rows may share frames. A trial on a copy of the budget refuses too many before the first is made.
    Game::Budget trial = builder.Context().budget;
    Game::ClipNames names;
    std::vector<ClipRange> chosen;
    for (ClipRange clip : cut.config.clips) {
        clip.name = names.Take(clip.name);
        if (builder.Context().WantsClip(clip.name)) {
            trial.Spend(builder.Context().path, 2 * poses.bones.size() * clip.FrameCount(), sizeof(aiQuatKey), "animation keys");
            chosen.push_back(std::move(clip));
        }
    }
    std::vector<std::string> ranges;
    for (const ClipRange &clip : chosen) {
        AddClip(builder, poses, clip);
        if (cut.isByConfig) {
            const auto looping = static_cast<int32_t>(std::min<uint64_t>(clip.looping, std::numeric_limits<int32_t>::max()));
            metadata.SetInteger(AI_METADATA_GAME_CLIP_FLAGS + clip.name, looping);
            ranges.push_back(Game::Concat(clip.first, " ", clip.last, " ", clip.name));
        }
    }
    if (!ranges.empty()) {
        metadata.SetText(AI_METADATA_SKM_CLIP_FRAMES, Game::Join(ranges, "\n"));
    }
}

} // namespace Assimp::SKM

#endif
