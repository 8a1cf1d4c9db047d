#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Import/SkmPoseImport.h"

#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/GameFormats/SKM.h>

namespace Assimp::SKM {

namespace {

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

} // namespace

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

} // namespace Assimp::SKM

#endif
