/** @file Builds one clip, which is our word for an aiAnimation. */
#pragma once

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/SceneBuilder.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace Assimp::Game {

/// Keys have one tick a frame.
class ClipBuilder {
public:
    /// The name is from ClipNames.
    ClipBuilder(SceneBuilder &scene, const std::string &name, uint64_t frames, double rate);

    /// `positionAt(i)` gives an aiVectorKey, and `rotationAt(i)` an aiQuatKey of unit length. There is at least one of each.
    /// After the first, `rotationAt` may give nothing for the rotation before it, at tick i. Most bones rest most of the time.
    template <class PositionAt, class RotationAt>
    void AddChannel(int node, size_t positions, PositionAt positionAt, size_t rotations, RotationAt rotationAt,
            const aiVector3D &scale = { 1, 1, 1 }) {
        const aiNodeAnim &channel = AllocateChannel(node, positions, rotations, scale);
        // Passes of their own for the signs and the check would take a third of a long clip's import.
        ai_real squares = scale.SquareLength();
        for (int i = 0; i < static_cast<int>(positions); ++i) {
            squares += (channel.mPositionKeys[i] = positionAt(i)).mValue.SquareLength();
        }
        aiQuaternion previous = std::optional<aiQuatKey>(rotationAt(0)).value_or(aiQuatKey()).mValue;
        for (int i = 0; i < static_cast<int>(rotations); ++i) {
            const std::optional<aiQuatKey> key = rotationAt(i);
            squares += key ? std::abs(Dot(previous, key->mValue)) : 0;
            previous = key ? InHemisphereOf(previous, key->mValue) : previous;
            channel.mRotationKeys[i] = { key ? key->mTime : i, previous };
        }
        mAreKeysUsable &= squares <= kLargestUsable * kLargestUsable;
    }

    /// Each key lists all `morphs` of the node's mesh. The caller fills times and weights.
    aiMeshMorphAnim &AddMorphChannel(int meshNode, size_t keys, size_t morphs);

    /// Hands the clip to the scene; one without channels holds the rest pose. Fails on keys that are not finite.
    void Finish();

private:
    aiNodeAnim &AllocateChannel(int node, size_t positions, size_t rotations, const aiVector3D &scale);

    SceneBuilder &mScene;
    ImportContext &mContext;
    std::unique_ptr<aiAnimation> mClip = std::make_unique<aiAnimation>();
    std::vector<std::unique_ptr<aiNodeAnim>> mChannels;
    std::vector<std::unique_ptr<aiMeshMorphAnim>> mMorphChannels;
    bool mAreKeysUsable = true;
};

} // namespace Assimp::Game
