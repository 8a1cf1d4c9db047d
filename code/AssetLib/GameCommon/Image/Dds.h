/** @file DirectDraw Surface files with one 2D image and its mips. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Game {

constexpr std::string_view kDdsSignature = "DDS ";
constexpr size_t kDdsFourCcOffset = 84;
constexpr size_t kDdsHeaderSize = 128;

/// Gives as many of the stated mips as the file holds, and fails if it lacks the first.
PixelView ReadDds(ByteReader file, const Budget &budget);

/// What precedes the bytes of the pixels.
Bytes WriteDdsHeader(const PixelView &pixels);
Bytes WriteDds(const Pixels &pixels);

} // namespace Assimp::Game
