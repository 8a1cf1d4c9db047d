/** @file Turns Assimp's weights of each bone into a few weights for each vertex. */
#pragma once

#include "AssetLib/GameCommon/Export/Rig.h"

namespace Assimp::Game {

/// The `most` largest weights of each of the mesh's vertices; empty if it has none at all. A vertex may be left without any.
std::vector<Weights> CollectWeights(const ExportContext &context, const Placement &placement, const Rig &rig, size_t most);

} // namespace Assimp::Game
