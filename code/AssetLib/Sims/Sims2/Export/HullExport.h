/** @file Makes the meshes by which the game picks an object, and keeps the template's in step with its vertices. */
#pragma once

#include "AssetLib/Sims/Sims2/Export/GeometryExport.h"

#include <string_view>
#include <vector>

namespace Assimp::Sims2 {

/// Whether a name is one that the importer gives to hulls.
bool IsHullName(std::string_view name);
bool IsHull(const Game::Part &part);

/// From `given` if the scene has hulls, else from the draft's groups, which are final. `keepsSurface` tells that they have the
/// template's triangles and weights.
void RenewHulls(GeometryDraft &draft, const std::vector<GroupPair> &given, bool keepsSurface);

} // namespace Assimp::Sims2
