#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/Rig.h"

#include "AssetLib/GameCommon/Export/RigJointChoice.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Core/TextUniqueNames.h"

#include <limits>

namespace Assimp::Game {

namespace {

class RigBuilder {
public:
    RigBuilder(const SceneTree &tree, const BindPose &bind, const Model *original, const char *jointKey) :
            mTree(tree),
            mBind(bind),
            mOriginal(original),
            mChosen(ChooseJointNodes(tree, original, jointKey)),
            mNearestChosen(tree.nodes.size(), -1) {
        for (size_t i = 0; i < mChosen.size(); ++i) {
            mNearestChosen[mChosen[i]] = static_cast<int>(i);
            mNames.push_back(tree.nodes[mChosen[i]].name);
        }
        for (size_t n = 1; n < tree.nodes.size(); ++n) {
            mNearestChosen[n] = mNearestChosen[n] >= 0 ? mNearestChosen[n] : mNearestChosen[tree.nodes[n].parent];
        }
        mMatches = MatchNames(mNames, original != nullptr ? NamesOf(original->joints) : std::vector<std::string_view>());
        mJointOfChosen.assign(mChosen.size(), -1);
    }

    Rig Build() {
        mKeepsAxes = KeepsAxesOfTemplate();
        for (const size_t chosen : OrderOfMatches(mOriginal != nullptr ? mMatches : MatchStoredOrder())) {
            // A parent that the order puts later has to come first all the same.
            std::vector<int> line;
            for (int above = static_cast<int>(chosen); above >= 0 && mJointOfChosen[above] < 0; above = ParentOf(above)) {
                line.push_back(above);
            }
            std::for_each(line.rbegin(), line.rend(), [&](int next) { AddJoint(next); });
        }
        for (const int chosen : mNearestChosen) {
            mRig.nearestJoints.push_back(chosen < 0 ? -1 : mJointOfChosen[chosen]);
        }
        return std::move(mRig);
    }

private:
    int ParentOf(int chosen) const {
        const int node = mTree.nodes[mChosen[chosen]].parent;
        return node < 0 ? -1 : mNearestChosen[node];
    }

    std::vector<int> MatchStoredOrder() const {
        const std::vector<std::string> order = Split(mTree.modelMetadata.Text(AI_METADATA_GAME_BONE_ORDER).value_or(""), '\n');
        return MatchNames(mNames, { order.begin(), order.end() });
    }

    /// Blender's FBX files keep the axes of bones, but have the current pose in place of the bind pose of those without weights.
    bool KeepsAxesOfTemplate() const {
        for (size_t i = 0; i < mChosen.size(); ++i) {
            if (mMatches[i] >= 0 && mBind.isStated[mChosen[i]] &&
                    !AreNear(RigidPart(mBind.worlds[mChosen[i]]), mOriginal->joints[mMatches[i]].world, kLargestUsable, ai_real(0.01))) {
                return false;
            }
        }
        return mTree.origin == Origin::Fbx;
    }

    void AddJoint(int chosen) {
        const int node = mChosen[chosen], parent = ParentOf(chosen);
        const Joint *counterpart = mMatches[chosen] >= 0 ? &mOriginal->joints[mMatches[chosen]] : nullptr;
        const aiMatrix4x4 &world = mBind.worlds[node];
        Joint joint;
        joint.name = mUniqueNames.Take(counterpart != nullptr ? counterpart->name : (mNames[chosen].empty() ? "joint" : mNames[chosen]));
        joint.parent = parent < 0 ? -1 : mJointOfChosen[parent];
        joint.world = counterpart != nullptr ? counterpart->world : RigidPart(world);
        joint.local = joint.parent < 0 ? joint.world : mRig.joints[joint.parent].world.Inverse() * joint.world;
        joint.metadata = Metadata(mTree.nodes[node].source->mMetaData);
        if (counterpart != nullptr) {
            joint.metadata.Overlay(counterpart->metadata);
        }
        joint.isAttachment = joint.metadata.IsTrue(AI_METADATA_GAME_ATTACHMENT);
        if (joint.parent >= 0) {
            mRig.joints[joint.parent].isAttachment = false;
        }

        const aiMatrix4x4 correction = Inverted(world) * (mKeepsAxes ? RigidPart(world) : joint.world).Matrix();
        const bool isNeeded = IsUsable(&correction, 1) && !AreNear({}, correction, mTree.size, ai_real(1e-5));
        mRig.corrections.push_back(isNeeded ? correction : aiMatrix4x4());
        mRig.inverseCorrections.push_back(Inverted(mRig.corrections.back()));
        mJointOfChosen[chosen] = static_cast<int>(mRig.joints.size());
        mRig.joints.push_back(std::move(joint));
        mRig.nodes.push_back(node);
        mRig.originals.push_back(mMatches[chosen]);
    }

    const SceneTree &mTree;
    const BindPose &mBind;
    const Model *mOriginal;
    std::vector<int> mChosen, mNearestChosen, mMatches, mJointOfChosen;
    std::vector<std::string_view> mNames;
    bool mKeepsAxes = false;
    UniqueNames mUniqueNames{ UniqueNames::Case::Ignored };
    Rig mRig;
};

} // namespace

Rig BuildRig(const ExportContext &context, const SceneTree &tree, const BindPose &bind, const Model *original, const char *jointKey) {
    Rig rig = RigBuilder(tree, bind, original, jointKey).Build();
    RequireAtMost(context, rig.joints.size(), std::numeric_limits<uint16_t>::max() - 1, "bones", "a game model");
    return rig;
}

} // namespace Assimp::Game

#endif
