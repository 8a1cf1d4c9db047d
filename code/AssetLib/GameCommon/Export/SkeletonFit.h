/** @file Tells what a user did to a template's skeleton from what an editor did.
 *
 *  Where a bone stands is always the user's doing. Its axes need not be: editors turn them to suit their own idea of a bone.
 *  So we first find how the skeleton was moved, turned, scaled and mirrored as a whole, from the places of its bones alone. What is
 *  then left between a bone's axes and the template's is the editor's turn, if it is of a kind that editors make, and
 *  otherwise an edit. A wrong guess never changes how the mesh looks or moves, only the axes in which the game holds a bone. */
#pragma once

#include "AssetLib/GameCommon/Export/BindPose.h"
#include "AssetLib/GameCommon/Export/Model.h"

namespace Assimp::Game {

/// The mirror image of a pose in the plane of X and Y.
inline Pose Mirrored(const Pose &pose) {
    const aiQuaternion &q = pose.rotation;
    return { { q.w, -q.x, -q.y, q.z }, { pose.position.x, pose.position.y, -pose.position.z } };
}

class SkeletonFit {
public:
    /// `matches` gives, for each of `nodes`, its counterpart among the template's joints or -1.
    SkeletonFit(const SceneTree &tree, const BindPose &bind, const std::vector<int> &nodes, const std::vector<int> &matches,
            const Model &original);

    /// Whether the scene tells how the node stands at rest.
    bool ShowsRest(int node, const Joint &counterpart) const;

    /// The node's bind pose without the editor's turn. If nobody edited it, these are the counterpart's very numbers.
    Pose WorldOf(int node, const Joint &counterpart) const;

    /// A pose of the template, moved as the skeleton as a whole was.
    Pose Moved(const Pose &world) const;

    ai_real Scale() const { return mScale; }
    bool IsMirrored() const { return mIsMirrored; }

private:
    struct Pair {
        int node;
        const Joint *counterpart;
        /// As the scene has it.
        Pose world;
    };

    enum class BoneTurns {
        None,
        SwapsOfAxes,
        Any
    };

    void FitWhole(const std::vector<Pair> &pairs, bool isMirrored);
    size_t CountInPlace(const std::vector<Pair> &pairs) const;
    void FindEditorsTurns(const std::vector<Pair> &pairs);
    aiQuaternion TurnOf(const Pose &world, const Joint &counterpart) const;
    bool AreSameAxes(const aiQuaternion &a, const aiQuaternion &b) const;

    const SceneTree &mTree;
    const BindPose &mBind;
    /// The rounding to allow for.
    ai_real mDistance, mAngle;
    /// The template is mirrored and scaled first, and then moved so.
    bool mIsMirrored = false;
    ai_real mScale = 1;
    std::optional<Pose> mMove;
    BoneTurns mBoneTurns = BoneTurns::None;
    aiQuaternion mAttachmentTurn;
};

} // namespace Assimp::Game
