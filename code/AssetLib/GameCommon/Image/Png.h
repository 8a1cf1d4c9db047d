/** @file A PNG encoder that is made for speed. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Game {

constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1A\n";

/// From RGBA8. The file has an alpha channel only if some pixel needs it.
Bytes WritePng(const Pixels &rgba);

} // namespace Assimp::Game
