/** @file Resamples a scene's clips at fixed rates. */
#pragma once

#include "AssetLib/GameCommon/Export/Rig.h"

namespace Assimp::Game {

struct RateRule {
    /// 0 for each clip's own.
    double forced;
    bool mustBeWhole;
};

/// A clip of the template gets its name, place, rate and flags back, and the very poses of each joint that nobody edited.
std::vector<Clip> BuildClips(ExportContext &context, const SceneTree &tree, const Rig &rig, const Model *original, const RateRule &rule);

} // namespace Assimp::Game
