/** @file A scene's animations (clips) as tracks of keys in seconds. */
#pragma once

#include "Writers/Common/Hierarchy.h"

namespace Assimp::Interchange {

enum class TrackTarget : uint8_t {
    Translation,
    Rotation,
    Scale,
    MorphWeights
};

struct TimedTrack {
    int node;
    TrackTarget property;
    /// At least one, from 0 up, and rising even as floats.
    std::vector<double> seconds;
    /// The same number for each key: x, y, z; the x, y, z, w of a unit quaternion; or a weight for each morph.
    std::vector<float> values;

    size_t Width() const { return values.size() / seconds.size(); }
    aiQuaternion RotationAt(size_t key) const { return { values[4 * key + 3], values[4 * key], values[4 * key + 1], values[4 * key + 2] }; }
};

/// Gives a rotation track keys in the frames that it skips, where it turns by `leastAngle` radians or more.
void FillGaps(Game::ExportContext &context, TimedTrack &rotations, double framesPerSecond, ai_real leastAngle);

struct TimedClip {
    std::string name;
    double framesPerSecond = 0;
    /// One of the tracks has a key at this time, and none a later one.
    double seconds = 0;
    /// Empty only if no channel has a node.
    std::vector<TimedTrack> tracks;
};

/// Editors leave a joint where the last clip put it. So what one clip moves has a track in every clip, and the rest in none.
class ClipReader {
public:
    ClipReader(Game::ExportContext &context, const Hierarchy &hierarchy);

    /// Whether any clip takes this part of the node's transform away from rest.
    bool Moves(size_t node, TrackTarget property) const { return mMoves[node][static_cast<size_t>(property)]; }

    TimedClip Read(const aiAnimation &animation);

private:
    void AddNodeTracks(TimedClip &clip, const aiAnimation &animation) const;
    void AddMorphTracks(TimedClip &clip, const aiAnimation &animation) const;

    Game::ExportContext &mContext;
    const Hierarchy &mHierarchy;
    std::vector<std::array<bool, 3>> mMoves;
    std::vector<int> mMovingNodes;
    Game::ClipNames mNames;
};

} // namespace Assimp::Interchange
