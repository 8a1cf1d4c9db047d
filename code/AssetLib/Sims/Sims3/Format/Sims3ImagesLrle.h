/** @file LRLE, the lossless image of The Sims 4. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/Sims/Sims3/Format/Fields.h"

namespace Assimp::Sims3 {

/// The full image, without its mips.
Game::Pixels ReadLrle(ByteReader in, Game::Budget &budget);

} // namespace Assimp::Sims3
