/** @file Finds the template's parts again in a scene, and gives back what an editor took from them. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Likeness.h"
#include "AssetLib/GameCommon/Export/Parts.h"

#include <vector>

namespace Assimp::Game {

/// Sets Part::original, takes joined parts apart, and restores their order, names, metadata and vertices. All are counter-clockwise.
/// Returns whether any part was recognised, rather than taken for the template's because each side has only one.
bool MatchTemplate(ExportContext &context, std::vector<Part> &parts, const std::vector<Part> &originals, const Likeness &likeness);

} // namespace Assimp::Game
