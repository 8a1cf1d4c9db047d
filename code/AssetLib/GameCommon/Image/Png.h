/** @file A PNG encoder that is made for speed. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"

#include <functional>

namespace Assimp::Game {

constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1A\n";

/// Gives the next piece of some data, which holds until the next call. An empty one is the end.
using NextPiece = std::function<ByteView()>;

/// Compresses the pieces into one zlib stream, and gives that to `emit` in pieces too.
using Deflater = void (*)(const NextPiece &next, const std::function<void(ByteView)> &emit);

void DeflateWithZlib(const NextPiece &next, const std::function<void(ByteView)> &emit);

/// For a host that has a faster library than zlib.
void SetPngDeflater(Deflater deflater);

/// The file has an alpha channel only if some pixel needs it.
Bytes WritePng(const Pixels &pixels);

/// The image is decoded strip by strip, and `retouch` may change each strip.
Bytes WritePng(const PixelView &image, bool withAlpha, const std::function<void(RgbaSpan)> &retouch);

} // namespace Assimp::Game
