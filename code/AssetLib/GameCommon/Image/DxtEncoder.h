/** @file Compresses images to DXT1 and DXT5. */
#pragma once

#include "AssetLib/GameCommon/Core/BytesByteWriter.h"
#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Source {

/// Appends the blocks of an RGBA8 image. DXT1 comes out opaque. Only integers are used, so all machines give the same bytes.
void EncodeDxt(const Game::Pixels &rgba, Game::PixelFormat format, Game::ByteWriter &out);

} // namespace Assimp::Source
