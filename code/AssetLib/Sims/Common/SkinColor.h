/** @file The games draw clothes over the Sim's skin, which shows where their alpha is low. A plain colour stands in for that skin. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/GameCommon/Import/GameImporter.h"

#include <array>
#include <cstdint>
#include <optional>

namespace Assimp::Sims {

/// Red, green and blue.
using SkinColor = std::array<uint8_t, 3>;

/// That of AI_CONFIG_IMPORT_SIMS_SKIN_COLOR. Nothing for "none", and if images are not decoded. Fails on a bad value.
std::optional<SkinColor> ChosenSkinColor(const Game::ImportContext &context);

/// An image of any format as opaque RGBA8. Fails, naming `file`, if it is too large or lacks bytes.
Game::Pixels LayOverSkin(Game::Pixels image, const SkinColor &skin, std::string_view file, const Game::Budget &budget);

/// The colour that best explains `shown` as `original` laid over skin, so that an export need not be told what the import chose.
/// Both are RGBA8. Nothing if their sizes differ or no skin shows.
std::optional<SkinColor> SkinColorIn(const Game::Pixels &shown, const Game::Pixels &original);

} // namespace Assimp::Sims
