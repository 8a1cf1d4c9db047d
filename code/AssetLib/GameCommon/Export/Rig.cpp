#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/Rig.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/EditorHabits.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"

#include <limits>
#include <unordered_set>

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

    /// An editor's FBX file may keep the axes of bones, but have the current pose in place of the bind pose of those without weights.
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
            joint.original = mMatches[chosen];
            joint.isEdited = counterpart->parent != (parent < 0 ? -1 : mMatches[parent]) || (parent >= 0 && mMatches[parent] < 0);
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

struct Traits {
    bool moves = false;
    bool isCameraOrLight = false;
    /// Whether it or a node below is a leaf without meshes, such as a tag.
    bool leadsToPoint = false;
};

/// An editor may give the armature itself a channel that holds it where it is.
bool LeavesRest(const aiNodeAnim &channel, const SceneTree::Node &node, const SceneTree &tree) {
    constexpr ai_real kTolerance = ai_real(1e-4);
    const Pose rest = RigidPart(node.source->mTransformation);
    const ai_real distance = kTolerance * tree.size / Column(node.parent < 0 ? tree.top : tree.nodes[node.parent].world, 0).Length();
    const auto shifts = [&](const aiVectorKey &key) { return !AreNear({ rest.rotation, key.mValue }, rest, distance, kTolerance); };
    const auto turns = [&](const aiQuatKey &key) { return !AreNear({ key.mValue, rest.position }, rest, distance, 10 * kTolerance); };
    return std::any_of(channel.mPositionKeys, channel.mPositionKeys + channel.mNumPositionKeys, shifts) ||
           std::any_of(channel.mRotationKeys, channel.mRotationKeys + channel.mNumRotationKeys, turns);
}

void MarkMotion(const SceneTree &tree, std::vector<Traits> &traits) {
    for (unsigned a = 0; a < tree.scene.mNumAnimations; ++a) {
        const aiAnimation &clip = *tree.scene.mAnimations[a];
        for (unsigned c = 0; c < clip.mNumChannels; ++c) {
            const int node = tree.Find(ToView(clip.mChannels[c]->mNodeName));
            if (node >= 0 && !tree.nodes[node].isBone && !traits[node].moves) {
                traits[node].moves = LeavesRest(*clip.mChannels[c], tree.nodes[node], tree);
            }
        }
    }
}

std::vector<Traits> TraitsOf(const SceneTree &tree) {
    std::vector<Traits> traits(tree.nodes.size());
    const auto mark = [&](const auto *const *items, unsigned count) {
        for (unsigned i = 0; i < count; ++i) {
            if (const int node = tree.Find(ToView(items[i]->mName)); node >= 0) {
                traits[node].isCameraOrLight = true;
            }
        }
    };
    mark(tree.scene.mCameras, tree.scene.mNumCameras);
    mark(tree.scene.mLights, tree.scene.mNumLights);
    MarkMotion(tree, traits);
    for (size_t i = traits.size(); i-- > 1;) {
        const aiNode &node = *tree.nodes[i].source;
        traits[i].leadsToPoint |= tree.nodes[i].isBone || (node.mNumChildren == 0 && node.mNumMeshes == 0 && !traits[i].isCameraOrLight);
        traits[tree.nodes[i].parent].leadsToPoint |= traits[i].leadsToPoint;
    }
    return traits;
}

/// Whether the node says itself that it is part of the skeleton.
bool IsMarkedAsJoint(const SceneTree &tree, const SceneTree::Node &node) {
    bool isNull = true;
    if (const aiMetadata *metadata = node.source->mMetaData) {
        metadata->Get("IsNull", isNull);
    }
    return (tree.origin == Origin::Fbx && !isNull) || node.isAttachment || StartsWithIgnoreCase(node.name, "tag_");
}

} // namespace

Rig BuildRig(const ExportContext &context, const SceneTree &tree, const BindPose &bind, const Model *original, const char *jointKey) {
    Rig rig = RigBuilder(tree, bind, original, jointKey).Build();
    RequireAtMost(context, rig.joints.size(), std::numeric_limits<uint16_t>::max() - 1, "bones", "a game model");
    return rig;
}

std::vector<int> ChooseJointNodes(const SceneTree &tree, const Model *original, const char *jointKey) {
    std::unordered_set<std::string_view> known;
    for (size_t j = 0; original != nullptr && j < original->joints.size(); ++j) {
        known.insert(original->joints[j].name);
    }
    std::vector<Traits> traits = TraitsOf(tree);
    std::vector<bool> isInSkeleton(traits.size());
    std::vector<int> joints;
    for (int i = 0; i < static_cast<int>(traits.size()); ++i) {
        const SceneTree::Node &node = tree.nodes[i];
        Traits &own = traits[i];
        const bool isBelow =
                node.parent >= 0 && (isInSkeleton[node.parent] || (tree.origin == Origin::Game && node.parent == tree.modelNode));
        own.moves |= node.parent >= 0 && traits[node.parent].moves && IsFbxPivot(tree.nodes[node.parent].name);
        const bool isKnown = known.count(node.name) != 0 ||
                             (jointKey != nullptr && node.source->mMetaData != nullptr && node.source->mMetaData->HasKey(jointKey));
        const bool isFree = own.leadsToPoint && !IsEndBone(tree, i) && (isBelow || IsMarkedAsJoint(tree, node));
        const bool isPoint = node.source->mNumMeshes == 0 && (isKnown || isFree);
        const bool isMover = own.moves && !own.isCameraOrLight && !IsEndBone(tree, i);
        const bool isJoint = !IsFbxPivot(node.name) && !IsPlaceholderBone(tree, node.name) &&
                             (node.isBone || isMover || (isPoint && i != tree.modelNode));
        isInSkeleton[i] = isJoint || (isBelow && IsFbxPivot(node.name));
        if (isJoint) {
            joints.push_back(i);
        }
    }
    return joints;
}

} // namespace Assimp::Game

#endif
