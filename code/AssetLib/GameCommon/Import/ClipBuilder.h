/** @file Builds one clip of a scene. */
#pragma once

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/SceneBuilder.h"

#include <new>
#include <optional>

namespace Assimp::Game {

/// Keys have one tick a frame.
class ClipBuilder {
public:
    /// The name is from ClipNames.
    ClipBuilder(SceneBuilder &scene, const std::string &name, uint64_t frames, double rate);

    /// `positionAt(i)` gives an aiVectorKey, and `rotationAt(i)` an aiQuatKey of unit length. There is at least one of each.
    /// After the first, `rotationAt` may give nothing for key i at tick i, if that repeats the rotation before it.
    template <class PositionAt, class RotationAt>
    void AddChannel(int node, size_t positions, PositionAt positionAt, size_t rotations, RotationAt rotationAt,
            const aiVector3D &scale = { 1, 1, 1 }) {
        const aiNodeAnim &channel = AllocateChannel(node, positions, rotations, scale);
        // One sum of squares tells whether all positions are usable, and a product with the last rotation whether the next is.
        ai_real squares = 0;
        aiVectorKey *position = channel.mPositionKeys;
        for (int i = 0; i < static_cast<int>(positions); ++i, ++position) {
            squares += (new (position) aiVectorKey(positionAt(i)))->mValue.SquareLength();
        }
        aiQuatKey *rotation = channel.mRotationKeys;
        aiQuaternion previous = std::optional<aiQuatKey>(rotationAt(0))->mValue;
        for (int i = 0; i < static_cast<int>(rotations); ++i, ++rotation) {
            double tick = i;
            if (const std::optional<aiQuatKey> key = rotationAt(i)) {
                squares += std::abs(Dot(previous, key->mValue));
                previous = InHemisphereOf(previous, key->mValue);
                tick = key->mTime;
            }
            new (rotation) aiQuatKey(tick, previous);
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
