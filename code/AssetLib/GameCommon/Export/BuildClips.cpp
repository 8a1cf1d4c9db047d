#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BuildClips.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/EditorHabits.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"

#include <cmath>
#include <utility>

namespace Assimp::Game {

namespace {

constexpr WarningKind kScaleKeysDropped{ "scale-keys-dropped", Severity::Loss };
constexpr WarningKind kMorphKeysDropped{ "morph-keys-dropped", Severity::Loss };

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
        clip.isEdited = !isAsLong;
        clip.tracks.reserve(mRig.joints.size());
        for (size_t joint = 0; joint < mRig.joints.size(); ++joint) {
            const int counterpart = isAsLong ? mRig.originals[joint] : -1;
            const bool isUnedited = counterpart >= 0 && Follows(joint, ownTicks, original->tracks[counterpart], original->rate);
            clip.isEdited |= !isUnedited && counterpart >= 0;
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
        const double gap = std::abs(static_cast<double>(original.frames - 1) / original.rate - mTiming.seconds);
        const bool isResampled = mTree.origin != Origin::Game && (mTiming.rate != original.rate || original.frames <= 2);
        return gap * std::min(mTiming.rate, isResampled ? kEditorsUsualRate : mTiming.rate) < (isResampled ? 1.01 : 0.5);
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

aiVector3D Blend(const aiVector3D &from, const aiVector3D &to, ai_real share) {
    return from + (to - from) * share;
}

aiQuaternion Blend(const aiQuaternion &from, const aiQuaternion &to, ai_real share) {
    aiQuaternion blended;
    aiQuaternion::Interpolate(blended, from, to, share);
    return blended.Normalize();
}

/// Walks a list of keys forwards in time.
template <class Key>
class KeyCursor {
public:
    using Value = decltype(Key::mValue);

    KeyCursor(const Key *keys, unsigned count, const Value &rest) :
            mKey(keys), mEnd(keys + count), mRest(rest) {}

    Value At(double tick) {
        while (mEnd - mKey > 1 && mKey[1].mTime <= tick) {
            ++mKey;
        }
        if (mEnd - mKey <= 1 || mKey->mTime >= tick) {
            return mKey == mEnd ? mRest : mKey->mValue;
        }
        return Blend(mKey->mValue, mKey[1].mValue, static_cast<ai_real>((tick - mKey->mTime) / (mKey[1].mTime - mKey->mTime)));
    }

private:
    const Key *mKey, *mEnd;
    Value mRest;
};

/// A node with a channel, and the fixed transforms between it and the one before.
struct Link {
    aiMatrix4x4 before;
    KeyCursor<aiVectorKey> positions, scales;
    KeyCursor<aiQuatKey> rotations;

    Pose PoseAt(double tick) { return { ToRotation(ToFloat4(rotations.At(tick))), positions.At(tick) }; }

    aiMatrix4x4 MatrixAt(double tick) {
        // The matrix constructor of Assimp 5.2 scales after it turns.
        aiMatrix4x4 scaling;
        return before * PoseAt(tick).Matrix() * aiMatrix4x4::Scaling(scales.At(tick), scaling);
    }
};

Link MakeLink(const aiMatrix4x4 &before, const aiNode &node, const aiNodeAnim &channel) {
    aiVector3D scale, position;
    aiQuaternion rotation;
    if (channel.mNumPositionKeys == 0 || channel.mNumRotationKeys == 0 || channel.mNumScalingKeys == 0) {
        node.mTransformation.Decompose(scale, rotation, position);
    }
    return { before, { channel.mPositionKeys, channel.mNumPositionKeys, position },
        { channel.mScalingKeys, channel.mNumScalingKeys, scale }, { channel.mRotationKeys, channel.mNumRotationKeys, rotation } };
}

bool HasUnitScale(const aiNodeAnim &channel) {
    const auto isUnit = [](const aiVectorKey &key) { return (key.mValue - aiVector3D(1, 1, 1)).SquareLength() < ai_real(1e-10); };
    return channel.mNumScalingKeys > 0 && std::all_of(channel.mScalingKeys, channel.mScalingKeys + channel.mNumScalingKeys, isUnit);
}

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
        clips.back().original = matches[i];
        scaledClips += resampler.MetScale();
    }
    if (scaledClips > 0) {
        context.Warn(kScaleKeysDropped, "", "bones cannot be scaled: the scale keys of ", scaledClips, " of the clips are left out");
    }
    if (morphClips > 0) {
        context.Warn(kMorphKeysDropped, "", "clips cannot move morphs: the morph channels of ", morphClips, " of them are left out");
    }
    return clips;
}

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
    timing.firstTick = StartsClipsLate(tree) ? std::min(first, last) : 0;
    timing.seconds = (last - timing.firstTick) / timing.ticksPerSecond;
    timing.rate = tree.origin == Origin::Game ? timing.ticksPerSecond : RateOfKeys(clip, timing);
    return timing;
}

