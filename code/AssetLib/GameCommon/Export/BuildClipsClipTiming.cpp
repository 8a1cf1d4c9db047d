#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BuildClipsClipTiming.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

#include <cmath>

namespace Assimp::Game {

namespace {

/// Calls `visit(keys, count)` for each list of keys.
template <class Visit>
void ForEachKeyList(const aiAnimation &clip, Visit visit) {
    for (unsigned c = 0; c < clip.mNumChannels; ++c) {
        visit(clip.mChannels[c]->mPositionKeys, clip.mChannels[c]->mNumPositionKeys);
        visit(clip.mChannels[c]->mRotationKeys, clip.mChannels[c]->mNumRotationKeys);
    }
}

bool MeetsAllKeys(const aiAnimation &clip, const ClipTiming &timing, double rate) {
    constexpr double kFrameTolerance = 0.02;
    bool meets = true;
    ForEachKeyList(clip, [&](const auto *keys, unsigned count) {
        for (unsigned k = 0; meets && count > 1 && k < count; ++k) {
            const double frame = (keys[k].mTime - timing.firstTick) / timing.ticksPerSecond * rate;
            meets = std::abs(frame - std::round(frame)) < kFrameTolerance;
        }
    });
    return meets;
}

double RateOfKeys(const aiAnimation &clip, const ClipTiming &timing) {
    // Qfusion plays nothing slower than 10 frames a second.
    constexpr double kUsual = 30, kSlowest = 10, kFastest = 240;
    double step = HUGE_VAL;
    ForEachKeyList(clip, [&](const auto *keys, unsigned count) {
        for (unsigned k = 1; k < count; ++k) {
            const double gap = (keys[k].mTime - keys[k - 1].mTime) / timing.ticksPerSecond;
            step = gap > 1e-5 ? std::min(step, gap) : step;
        }
    });
    // Over the whole clip, the rounding of single key times evens out.
    const double exact = std::round(timing.seconds / step) / timing.seconds;
    for (const double rate : { timing.ticksPerSecond, std::round(1 / step), exact, kUsual, 24.0, 25.0, 60.0 }) {
        if (rate >= kSlowest && rate <= kFastest && MeetsAllKeys(clip, timing, rate)) {
            return rate;
        }
    }
    return kUsual;
}

} // namespace

double TicksPerSecondOf(const aiAnimation &clip) {
    constexpr double kAssimpsUsualRate = 25;
    return clip.mTicksPerSecond > 0 && std::isfinite(clip.mTicksPerSecond) ? clip.mTicksPerSecond : kAssimpsUsualRate;
}

ClipTiming TimingOf(const SceneTree &tree, const aiAnimation &clip) {
    ClipTiming timing;
    timing.ticksPerSecond = TicksPerSecondOf(clip);
    double first = HUGE_VAL, last = 0;
    ForEachKeyList(clip, [&](const auto *keys, unsigned count) {
        first = count > 0 ? std::min(first, keys->mTime) : first;
        last = count > 0 ? std::max(last, keys[count - 1].mTime) : last;
    });
    last = clip.mDuration > 0 ? clip.mDuration : last;
    // Blender's actions start at frame 1, and its glTF files keep that time.
    timing.firstTick = tree.origin == Origin::Gltf ? std::min(first, last) : 0;
    timing.seconds = (last - timing.firstTick) / timing.ticksPerSecond;
    timing.rate = tree.origin == Origin::Game ? timing.ticksPerSecond : RateOfKeys(clip, timing);
    return timing;
}

std::string_view PlainClipName(const SceneTree &tree, const aiAnimation &clip) {
    std::string_view name = ToView(clip.mName);
    if (tree.origin == Origin::Fbx) {
        // Import calls an action OBJECT|CLIP|LAYER, and export puts OBJECT| before that.
        unsigned objects = 0;
        for (size_t bar = name.find('|'); objects < 2 && bar != std::string_view::npos && tree.Find(name.substr(0, bar)) >= 0;
                bar = name.find('|')) {
            name.remove_prefix(bar + 1);
            ++objects;
        }
        return objects == 2 ? name.substr(0, name.rfind('|')) : name;
    }
    if (tree.origin == Origin::Gltf) {
        // Import calls an action CLIP_OBJECT. The object holds the bones, and is none itself.
        for (size_t dash = name.find('_', 1); dash != std::string_view::npos; dash = name.find('_', dash + 1)) {
            const int node = tree.Find(name.substr(dash + 1));
            if (node >= 0 && (node == 0 || tree.nodes[node].parent == 0) && tree.modelNode < 0 &&
                    tree.nodes[node].source->mNumChildren > 0) {
                return name.substr(0, dash);
            }
        }
    }
    return name;
}

} // namespace Assimp::Game

#endif
