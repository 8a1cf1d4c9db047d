/** @file Compresses images to DXT1 and DXT5. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Game {

/// Appends the blocks of an RGBA8 image. DXT1 comes out opaque. Only integers are used, so all machines give the same bytes.
void EncodeDxt(const Pixels &rgba, PixelFormat format, ByteWriter &out);

} // namespace Assimp::Game
