#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/ClipSampling.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Export/EditorHabits.h"

#include <cmath>
#include <utility>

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
    std::optional<aiQuaternion> afterKeys{};

    Pose PoseAt(double tick) {
        const aiQuaternion rotation = ToRotation(ToFloat4(rotations.At(tick)));
        return { afterKeys ? rotation * *afterKeys : rotation, positions.At(tick) };
    }

    /// The same for a whole track. Cursors that are local stay in registers, which saves a fifth.
    void Fill(std::vector<Pose> &track, const double *ticks) const {
        KeyCursor<aiVectorKey> position = positions;
        KeyCursor<aiQuatKey> rotation = rotations;
        for (Pose &pose : track) {
            pose.position = position.At(*ticks);
            pose.rotation = ToRotation(ToFloat4(rotation.At(*ticks++)));
        }
        for (size_t frame = 0; afterKeys && frame < track.size(); ++frame) {
            track[frame].rotation = track[frame].rotation * *afterKeys;
        }
    }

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
        const int below = mLine.empty() ? -1 : mLine.back().node;
        const bool isKeyedBelow = below >= 0 && mChannels[below] != nullptr && IsPivotOf(mTree.nodes[node].name, mTree.nodes[below].name);
        if (!isKeyedBelow) {
            mLine.push_back({ node, {} });
        } else if (IsPostRotationPivot(mTree.nodes[node].name)) {
            const aiQuaternion inverse = RigidPart(mTree.nodes[node].source->mTransformation).rotation;
            mLine.back().afterKeys = inverse * inverse;
        }
    }
    std::vector<Link> links;
    aiMatrix4x4 fixed = parent < 0 ? mTree.top : mRig.inverseCorrections[parent];
    bool isPlain = true, hasSeveralKeys = false;
    for (auto step = mLine.rbegin(); step != mLine.rend(); ++step) {
        const aiNode &node = *mTree.nodes[step->node].source;
        if (const aiNodeAnim *channel = mChannels[step->node]) {
            isPlain = links.empty() && fixed == aiMatrix4x4() && HasUnitScale(*channel);
            hasSeveralKeys |= channel->mNumPositionKeys > 1 || channel->mNumRotationKeys > 1 || channel->mNumScalingKeys > 1;
            links.push_back(MakeLink(std::exchange(fixed, {}), node, *channel));
            links.back().afterKeys = step->afterKeys;
        } else {
            fixed *= mTree.nodes[step->node].local;
        }
    }
    fixed *= mRig.corrections[joint];
    isPlain = isPlain && links.size() == 1 && fixed == aiMatrix4x4();

    std::vector<Pose> track(hasSeveralKeys ? ticks.size() : 1);
    if (isPlain) {
        links.front().Fill(track, ticks.data());
    }
    for (size_t frame = 0; !isPlain && frame < track.size(); ++frame) {
        aiMatrix4x4 local = fixed;
        for (auto link = links.rbegin(); link != links.rend(); ++link) {
            local = link->MatrixAt(ticks[frame]) * local;
        }
        track[frame] = RigidPart(local);
        mMetScale = mMetScale || !AreNear(track[frame].Matrix(), local, 1, ai_real(2e-3));
    }
    const auto isFirst = [&](const Pose &pose) { return IsSamePose(pose, track[0]); };
    return track.size() > 1 && std::all_of(track.begin(), track.end(), isFirst) ? std::vector{ track.front() } : std::move(track);
}

Pose PoseBetweenFrames(const std::vector<Pose> &track, double frame) {
    frame = std::min(frame, static_cast<double>(track.size() - 1));
    const auto before = static_cast<size_t>(frame);
    const Pose &from = track[before], &to = track[std::min(before + 1, track.size() - 1)];
    const auto share = static_cast<ai_real>(frame - static_cast<double>(before));
    if (share == 0) {
        return from;
    }
    return { Blend(from.rotation, to.rotation, share), Blend(from.position, to.position, share) };
}

} // namespace Assimp::Game

#endif
