/** @file The skeleton of a Model, and how it stands to the scene's nodes. */
#pragma once

#include "AssetLib/GameCommon/Export/BindPose.h"
#include "AssetLib/GameCommon/Export/Model.h"

namespace Assimp::Game {

struct Rig {
    std::vector<Joint> joints;

    /// For each joint: its node; the index of its counterpart in the template, or -1; and the matrix that,
    /// to the right of the node's world matrix, takes out the scale and the turn that an editor gave the bone.
    std::vector<int> nodes, originals;
    std::vector<aiMatrix4x4> corrections, inverseCorrections;

    /// For each node: its own joint, else the nearest above, else -1.
    std::vector<int> nearestJoints;
};

Rig BuildRig(const ExportContext &context, const SceneTree &tree, const BindPose &bind, const Model *original, const char *jointKey);

} // namespace Assimp::Game
