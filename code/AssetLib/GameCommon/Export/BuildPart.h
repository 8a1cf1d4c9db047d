/** @file Copies a mesh into a Part, in the bind pose. */
#pragma once

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Export/BindPose.h"
#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Export/Rig.h"

namespace Assimp::Game {

/// The part has normals and only vertices that are used, but its triangles are counter-clockwise, and it may have none.
/// It has the tangents of a game's scene only. Vertices may lack weights.
Part BuildPart(ExportContext &context, const FormatRules &rules, const SceneTree &tree, const BindPose &bind, const Rig &rig,
        const Placement &placement);

/// Three indices a triangle. Polygons are cut up; points and lines are left out, with a warning that calls the mesh `name`.
std::vector<uint32_t> TrianglesOf(ExportContext &context, const aiMesh &mesh, std::string_view name);

} // namespace Assimp::Game
