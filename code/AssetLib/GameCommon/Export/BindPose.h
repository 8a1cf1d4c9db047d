/** @file Finds the pose that a scene's vertices are in, which need not be the one that its nodes stand in. */
#pragma once

#include "AssetLib/GameCommon/Export/SceneTree.h"

namespace Assimp::Game {

/// A mesh on a node.
struct Placement {
    int node;
    const aiMesh *mesh;
    /// From the mesh's space to the bind pose.
    aiMatrix4x4 matrix;
    /// The node of each of the mesh's bones; -1 for one to leave out.
    std::vector<int> boneNodes;
    /// Whether its offset matrices contradict those of an earlier mesh, so that `matrix` does not serve all its vertices.
    bool needsSkinning = false;
    /// See OffsetCorrection.
    aiMatrix4x4 offsetCorrection{};
    /// Whether its triangles must be turned over.
    bool isMirrored = false;

    /// From the mesh's space to that of one of its bones.
    aiMatrix4x4 Offset(size_t bone) const {
        return offsetCorrection == aiMatrix4x4() ? mesh->mBones[bone]->mOffsetMatrix : mesh->mBones[bone]->mOffsetMatrix * offsetCorrection;
    }
};

struct BindPose {
    /// For each node, in the game's axes and units. They may hold scale.
    std::vector<aiMatrix4x4> worlds;
    /// For each node, whether an offset matrix says so. The others follow their parents.
    std::vector<bool> isStated;
    std::vector<bool> hasWeights;
    /// In the order of the scene's meshes.
    std::vector<Placement> placements;
};

BindPose FindBindPose(ExportContext &context, const SceneTree &tree);

} // namespace Assimp::Game
