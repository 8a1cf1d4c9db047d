/** @file Resamples a scene's clips at fixed rates. */
#pragma once

#include "AssetLib/GameCommon/Export/Rig.h"

namespace Assimp::Game {

/// A clip of the template gets its name, place, rate and flags back, and the very poses of each joint that nobody edited.
/// `forcedRate` is 0 for each clip's own.
std::vector<Clip> BuildClips(ExportContext &context, const SceneTree &tree, const Rig &rig, const Model *original, double forcedRate);

} // namespace Assimp::Game
