#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BindPose.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Export/EditorHabits.h"

namespace Assimp::Game {

namespace {

constexpr WarningKind kHelperMeshSkipped{ "helper-mesh-skipped", Severity::Note, "if it is part of the model, rename it" };

constexpr ai_real kBindTolerance = ai_real(1e-3);

bool HasWeight(const aiBone &bone) {
    return std::any_of(bone.mWeights, bone.mWeights + bone.mNumWeights, [](const aiVertexWeight &weight) { return weight.mWeight > 0; });
}

std::vector<int> BoneNodesOf(const ExportContext &context, const SceneTree &tree, const aiMesh &mesh) {
    std::vector<int> nodes(mesh.mNumBones, -1);
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        const int node = tree.Find(ToView(bone.mName));
        const aiMatrix4x4 inverse = Inverted(bone.mOffsetMatrix);
        const bool isSound = node >= 0 && IsUsable(&inverse, 1);
        if (!isSound && HasWeight(bone)) {
            Fail(context.path, "bone \"", bone.mName, "\" of mesh \"", mesh.mName,
                    node < 0 ? "\" has no node" : "\" has an offset matrix without an inverse");
        }
        // Some importers leave the offset matrix of a weightless bone unset.
        if (isSound && !IsPlaceholderBone(tree, ToView(bone.mName)) && (HasWeight(bone) || bone.mOffsetMatrix != aiMatrix4x4())) {
            nodes[b] = node;
        }
    }
    return nodes;
}

std::vector<Placement> ListPlacements(ExportContext &context, const SceneTree &tree) {
    std::vector<std::vector<int>> nodesOfMesh(tree.scene.mNumMeshes);
    for (size_t n = 0; n < tree.nodes.size(); ++n) {
        const aiNode &node = *tree.nodes[n].source;
        for (unsigned i = 0; i < node.mNumMeshes; ++i) {
            nodesOfMesh[node.mMeshes[i]].push_back(static_cast<int>(n));
        }
    }
    std::vector<Placement> placements;
    for (unsigned m = 0; m < tree.scene.mNumMeshes; ++m) {
        for (const int node : nodesOfMesh[m]) {
            const aiMesh &mesh = *tree.scene.mMeshes[m];
            if (IsShapeOfBones(tree, node, mesh)) {
                context.Warn(kHelperMeshSkipped, "", "mesh \"", tree.nodes[node].name, "\" is how the editor draws bones, and is left out");
                continue;
            }
            placements.push_back({ node, &mesh, {}, BoneNodesOf(context, tree, mesh), false, OffsetCorrection(tree, node, mesh) });
        }
    }
    return placements;
}

/// Any matrix would give the right motion. This picks the one that leaves the model standing as the scene shows it.
aiMatrix4x4 MeshToBindPose(const SceneTree &tree, const BindPose &bind, const Placement &placement) {
    std::vector<aiMatrix4x4> byBones;
    const aiMatrix4x4 &byNode = tree.nodes[placement.node].world;
    for (size_t b = 0; b < placement.boneNodes.size(); ++b) {
        const int node = placement.boneNodes[b];
        if (node >= 0 && bind.isStated[node]) {
            byBones = { bind.worlds[node] * placement.Offset(b) };
            break;
        }
        if (node >= 0) {
            byBones.push_back(tree.nodes[node].world * placement.Offset(b));
        }
    }
    const auto countNear = [&](const aiMatrix4x4 &matrix) {
        const auto isNear = [&](const aiMatrix4x4 &other) { return AreNear(matrix, other, tree.size, kBindTolerance); };
        return static_cast<size_t>(std::count_if(byBones.begin(), byBones.end(), isNear));
    };
    if (byBones.empty() || countNear(byNode) > 0) {
        return byNode;
    }
    // The bones are posed, or, as in glTF, the node's transform does not count.
    const bool isPosed = countNear(byBones.front()) < byBones.size() || (byBones.size() == 1 && tree.origin == Origin::Fbx);
    const bool hasSameScale = std::abs(byNode.Determinant() / byBones.front().Determinant() - 1) < ai_real(0.5);
    return isPosed && hasSameScale ? byNode : byBones.front();
}

void StateBones(const SceneTree &tree, BindPose &bind, Placement &placement) {
    placement.matrix = MeshToBindPose(tree, bind, placement);
    for (size_t b = 0; b < placement.boneNodes.size(); ++b) {
        const int node = placement.boneNodes[b];
        if (node < 0) {
            continue;
        }
        bind.hasWeights[node] = bind.hasWeights[node] || HasWeight(*placement.mesh->mBones[b]);
        const aiMatrix4x4 world = placement.matrix * Inverted(placement.Offset(b));
        if (bind.isStated[node]) {
            placement.needsSkinning |= !AreNear(world, bind.worlds[node], tree.size, kBindTolerance);
        } else {
            bind.worlds[node] = world;
            bind.isStated[node] = true;
        }
    }
}

} // namespace

BindPose FindBindPose(ExportContext &context, const SceneTree &tree) {
    BindPose bind{ std::vector<aiMatrix4x4>(tree.nodes.size()), std::vector<bool>(tree.nodes.size()),
        std::vector<bool>(tree.nodes.size()), ListPlacements(context, tree) };
    for (Placement &placement : bind.placements) {
        StateBones(tree, bind, placement);
    }
    for (size_t n = 0; n < tree.nodes.size(); ++n) {
        const SceneTree::Node &node = tree.nodes[n];
        if (!bind.isStated[n]) {
            bind.worlds[n] = (node.parent < 0 ? tree.top : bind.worlds[node.parent]) * node.local;
        }
        if (!IsUsable(&bind.worlds[n], 1)) {
            Fail(context.path, "the bind pose of node \"", node.name, "\" is not made of finite numbers of a usable size");
        }
    }
    for (Placement &placement : bind.placements) {
        if (std::all_of(placement.boneNodes.begin(), placement.boneNodes.end(), [](int node) { return node < 0; })) {
            placement.matrix = bind.worlds[placement.node];
        }
        // In glTF the node of a skinned mesh does not move it, but does say which side is out.
        placement.isMirrored =
                placement.matrix.Determinant() < 0 || (tree.origin == Origin::Gltf && tree.nodes[placement.node].world.Determinant() < 0);
    }
    return bind;
}

} // namespace Assimp::Game

#endif
