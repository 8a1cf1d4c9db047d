/** @file The moments at which a clip is sampled, and the poses of its joints then. */
#pragma once

#include "AssetLib/GameCommon/Export/Rig.h"

namespace Assimp::Game {

struct ClipTiming {
    double firstTick = 0, ticksPerSecond = 0, seconds = 0;
    /// The rate whose frames meet the clip's keys, if there is one; else 30.
    double rate = 0;
};

/// Its own, or the usual one if it states none.
double TicksPerSecondOf(const aiAnimation &clip);

ClipTiming TimingOf(const SceneTree &tree, const aiAnimation &clip);

class TrackSampler {
public:
    TrackSampler(const SceneTree &tree, const Rig &rig, const aiAnimation &clip);

    /// The joint's pose relative to its parent at each of the rising `ticks`, or only one if it stands still.
    std::vector<Pose> Sample(size_t joint, const std::vector<double> &ticks);

    /// Whether a sample so far had a scale, which is lost.
    bool MetScale() const { return mMetScale; }

private:
    struct Step {
        int node;
        /// What the node's rotation keys lack.
        std::optional<aiQuaternion> afterKeys;
    };

    const SceneTree &mTree;
    const Rig &mRig;
    /// For each node, or null.
    std::vector<const aiNodeAnim *> mChannels;
    /// The nodes from a joint up to its parent. It is a member only to keep its room.
    std::vector<Step> mLine;
    bool mMetScale = false;
};

/// The pose of a track between its frames.
Pose PoseBetweenFrames(const std::vector<Pose> &track, double frame);

} // namespace Assimp::Game
