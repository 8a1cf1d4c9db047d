/** @file The games draw clothes over the Sim's skin, which shows where their alpha is low. A plain colour stands in for that skin. */
#pragma once

#include "AssetLib/GameCommon/Image/Opacity.h"
#include "AssetLib/GameCommon/Import/GameImporter.h"

#include <optional>

namespace Assimp::Sims {

using SkinColor = Game::Rgb;

/// That of AI_CONFIG_IMPORT_SIMS_SKIN_COLOR. Nothing for "none", and if images are not decoded. Fails on a bad value.
std::optional<SkinColor> ChosenSkinColor(const Game::ImportContext &context);

} // namespace Assimp::Sims
