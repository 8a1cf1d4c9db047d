#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BuildClips.h"

#include "AssetLib/GameCommon/Export/BuildClipsClipTiming.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/BuildClipsTrackSampler.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/TextUniqueNames.h"

namespace Assimp::Game {

namespace {

class ClipResampler {
public:
    ClipResampler(ExportContext &context, const SceneTree &tree, const Rig &rig, const aiAnimation &source) :
            mContext(context), mTree(tree), mRig(rig), mSource(source), mTiming(TimingOf(tree, source)), mSampler(tree, rig, source) {}

    Clip Build(std::string name, const Clip *original, const RateRule &rule) {
        Clip clip;
        clip.name = std::move(name);
        clip.rate = rule.forced > 0 ? rule.forced : (original != nullptr ? original->rate : mTiming.rate);
        if (constexpr double kSlowest = 10, kFastest = 1000; rule.mustBeWhole) {
            // A multiple of a slow rate still meets every key.
            clip.rate = std::min(std::round(clip.rate * std::ceil(kSlowest / clip.rate)), kFastest);
        }
        clip.flags = original != nullptr ? original->flags : mTree.modelMetadata.Integer(AI_METADATA_GAME_CLIP_FLAGS + clip.name);
        const bool isAsLong = original != nullptr && clip.rate == original->rate && IsAsLongAs(*original);
        const std::vector<double> ticks =
                Ticks(clip.rate, isAsLong ? static_cast<double>(original->frames - 1) : std::round(mTiming.seconds * clip.rate));
        const std::vector<double> ownTicks =
                isAsLong ? Ticks(mTiming.rate, std::floor(mTiming.seconds * mTiming.rate + 0.01)) : std::vector<double>();
        clip.frames = ticks.size();
        clip.tracks.reserve(mRig.joints.size());
        for (size_t joint = 0; joint < mRig.joints.size(); ++joint) {
            const int counterpart = isAsLong ? mRig.originals[joint] : -1;
            const bool isUnedited = counterpart >= 0 && Follows(joint, ownTicks, original->tracks[counterpart], original->rate);
            clip.tracks.push_back(isUnedited ? original->tracks[counterpart] : mSampler.Sample(joint, ticks));
            mContext.budget.Spend(mContext.path, clip.tracks.back().size() + 2, sizeof(Pose), "poses");
            if (!IsUsable(clip.tracks.back().data(), clip.tracks.back().size())) {
                Fail(mContext.path, "a key of bone \"", mRig.joints[joint].name, "\" in clip \"", clip.name,
                        "\" is not a finite number of a usable size");
            }
        }
        return clip;
    }

    bool MetScale() const { return mSampler.MetScale(); }

private:
    /// An editor rounds a clip's end to a frame of its own rate, and makes a clip of one frame last two.
    bool IsAsLongAs(const Clip &original) const {
        constexpr double kBlendersRate = 24;
        const double gap = std::abs(static_cast<double>(original.frames - 1) / original.rate - mTiming.seconds);
        const bool isResampled = mTree.origin != Origin::Game && (mTiming.rate != original.rate || original.frames <= 2);
        return gap * std::min(mTiming.rate, isResampled ? kBlendersRate : mTiming.rate) < (isResampled ? 1.01 : 0.5);
    }

    std::vector<double> Ticks(double rate, double lastFrame) const {
        if (!(lastFrame >= 0 && lastFrame < 1e15) || !std::isfinite(mTiming.ticksPerSecond / rate)) {
            Fail(mContext.path, "clip \"", mSource.mName, "\" lasts ", mTiming.seconds, " seconds at ", rate, " frames a second");
        }
        const auto frames = static_cast<uint64_t>(lastFrame) + 1;
        mContext.budget.Spend(mContext.path, frames, sizeof(double) + sizeof(Pose) * mSource.mNumChannels, "frames");
        std::vector<double> ticks(static_cast<size_t>(frames));
        for (size_t frame = 0; frame < ticks.size(); ++frame) {
            ticks[frame] = mTiming.firstTick + static_cast<double>(frame) * (mTiming.ticksPerSecond / rate);
        }
        return ticks;
    }

    /// Whether the joint is, at each of the scene's own frames, where the template has it at that time.
    bool Follows(size_t joint, const std::vector<double> &ticks, const std::vector<Pose> &original, double originalRate) {
        constexpr ai_real kAngle = ai_real(4e-3), kShareOfSize = ai_real(2e-4);
        const std::vector<Pose> track = mSampler.Sample(joint, ticks);
        for (size_t frame = 0; frame < ticks.size(); ++frame) {
            const double place = static_cast<double>(frame) / mTiming.rate * originalRate;
            // Between frames, editors take other paths than the games do: the longer the step, the more so.
            const ai_real step = AngleBetween(
                    PoseBetweenFrames(original, std::floor(place + 0.01)), PoseBetweenFrames(original, std::ceil(place - 0.01)));
            if (!AreNear(track[std::min(frame, track.size() - 1)], PoseBetweenFrames(original, place), kShareOfSize * mTree.size,
                        kAngle + step * step / 16)) {
                return false;
            }
        }
        return true;
    }

    ExportContext &mContext;
    const SceneTree &mTree;
    const Rig &mRig;
    const aiAnimation &mSource;
    ClipTiming mTiming;
    TrackSampler mSampler;
};

} // namespace

std::vector<Clip> BuildClips(ExportContext &context, const SceneTree &tree, const Rig &rig, const Model *original, const RateRule &rule) {
    std::vector<const aiAnimation *> sources;
    std::vector<std::string_view> names;
    size_t morphClips = 0, scaledClips = 0;
    for (unsigned a = 0; a < tree.scene.mNumAnimations; ++a) {
        const aiAnimation &source = *tree.scene.mAnimations[a];
        morphClips += source.mNumMorphMeshChannels + source.mNumMeshChannels > 0;
        if (source.mNumChannels > 0) {
            sources.push_back(&source);
            names.push_back(PlainClipName(tree, source));
        }
    }
    const std::vector<int> matches = MatchNames(names, original != nullptr ? NamesOf(original->clips) : std::vector<std::string_view>());
    ClipNames uniqueNames;
    std::vector<Clip> clips;
    for (const size_t i : OrderOfMatches(matches)) {
        const Clip *counterpart = matches[i] >= 0 ? &original->clips[matches[i]] : nullptr;
        const std::string_view name = counterpart != nullptr ? counterpart->name : names[i];
        ClipResampler resampler(context, tree, rig, *sources[i]);
        clips.push_back(resampler.Build(uniqueNames.Take(name), counterpart, rule));
        scaledClips += resampler.MetScale();
    }
    if (scaledClips > 0) {
        Warn(context.path, "bones cannot be scaled: the scale keys of ", scaledClips, " of the clips are left out");
    }
    if (morphClips > 0) {
        Warn(context.path, "clips cannot move morphs: the morph channels of ", morphClips, " of them are left out");
    }
    return clips;
}

} // namespace Assimp::Game

#endif
