/** @file Samples the motion of joints in one clip. */
#pragma once

#include "AssetLib/GameCommon/Export/Rig.h"

namespace Assimp::Game {

class TrackSampler {
public:
    TrackSampler(const SceneTree &tree, const Rig &rig, const aiAnimation &clip);

    /// The joint's pose relative to its parent at each of the rising `ticks`, or only one if it stands still.
    std::vector<Pose> Sample(size_t joint, const std::vector<double> &ticks);

    /// Whether a sample so far had a scale, which is lost.
    bool MetScale() const { return mMetScale; }

private:
    const SceneTree &mTree;
    const Rig &mRig;
    /// For each node, or null.
    std::vector<const aiNodeAnim *> mChannels;
    /// The nodes from a joint up to its parent. It is a member only to keep its room.
    std::vector<int> mLine;
    bool mMetScale = false;
};

/// The pose of a track between its frames.
Pose PoseBetweenFrames(const std::vector<Pose> &track, double frame);

} // namespace Assimp::Game
