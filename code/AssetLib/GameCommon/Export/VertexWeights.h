/** @file A scene lists weights by bone; files list them by vertex. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Parts.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace Assimp::Game {

struct Influence {
    float weight = 0;
    uint16_t joint = 0;
};

/// A bone of a mesh, and the joint that gets its weights. Several may name one joint.
struct BoneOfJoint {
    const aiBone *bone;
    uint16_t joint;
};

/// Each vertex's influences, one for a joint, in the order of `bones`. Weights that are not positive and usable are left out.
class WeightsByVertex {
public:
    /// Fails if a bone names a vertex beyond the mesh's.
    WeightsByVertex(ExportContext &context, size_t vertices, const std::vector<BoneOfJoint> &bones);

    size_t Count(size_t vertex) const { return mStarts[vertex + 1] - mStarts[vertex]; }

    /// The first of Count(vertex).
    Influence *Of(size_t vertex) { return mInfluences.data() + mStarts[vertex]; }
    const Influence *Of(size_t vertex) const { return mInfluences.data() + mStarts[vertex]; }

    /// The greatest Count.
    size_t Most() const { return mMost; }

private:
    void JoinRepeats(size_t joints);

    std::vector<size_t> mStarts;
    std::vector<Influence> mInfluences;
    size_t mMost = 0;
};

/// The `most` largest of `count` influences on different joints, scaled to a sum of 1.
Weights LargestWeights(const Influence *influences, size_t count, size_t most);

/// The same as LargestWeights of each vertex, without the cost of the table. Nothing if a vertex has more than `most`
/// influences or names a joint twice. The bones may name no vertex beyond the mesh's.
std::optional<std::vector<Weights>> WeightsIfAllFit(size_t vertices, const std::vector<BoneOfJoint> &bones, size_t most);

} // namespace Assimp::Game
