/** @file Puts joints, clips and parts together, for the scene to export and for its template alike. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/ModelFormatRules.h"

namespace Assimp::Game {

/// `original` may be null. `scale` multiplies every length, and a `rate` of 0 leaves each clip its own.
Model BuildModel(ExportContext &context, const FormatRules &rules, const aiScene &scene, const Model *original, ai_real scale, double rate);

} // namespace Assimp::Game
