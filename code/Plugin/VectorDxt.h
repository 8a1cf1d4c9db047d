/** @file Decodes DXT blocks with the processor's byte shuffle, several times as fast as portable C++. */
#pragma once

#include "AssetLib/GameCommon/Image/Dxt.h"

namespace Assimp::Plugin {

/// The portable one, unless the compiler is GCC or Clang and the processor an x86 with SSSE3.
Game::BlockDecoder FastestBlockDecoder();

} // namespace Assimp::Plugin
