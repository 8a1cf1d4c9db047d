/** @file Tells an edit from the rounding of a trip through files and editors. */
#pragma once

#include "AssetLib/GameCommon/Export/EditorHabits.h"
#include "AssetLib/GameCommon/Export/Model.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace Assimp::Game {

/// In each comparison the scene's value comes first, and the template's second.
class Likeness {
public:
    /// `joints` are the model's, and `size` is a length of its order.
    Likeness(const std::vector<Joint> &joints, size_t originalJoints, ai_real size, bool wasInFile) :
            mOwnJoints(originalJoints, -1), mSize(size), mWasInFile(wasInFile) {
        for (size_t joint = 0; joint < joints.size(); ++joint) {
            if (joints[joint].original >= 0) {
                mOwnJoints[joints[joint].original] = static_cast<int>(joint);
            }
        }
    }

    /// False for a scene straight from one of our importers, from which nothing has dropped triangles or rounded normals.
    bool WasInFile() const { return mWasInFile; }
    ai_real Size() const { return mSize; }
    /// How far rounding takes a position.
    ai_real Reach() const { return ai_real(4e-6) * mSize; }

    bool IsSamePosition(const aiVector3D &a, const aiVector3D &b) const { return (a - b).SquareLength() <= Reach() * Reach(); }
    bool IsSameDelta(const aiVector3D &a, const aiVector3D &b) const { return (a - b).Length() <= kMorphRoundingFactor * Reach(); }

    bool IsSameDirection(const aiVector3D &a, const aiVector3D &b) const {
        return (a - b).SquareLength() < (mWasInFile ? kSquareNormalGapOfTrip : ai_real(1e-10));
    }

    /// Each file turns v over, which rounds it.
    static bool IsSameUv(const Float2 &a, const Float2 &b) {
        return std::abs(a[0] - b[0]) < 2e-6F && std::abs(a[1] - b[1]) < 2e-6F + 2.4e-7F * std::abs(b[1]);
    }

    /// The model's joint for one of the template's, or -1.
    int OwnJoint(size_t original) const { return mOwnJoints[original]; }

    /// The template's weights on the model's joints; nothing if it lacks one of them.
    std::optional<Weights> OwnWeights(Weights original) const {
        for (size_t slot = 0; slot < original.Count(); ++slot) {
            if (OwnJoint(original.joints[slot]) < 0) {
                return std::nullopt;
            }
            original.joints[slot] = static_cast<uint16_t>(OwnJoint(original.joints[slot]));
        }
        return original;
    }

    /// The largest difference between the weights for one joint.
    float WeightGap(Weights own, const Weights &original) const {
        float gap = 0;
        for (size_t slot = 0; slot < kMostWeights && original.weights[slot] > 0; ++slot) {
            float weight = 0;
            for (size_t other = 0; other < kMostWeights; ++other) {
                if (own.joints[other] == OwnJoint(original.joints[slot])) {
                    weight += own.weights[other];
                    own.weights[other] = 0;
                }
            }
            gap = std::max(gap, std::abs(weight - original.weights[slot]));
        }
        return std::max(gap, *std::max_element(own.weights.begin(), own.weights.end()));
    }

    bool AreSameWeights(const Weights &own, const Weights &original) const {
        return WeightGap(own, original) < (mWasInFile ? kWeightGapOfTrip : 1e-6F);
    }

private:
    std::vector<int> mOwnJoints;
    ai_real mSize;
    bool mWasInFile;
};

} // namespace Assimp::Game
