/** @file Gives a part the vertex order of its counterpart in the template, and the exact values of all that nobody edited. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Likeness.h"
#include "AssetLib/GameCommon/Export/MatchTriangles.h"

namespace Assimp::Game {

/// Sets `originalVertices` and `keepsTopology`, and the names and order of morphs. Both parts are counter-clockwise.
/// Tangents that have to be made anew are left without a sign, and vertices without weights stay so.
void RestoreVertices(ExportContext &context, Part &part, const Part &original, const TriangleMatches &matches, const Likeness &likeness);

} // namespace Assimp::Game
