/** @file Makes the meshes by which the game picks an object. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Sims/Sims2/Export/GeometryExport.h"

namespace Assimp::Sims2 {

/// Whether a part's name is one that the importer gives to hulls.
bool IsHull(const Game::Part &part);

/// From the parts that are hulls if there are any, else from all triangles but shadows. The draft has its bind transforms.
void AddHulls(GeometryDraft &draft, const std::vector<Game::Part> &parts, const std::vector<uint32_t> &jointIds);

} // namespace Assimp::Sims2
