/** @file Copies a mesh into a Part, in the bind pose. */
#pragma once

#include "AssetLib/GameCommon/Export/ModelFormatRules.h"
#include "AssetLib/GameCommon/Export/Rig.h"

namespace Assimp::Game {

/// The part has normals and only vertices that are used, but its triangles are counter-clockwise, and it may have none.
/// It has the tangents of a game's scene only. Vertices may lack weights.
Part BuildPart(ExportContext &context, const FormatRules &rules, const SceneTree &tree, const BindPose &bind, const Rig &rig,
        const Placement &placement);

} // namespace Assimp::Game
