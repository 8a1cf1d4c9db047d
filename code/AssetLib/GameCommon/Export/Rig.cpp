#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/Rig.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/EditorHabits.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/SkeletonFit.h"

#include <limits>
#include <unordered_set>

namespace Assimp::Game {

namespace {

constexpr WarningKind kBoneRemoved{ "bone-removed", Severity::Note };
constexpr WarningKind kAttachmentMoved{ "attachment-moved", Severity::Note };
constexpr WarningKind kAttachmentPutBack{ "attachment-put-back", Severity::Note };

struct Traits {
    bool moves = false;
    bool isCameraOrLight = false;
    /// Whether it or a node below is a leaf without meshes, such as a tag.
    bool leadsToPoint = false;
};

/// An editor may give the armature itself a channel that holds it where it is.
bool LeavesRest(const aiNodeAnim &channel, const SceneTree::Node &node, const SceneTree &tree) {
    constexpr ai_real kTolerance = ai_real(1e-4);
    // Keys hold a mirror in their scale, in a way of their own.
    const aiVector3D scale = channel.mNumScalingKeys > 0 ? channel.mScalingKeys->mValue : aiVector3D(1, 1, 1);
    aiMatrix4x4 mirror;
    const auto signOf = [](ai_real value) { return std::copysign(ai_real(1), value); };
    aiMatrix4x4::Scaling({ signOf(scale.x), signOf(scale.y), signOf(scale.z) }, mirror);
    const Pose rest = RigidPart(node.local * mirror);
    const ai_real distance = kTolerance * tree.size / Column(node.parent < 0 ? tree.top : tree.nodes[node.parent].world, 0).Length();
    constexpr ai_real kHalfAngle = 5 * kTolerance;
    const auto shifts = [&](const aiVectorKey &key) { return !((key.mValue - rest.position).SquareLength() <= distance * distance); };
    const auto turns = [&](const aiQuatKey &key) { return !(SquareGap(key.mValue, rest.rotation) <= kHalfAngle * kHalfAngle); };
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

/// Ascending node indices.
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

bool HasVertexWithoutWeight(const Placement &placement) {
    const aiMesh &mesh = *placement.mesh;
    std::vector<bool> hasWeight(mesh.mNumVertices);
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        for (unsigned w = 0; placement.boneNodes[b] >= 0 && w < mesh.mBones[b]->mNumWeights; ++w) {
            if (const aiVertexWeight &entry = mesh.mBones[b]->mWeights[w]; entry.mWeight > 0 && entry.mVertexId < mesh.mNumVertices) {
                hasWeight[entry.mVertexId] = true;
            }
        }
    }
    return std::find(hasWeight.begin(), hasWeight.end(), false) != hasWeight.end();
}

class RigBuilder {
public:
    RigBuilder(ExportContext &context, const SceneTree &tree, const BindPose &bind, const Model *original, const FormatRules &rules) :
            mContext(context), mRules(rules), mTree(tree), mBind(bind), mOriginal(original), mNearestCandidate(tree.nodes.size(), -1) {
        const std::vector<int> nodes = ChooseJointNodes(tree, original, rules.jointKey);
        for (size_t i = 0; i < nodes.size(); ++i) {
            mNearestCandidate[nodes[i]] = static_cast<int>(i);
            mNames.push_back(tree.nodes[nodes[i]].name);
        }
        for (size_t n = 1; n < tree.nodes.size(); ++n) {
            mNearestCandidate[n] = mNearestCandidate[n] >= 0 ? mNearestCandidate[n] : mNearestCandidate[tree.nodes[n].parent];
        }
        mMatches = MatchNames(mNames, original != nullptr ? NamesOf(original->joints) : std::vector<std::string_view>());
        for (const int node : nodes) {
            const int above = tree.nodes[node].parent;
            mCandidates.push_back({ node, above < 0 ? -1 : mNearestCandidate[above] });
        }
        if (original != nullptr) {
            mFit.emplace(tree, bind, nodes, mMatches, *original);
            mRig.scale = mFit->Scale();
            mRig.isMirrored = mFit->IsMirrored();
            AddMissingOfTemplate();
        }
    }

