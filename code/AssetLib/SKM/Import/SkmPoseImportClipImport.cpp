#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Import/SkmPoseImportClipImport.h"

#include "AssetLib/GameCommon/Import/ClipBuilder.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/GameFormats/SKM.h>

#include <limits>

namespace Assimp::SKM {

namespace {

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
