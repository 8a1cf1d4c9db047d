#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/RigJointChoice.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <unordered_set>

namespace Assimp::Game {

namespace {

struct Traits {
    bool isBone = false;
    bool moves = false;
    bool isCameraOrLight = false;
    /// Whether it or a node below is a leaf without meshes, such as a tag.
    bool leadsToPoint = false;
};

bool IsFbxPivot(std::string_view name) {
    return name.find("_$AssimpFbx$_") != std::string_view::npos;
}

/// Blender gives the armature itself a channel that holds it where it is.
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
            if (node >= 0 && !traits[node].isBone && !traits[node].moves) {
                traits[node].moves = LeavesRest(*clip.mChannels[c], tree.nodes[node], tree);
            }
        }
    }
}

std::vector<Traits> TraitsOf(const SceneTree &tree) {
    std::vector<Traits> traits(tree.nodes.size());
    const auto mark = [&](const auto *const *items, unsigned count, bool Traits::*trait) {
        for (unsigned i = 0; i < count; ++i) {
            if (const int node = tree.Find(ToView(items[i]->mName)); node >= 0) {
                traits[node].*trait = true;
            }
        }
    };
    for (unsigned m = 0; m < tree.scene.mNumMeshes; ++m) {
        mark(tree.scene.mMeshes[m]->mBones, tree.scene.mMeshes[m]->mNumBones, &Traits::isBone);
    }
    mark(tree.scene.mCameras, tree.scene.mNumCameras, &Traits::isCameraOrLight);
    mark(tree.scene.mLights, tree.scene.mNumLights, &Traits::isCameraOrLight);
    MarkMotion(tree, traits);
    for (size_t i = traits.size(); i-- > 1;) {
        const aiNode &node = *tree.nodes[i].source;
        traits[i].leadsToPoint |= traits[i].isBone || (node.mNumChildren == 0 && node.mNumMeshes == 0 && !traits[i].isCameraOrLight);
        traits[tree.nodes[i].parent].leadsToPoint |= traits[i].leadsToPoint;
    }
    return traits;
}

bool IsEndBone(const SceneTree &tree, const SceneTree::Node &node) {
    return tree.origin == Origin::Fbx && node.source->mNumChildren == 0 && EndsWithIgnoreCase(node.name, "_end");
}

/// Whether the node says itself that it is part of the skeleton.
bool IsMarkedAsJoint(const SceneTree &tree, const SceneTree::Node &node) {
    bool isNull = true, isAttachment = false;
    if (const aiMetadata *metadata = node.source->mMetaData) {
        metadata->Get("IsNull", isNull);
        metadata->Get(AI_METADATA_GAME_ATTACHMENT, isAttachment);
    }
    return (tree.origin == Origin::Fbx && !isNull) || isAttachment || StartsWithIgnoreCase(node.name, "tag_");
}

} // namespace

bool IsPlaceholderBone(const SceneTree &tree, std::string_view name) {
    return tree.origin == Origin::Gltf && name == "neutral_bone";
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
        const bool isFree = own.leadsToPoint && !IsEndBone(tree, node) && (isBelow || IsMarkedAsJoint(tree, node));
        const bool isPoint = node.source->mNumMeshes == 0 && (isKnown || isFree);
        const bool isMover = own.moves && !own.isCameraOrLight && !IsEndBone(tree, node);
        const bool isJoint = !IsFbxPivot(node.name) && !IsPlaceholderBone(tree, node.name) &&
                             (own.isBone || isMover || (isPoint && i != tree.modelNode));
        isInSkeleton[i] = isJoint || (isBelow && IsFbxPivot(node.name));
        if (isJoint) {
            joints.push_back(i);
        }
    }
    return joints;
}

} // namespace Assimp::Game

#endif