    Rig Build() {
        for (const size_t candidate : OrderOfMatches(mOriginal != nullptr ? mMatches : MatchStoredOrder())) {
            // A parent that the order puts later has to come first all the same.
            std::vector<int> line;
            for (int above = static_cast<int>(candidate); above >= 0 && mCandidates[above].joint < 0; above = mCandidates[above].parent) {
                line.push_back(above);
            }
            std::for_each(line.rbegin(), line.rend(), [&](int next) { AddJoint(next); });
        }
        for (const int candidate : mNearestCandidate) {
            mRig.nearestJoints.push_back(candidate < 0 ? -1 : mCandidates[candidate].joint);
        }
        return std::move(mRig);
    }

private:
    /// A joint that has no place in the order yet.
    struct Candidate {
        int node, parent;
        int joint = -1;
    };

    // Weights that come from the template need its joints. Otherwise one that the scene lacks was deleted.
    void AddMissingOfTemplate() {
        std::vector<int> candidateOf(mOriginal->joints.size(), -1);
        for (size_t i = 0; i < mMatches.size(); ++i) {
            if (mMatches[i] >= 0) {
                candidateOf[mMatches[i]] = static_cast<int>(i);
            }
        }
        const auto missing = static_cast<size_t>(std::count(candidateOf.begin(), candidateOf.end(), -1));
        const bool sharesJoints = missing < candidateOf.size();
        const bool hasSkin = std::find(mBind.hasWeights.begin(), mBind.hasWeights.end(), true) != mBind.hasWeights.end();
        const auto isUndrawn = [&](const Placement &placement) {
            return mRules.isUndrawn != nullptr && mRules.isUndrawn(mTree.nodes[placement.node].name);
        };
        // A scene of collision shapes alone says nothing against the template's bones.
        const bool drawsNothing = std::all_of(mBind.placements.begin(), mBind.placements.end(), isUndrawn);
        const auto wantsWeights = [&](const Placement &placement) {
            return (drawsNothing || !isUndrawn(placement)) && HasVertexWithoutWeight(placement);
        };
        const bool takesWeights = missing > 0 && mContext.properties.GetPropertyBool(AI_CONFIG_EXPORT_GAME_TRANSFER, true) &&
                                  (sharesJoints || !hasSkin) &&
                                  std::any_of(mBind.placements.begin(), mBind.placements.end(), wantsWeights);
        for (size_t j = 0; j < candidateOf.size(); ++j) {
            const Joint &joint = mOriginal->joints[j];
            if (candidateOf[j] < 0 && takesWeights && !(joint.isAttachment && sharesJoints)) {
                candidateOf[j] = static_cast<int>(mCandidates.size());
                mCandidates.push_back({ -1, joint.parent < 0 ? -1 : candidateOf[joint.parent] });
                mMatches.push_back(static_cast<int>(j));
            } else if (candidateOf[j] < 0) {
                mContext.Warn(kBoneRemoved, joint.name, "the scene lacks the template's bone \"", joint.name, "\"");
            }
        }
    }

    std::vector<int> MatchStoredOrder() const {
        const std::vector<std::string> order = Split(mTree.modelMetadata.Text(AI_METADATA_GAME_BONE_ORDER).value_or(""), '\n');
        return MatchNames(mNames, { order.begin(), order.end() });
    }

    /// Gives the joint its name, metadata and bind pose, with the template's numbers for what nobody edited.
    void LayOverCounterpart(Joint &joint, int node) {
        const Joint &counterpart = mOriginal->joints[joint.original];
        const Joint *parent = joint.parent < 0 ? nullptr : &mRig.joints[joint.parent];
        const bool keepsParent =
                parent == nullptr ? counterpart.parent < 0 : parent->original >= 0 && parent->original == counterpart.parent;
        joint.name = counterpart.name;
        joint.metadata = counterpart.metadata;
        if (node >= 0 && mFit->ShowsRest(node, counterpart)) {
            joint.world = mFit->WorldOf(node, counterpart);
        } else if (keepsParent && parent != nullptr && parent->isEdited) {
            joint.world = parent->world * Pose{ counterpart.local.rotation, counterpart.local.position * mRig.scale };
        } else {
            joint.world = mFit->Moved(counterpart.world);
        }
        const auto hasMoved = [&](const Joint &own) { return !IsSamePose(own.world, mOriginal->joints[own.original].world); };
        joint.isEdited = !keepsParent || hasMoved(joint) || (parent != nullptr && hasMoved(*parent));
        joint.local = counterpart.local;
    }

