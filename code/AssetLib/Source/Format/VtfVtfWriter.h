/** @file Writes VTF 7.2, which every branch of the engine loads. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Source {

constexpr uint32_t kLongestVtfSide = 4096;

/// With all mips, and sides that are powers of two. Blocks that are so already stay; all else becomes DXT1, or DXT5 with alpha.
Game::Bytes WriteVtf(const Game::Pixels &image, uint32_t flags);

} // namespace Assimp::Source
