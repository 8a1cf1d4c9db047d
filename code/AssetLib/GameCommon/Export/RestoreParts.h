/** @file Gives parts back what an editor took from them, out of the template. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"

namespace Assimp::Game {

/// Restores the order, names and metadata of parts and morphs. Each vertex that nobody edited gets its place
/// in the order, its tangent, its morphs' normals and its exact numbers back. `size` is the model's, for tolerances.
void RestoreParts(std::vector<Part> &parts, const std::vector<Part> &originals, ai_real size);

} // namespace Assimp::Game