    bool WasFlung(const Joint &joint, int node) const {
        constexpr ai_real kFar = 3;
        const Joint &counterpart = mOriginal->joints[joint.original];
        const int parent = mTree.nodes[node].parent;
        // The scene's size will not do: a pose may have been thrown off as well.
        const ai_real reach = mRig.scale * (mOriginal->size + counterpart.local.position.Length());
        return counterpart.isAttachment && parent >= 0 &&
               (Column(mBind.worlds[node], 3) - Column(mBind.worlds[parent], 3)).Length() > kFar * reach;
    }

    bool RestsAsInTemplate(const Joint &joint) const {
        const Pose &before = mOriginal->joints[joint.original].local;
        return AreNear(joint.local, { before.rotation, before.position * mRig.scale }, kBoneRoundingShare * mTree.size, kBoneRoundingAngle);
    }

    void AddJoint(int index) {
        Candidate &candidate = mCandidates[index];
        Joint joint;
        joint.parent = candidate.parent < 0 ? -1 : mCandidates[candidate.parent].joint;
        joint.original = mMatches[index];
        if (joint.original >= 0 && candidate.node >= 0 && WasFlung(joint, candidate.node)) {
            mContext.Warn(kAttachmentPutBack, mNames[index], "attachment \"", mNames[index],
                    "\" lies far outside the model, as after applying the armature's scale, and gets the template's place");
            candidate.node = -1;
        }
        if (joint.original >= 0) {
            LayOverCounterpart(joint, candidate.node);
        } else {
            joint.name = mNames[index].empty() ? "joint" : mNames[index];
            joint.world = RigidPart(mBind.worlds[candidate.node]);
        }
        joint.name = mUniqueNames.Take(joint.name);
        if (joint.isEdited) {
            joint.local = joint.parent < 0 ? joint.world : mRig.joints[joint.parent].world.Inverse() * joint.world;
        }
        if (candidate.node >= 0) {
            joint.metadata.Overlay(Metadata(mTree.nodes[candidate.node].source->mMetaData));
        }
        joint.isAttachment = joint.metadata.IsTrue(AI_METADATA_GAME_ATTACHMENT);
        if (joint.isAttachment && joint.original >= 0 && !RestsAsInTemplate(joint)) {
            mContext.Warn(kAttachmentMoved, joint.name, "attachment \"", joint.name,
                    "\" has another place on its bone than in the template");
        }
        if (joint.parent >= 0) {
            mRig.joints[joint.parent].isAttachment = false;
        }
        mRig.corrections.push_back(candidate.node >= 0 ? CorrectionOf(joint, candidate.node) : aiMatrix4x4());
        mRig.inverseCorrections.push_back(Inverted(mRig.corrections.back()));
        candidate.joint = static_cast<int>(mRig.joints.size());
        mRig.joints.push_back(std::move(joint));
        mRig.nodes.push_back(candidate.node);
    }

    aiMatrix4x4 CorrectionOf(const Joint &joint, int node) const {
        const aiMatrix4x4 &world = mBind.worlds[node];
        const bool isPosed = joint.original >= 0 && !mFit->ShowsRest(node, mOriginal->joints[joint.original]);
        const aiMatrix4x4 correction = Inverted(world) * (isPosed ? RigidPart(world) : joint.world).Matrix();
        return IsUsable(&correction, 1) && !AreNear({}, correction, mTree.size, ai_real(1e-5)) ? correction : aiMatrix4x4();
    }

    ExportContext &mContext;
    const FormatRules &mRules;
    const SceneTree &mTree;
    const BindPose &mBind;
    const Model *mOriginal;
    std::optional<SkeletonFit> mFit;
    /// Those of the scene come first, and have a name each.
    std::vector<Candidate> mCandidates;
    std::vector<std::string_view> mNames;
    /// By candidate, its counterpart in the template. By node, its own candidate or the nearest above.
    std::vector<int> mMatches, mNearestCandidate;
    UniqueNames mUniqueNames{ UniqueNames::Case::Ignored };
    Rig mRig;
};

} // namespace

Rig BuildRig(ExportContext &context, const SceneTree &tree, const BindPose &bind, const Model *original, const FormatRules &rules) {
    Rig rig = RigBuilder(context, tree, bind, original, rules).Build();
    RequireAtMost(context, rig.joints.size(), std::numeric_limits<uint16_t>::max() - 1, "bones", "a game model");
    return rig;
}

} // namespace Assimp::Game

#endif
