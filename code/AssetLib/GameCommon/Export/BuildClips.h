/** @file Resamples a scene's clips at fixed rates, and lays them over those of the template. */
#pragma once

#include "AssetLib/GameCommon/Export/ClipSampling.h"
#include "AssetLib/GameCommon/Export/Rig.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"

namespace Assimp::Game {

struct RateRule {
    /// 0 for each clip's own.
    double forced;
    bool mustBeWhole;
};

/// A clip of the template gets its name, place, rate and flags back, and the very poses of each joint that nobody edited.
/// One that the scene lacks is kept, unless it is known to be deleted.
std::vector<Clip> BuildClips(ExportContext &context, const SceneTree &tree, const Rig &rig, const Model *original, const RateRule &rule);

std::vector<MorphMotion> FindMorphMotions(const SceneTree &tree, const Model *original);

/// A loss for each that the template does not have already.
void WarnOfMorphMotions(ExportContext &context, const Model &model, const Model *original);

} // namespace Assimp::Game
