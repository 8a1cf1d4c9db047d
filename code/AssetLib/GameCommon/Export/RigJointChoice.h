/** @file Decides which nodes of a scene are joints. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"

namespace Assimp::Game {

/// Ascending node indices: bones, moving nodes, and what lies between and below them. Left out are nodes that only hold
/// meshes or the whole model, cameras, lights, and the helpers that Assimp's FBX importer and Blender add.
/// A node with the metadata `jointKey`, which may be null, is always a joint.
std::vector<int> ChooseJointNodes(const SceneTree &tree, const Model *original, const char *jointKey);

/// The bone to which Blender's glTF exporter gives the vertices that have none.
bool IsPlaceholderBone(const SceneTree &tree, std::string_view name);

} // namespace Assimp::Game
