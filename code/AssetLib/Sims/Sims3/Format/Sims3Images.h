/** @file The images of The Sims 3 and 4: DDS, its shuffled form DST, and the run-length forms RLE2 and LRLE. */
#pragma once

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/Sims/Sims3/Format/Fields.h"

namespace Assimp::Sims3 {

/// Tells the kind by content. Of an RLE2 the smaller mips come only if asked for, of an LRLE never.
Game::Pixels ReadImage(Game::File file, bool withMips, Game::Budget &budget);

/// The full image, without its mips.
Game::Pixels ReadLrle(ByteReader in, Game::Budget &budget);

} // namespace Assimp::Sims3
