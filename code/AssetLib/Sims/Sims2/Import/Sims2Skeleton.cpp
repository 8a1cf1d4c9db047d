#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Sims2Skeleton.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <assimp/GameFormats/Sims2.h>

namespace Assimp::Sims2 {

namespace {

bool HasSimJoints(const Geometry &geometry) {
    const aiQuaternion rootTurn(0, 0, ai_real(0.7071), ai_real(0.7071));
    return geometry.binds.size() == kSimJoints.size() &&
           Game::AreNear(Game::Pose{ Game::ToRotation(geometry.binds[1].rotation), {} }, { rootTurn, {} }, 1, ai_real(0.02));
}

/// Tools leave the transforms of the other joints unset, so only these say where a joint is.
std::vector<bool> ListedJoints(const PlacedGeometry &placement) {
    const Geometry &geometry = placement.source->geometry;
    std::vector<bool> isListed(geometry.binds.size(), geometry.head.version == 1);
    for (const DrawnGroup &drawn : placement.groups) {
        const IndexList &joints = geometry.groups[drawn.index].joints;
        for (size_t i = 0; i < joints.size() && i < kNoBone; ++i) {
            if (joints[i] < isListed.size()) {
                isListed[joints[i]] = true;
            }
        }
    }
    return isListed;
}

} // namespace

Sims2Skeleton::Sims2Skeleton(Game::SceneBuilder &builder, const Assembly &assembly) :
        mFirstNode(static_cast<int>(builder.NodeCount())) {
    for (const PlacedGeometry &placement : assembly.placements) {
        const size_t joints = placement.source->geometry.binds.size();
        builder.Context().budget.Spend(builder.Context().path, joints, sizeof(SkeletonNode), "joints");
        mNodeOfJoint.resize(std::max(mNodeOfJoint.size(), joints), -1);
    }
    mNodes.reserve(std::max(assembly.nodes.size(), mNodeOfJoint.size()));
    TakeTree(assembly);
    for (const PlacedGeometry &placement : assembly.placements) {
        Bind(placement, !assembly.nodes.empty());
    }
    AddToScene(builder, assembly.nodes.size());
}

void Sims2Skeleton::TakeTree(const Assembly &assembly) {
    const std::vector<Game::Pose> worlds = WorldPoses(assembly.nodes);
    for (const TreeNode &node : assembly.nodes) {
        const size_t index = mNodes.size();
        std::string name = node.tag;
        if (name.empty()) {
            name = node.jointId != kNoJoint ? NumberedJointName(node.jointId) : (node.shape ? "shape" : "");
        }
        mNodes.push_back({ std::move(name), node.parent, node.jointId, LocalPose(node), worlds[index] });
        if (node.jointId < mNodeOfJoint.size() && mNodeOfJoint[node.jointId] < 0) {
            mNodeOfJoint[node.jointId] = static_cast<int>(index);
        }
    }
    // To move a shape's node would move its vertices.
    for (const PlacedGeometry &placement : assembly.placements) {
        if (placement.node >= 0) {
            mNodes[placement.node].isFixed = true;
        }
    }
}

void Sims2Skeleton::Bind(const PlacedGeometry &placement, bool hasTree) {
    const Geometry &geometry = placement.source->geometry;
    const bool isSim = !hasTree && HasSimJoints(geometry);
    const std::vector<bool> isListed = ListedJoints(placement);
    for (uint32_t id = 0; id < geometry.binds.size(); ++id) {
        if (mNodeOfJoint[id] < 0) {
            const int parent = isSim && kSimJoints[id].parent >= 0 ? mNodeOfJoint[kSimJoints[id].parent] : -1;
            mNodeOfJoint[id] = static_cast<int>(mNodes.size());
            mNodes.push_back({ isSim ? kSimJoints[id].name : NumberedJointName(id), parent, id, {}, {} });
            mNodes.back().isFromBind = true;
        }
        SkeletonNode &node = mNodes[mNodeOfJoint[id]];
        if (!node.isFixed && (isListed[id] || node.isFromBind)) {
            const auto &[rotation, translation] = geometry.binds[id];
            const std::optional<Game::Pose> bind = ToUsablePose(rotation, translation);
            if (!bind) {
                Game::Fail<DamagedFileError>(geometry.file, "bind transform ", id, kIsNoPose);
            }
            node.world = WorldOf(placement.node) * bind->Inverse();
            node.isFixed = isListed[id];
            node.isFromBind = true;
        }
    }
}

void Sims2Skeleton::AddToScene(Game::SceneBuilder &builder, size_t treeSize) {
    constexpr ai_real kRounding = ai_real(2e-4);
    for (size_t i = 0; i < mNodes.size(); ++i) {
        const SkeletonNode &node = mNodes[i];
        const bool follows = !node.isFromBind && (node.parent < 0 || !mNodes[node.parent].isFromBind);
        const Game::Pose local = follows ? node.local : WorldOf(node.parent).Inverse() * node.world;
        const int added = builder.AddNode(node.name, SceneNode(node.parent), local.Matrix());
        if (node.jointId < kNoJoint) {
            builder.NodeMetadata(added).SetInteger(AI_METADATA_SIMS2_JOINT_ID, static_cast<int32_t>(node.jointId));
        }
        if (i < treeSize && !Game::AreNear(local, node.local, kRounding, kRounding)) {
            mDisplaced.push_back(static_cast<int>(i));
        }
    }
}

std::vector<Game::SkinBuilder::Bone> Sims2Skeleton::BonesOf(const PlacedGeometry &placement) const {
    std::vector<Game::SkinBuilder::Bone> bones(placement.source->geometry.binds.size());
    for (size_t id = 0; id < bones.size(); ++id) {
        bones[id] = { JointNode(id), (WorldOf(mNodeOfJoint[id]).Inverse() * WorldOf(placement.node)).Matrix() };
    }
    return bones;
}

} // namespace Assimp::Sims2

#endif