TrackSampler::TrackSampler(const SceneTree &tree, const Rig &rig, const aiAnimation &clip) :
        mTree(tree), mRig(rig), mChannels(tree.nodes.size()) {
    for (unsigned c = 0; c < clip.mNumChannels; ++c) {
        if (const int node = tree.Find(ToView(clip.mChannels[c]->mNodeName)); node >= 0) {
            mChannels[node] = clip.mChannels[c];
        }
    }
}

std::vector<Pose> TrackSampler::Sample(size_t joint, const std::vector<double> &ticks) {
    const int parent = mRig.joints[joint].parent;
    const int end = parent < 0 ? -1 : mRig.nodes[parent];
    mLine.clear();
    for (int node = mRig.nodes[joint]; node != end; node = mTree.nodes[node].parent) {
        mLine.push_back(node);
    }
    std::vector<Link> links;
    aiMatrix4x4 fixed = parent < 0 ? mTree.top : mRig.inverseCorrections[parent];
    bool isPlain = true, hasSeveralKeys = false;
    for (auto node = mLine.rbegin(); node != mLine.rend(); ++node) {
        if (const aiNodeAnim *channel = mChannels[*node]) {
            isPlain = links.empty() && fixed == aiMatrix4x4() && HasUnitScale(*channel);
            hasSeveralKeys |= channel->mNumPositionKeys > 1 || channel->mNumRotationKeys > 1 || channel->mNumScalingKeys > 1;
            links.push_back(MakeLink(std::exchange(fixed, {}), *mTree.nodes[*node].source, *channel));
        } else {
            fixed *= mTree.nodes[*node].source->mTransformation;
        }
    }
    fixed *= mRig.corrections[joint];
    isPlain = isPlain && links.size() == 1 && fixed == aiMatrix4x4();

    std::vector<Pose> track(hasSeveralKeys ? ticks.size() : 1);
    for (size_t frame = 0; frame < track.size(); ++frame) {
        if (isPlain) {
            track[frame] = links.front().PoseAt(ticks[frame]);
            continue;
        }
        aiMatrix4x4 local = fixed;
        for (auto link = links.rbegin(); link != links.rend(); ++link) {
            local = link->MatrixAt(ticks[frame]) * local;
        }
        track[frame] = RigidPart(local);
        mMetScale = mMetScale || !AreNear(track[frame].Matrix(), local, 1, ai_real(2e-3));
    }
    const auto isFirst = [&](const Pose &pose) { return pose.position == track[0].position && pose.rotation == track[0].rotation; };
    return track.size() > 1 && std::all_of(track.begin(), track.end(), isFirst) ? std::vector{ track.front() } : std::move(track);
}

Pose PoseBetweenFrames(const std::vector<Pose> &track, double frame) {
    frame = std::min(frame, static_cast<double>(track.size() - 1));
    const auto before = static_cast<size_t>(frame);
    const Pose &from = track[before], &to = track[std::min(before + 1, track.size() - 1)];
    const auto share = static_cast<ai_real>(frame - static_cast<double>(before));
    return { Blend(from.rotation, to.rotation, share), Blend(from.position, to.position, share) };
}

} // namespace Assimp::Game

#endif
