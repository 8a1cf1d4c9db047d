#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BuildClipsTrackSampler.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"

#include <utility>

namespace Assimp::Game {

namespace {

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
