/** @file The faces of any mesh as checked triangles. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"

namespace Assimp::Game {

/// Three indices a triangle. Polygons are cut up; points and lines are left out, with a warning that calls the mesh `name`.
std::vector<uint32_t> TrianglesOf(ExportContext &context, const aiMesh &mesh, std::string_view name);

} // namespace Assimp::Game
