/** @file Resamples a scene's clips at fixed rates. */
#pragma once

#include "AssetLib/GameCommon/Export/Rig.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"

namespace Assimp::Game {

struct RateRule {
    /// 0 for each clip's own.
    double forced;
    bool mustBeWhole;
};

/// A clip of the template gets its name, place, rate and flags back, and the very poses of each joint that nobody edited.
std::vector<Clip> BuildClips(ExportContext &context, const SceneTree &tree, const Rig &rig, const Model *original, const RateRule &rule);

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
