#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/VertexWeights.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace Assimp::Game {

namespace {

template <class Visit>
void ForEachWeight(const std::vector<BoneOfJoint> &bones, Visit visit) {
    for (const BoneOfJoint &entry : bones) {
        const aiBone &bone = *entry.bone;
        for (const aiVertexWeight *weight = bone.mWeights; weight != bone.mWeights + bone.mNumWeights; ++weight) {
            if (weight->mWeight > 0 && weight->mWeight < kLargestUsable) {
                visit(bone, weight->mVertexId, Influence{ static_cast<float>(weight->mWeight), entry.joint });
            }
        }
    }
}

/// Keeps the first `most` slots sorted; the smallest falls out.
void InsertInfluence(Weights &slots, Influence carried, size_t most) {
    for (size_t slot = 0; slot < most && carried.weight > 0; ++slot) {
        if (carried.weight > slots.weights[slot]) {
            std::swap(carried.weight, slots.weights[slot]);
            std::swap(carried.joint, slots.joints[slot]);
        }
    }
}

inline void ScaleToOne(Weights &slots) {
    const float sum = std::accumulate(slots.weights.begin(), slots.weights.end(), 0.F);
    if (sum > 0 && std::abs(sum - 1) > 1e-5F) {
        std::transform(slots.weights.begin(), slots.weights.end(), slots.weights.begin(), [sum](float weight) { return weight / sum; });
    }
}

} // namespace

WeightsByVertex::WeightsByVertex(ExportContext &context, size_t vertices, const std::vector<BoneOfJoint> &bones) :
        mStarts(vertices + 1) {
    ForEachWeight(bones, [&](const aiBone &bone, size_t vertex, Influence /*influence*/) {
        if (vertex >= vertices) {
            Fail(context.path, "bone \"", bone.mName, "\" gives a weight to vertex ", vertex, " of ", vertices);
        }
        ++mStarts[vertex + 1];
    });
    std::partial_sum(mStarts.begin(), mStarts.end(), mStarts.begin());
    context.budget.Spend(context.path, mStarts.back(), sizeof(Influence), "weights");
    mInfluences.resize(mStarts.back());
    std::vector<size_t> next = mStarts;
    ForEachWeight(bones, [&](const aiBone & /*bone*/, size_t vertex, Influence influence) { mInfluences[next[vertex]++] = influence; });
    const auto isBefore = [](const BoneOfJoint &a, const BoneOfJoint &b) { return a.joint < b.joint; };
    JoinRepeats(bones.empty() ? 0 : std::max_element(bones.begin(), bones.end(), isBefore)->joint + size_t(1));
}

// Some files name a bone twice for a vertex, and several bones may stand for one joint.
void WeightsByVertex::JoinRepeats(size_t joints) {
    // For each joint, the end of its latest influence. That is this vertex's if it lies beyond the vertex's start.
    std::vector<size_t> ends(joints);
    size_t kept = 0;
    for (size_t vertex = 0; vertex + 1 < mStarts.size(); ++vertex) {
        for (size_t i = std::exchange(mStarts[vertex], kept); i < mStarts[vertex + 1]; ++i) {
            const Influence influence = mInfluences[i];
            if (ends[influence.joint] > mStarts[vertex]) {
                mInfluences[ends[influence.joint] - 1].weight += influence.weight;
            } else {
                mInfluences[kept++] = influence;
                ends[influence.joint] = kept;
            }
        }
        mMost = std::max(mMost, kept - mStarts[vertex]);
    }
    mStarts.back() = kept;
}

Weights LargestWeights(const Influence *influences, size_t count, size_t most) {
    Weights slots;
    std::for_each_n(influences, count, [&](const Influence &influence) { InsertInfluence(slots, influence, most); });
    ScaleToOne(slots);
    return slots;
}

std::optional<std::vector<Weights>> WeightsIfAllFit(size_t vertices, const std::vector<BoneOfJoint> &bones, size_t most) {
    std::vector<Weights> weights(bones.empty() ? 0 : vertices);
    bool fits = true, hasAny = false;
    ForEachWeight(bones, [&](const aiBone & /*bone*/, size_t vertex, Influence influence) {
        Weights &slots = weights[vertex];
        size_t used = 0;
        for (; used < most && slots.weights[used] > 0; ++used) {
            fits &= slots.joints[used] != influence.joint;
        }
        fits &= used < most;
        hasAny = true;
        InsertInfluence(slots, influence, std::min(used + 1, most));
    });
    if (!fits) {
        return std::nullopt;
    }
    weights.resize(hasAny ? vertices : 0);
    for (Weights &slots : weights) {
        ScaleToOne(slots);
    }
    return weights;
}

} // namespace Assimp::Game

#endif
