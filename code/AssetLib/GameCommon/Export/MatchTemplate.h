/** @file Finds the template's parts and vertices again in a scene, and gives back what an editor took from them. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Parts.h"

#include <assimp/types.h>

#include <vector>

namespace Assimp::Game {

/// Restores the order, names and metadata of parts and morphs. Each vertex that nobody edited gets its place
/// in the order, its tangent, its morphs' normals and its exact numbers back. `size` is the model's, for tolerances.
void MatchTemplate(ExportContext &context, std::vector<Part> &parts, const std::vector<Part> &originals, ai_real size);

} // namespace Assimp::Game
