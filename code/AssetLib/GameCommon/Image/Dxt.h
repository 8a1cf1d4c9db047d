/** @file The block formats DXT1, DXT3 and DXT5 (also called S3TC, or BC1 to BC3), both ways. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Game {

constexpr uint32_t kBlockSide = 4;
constexpr size_t kBlockPixels = 16;
/// Of the colours of a block, and of the alphas that precede them in DXT3 and DXT5.
constexpr size_t kHalfBlockSize = 8;
constexpr size_t kBlockRowSize = kBlockSide * kRgbaSize;

using Rgba = std::array<uint8_t, kRgbaSize>;
using Block = std::array<Rgba, kBlockPixels>;

inline size_t BlockSize(PixelFormat format) {
    return format == PixelFormat::DXT1 ? kHalfBlockSize : 2 * kHalfBlockSize;
}

/// What the indices of a block stand for, given its two ends.
std::array<Rgba, 4> ColorPalette(uint16_t first, uint16_t second, bool isDxt1);
std::array<uint8_t, 8> AlphaPalette(uint8_t first, uint8_t second);

/// Decodes `count` blocks that lie side by side into four rows of RGBA8, which start `rowSize` bytes apart.
using BlockDecoder = void (*)(PixelFormat format, const uint8_t *blocks, size_t count, uint8_t *rgba, size_t rowSize);

void DecodeBlocksPortably(PixelFormat format, const uint8_t *blocks, size_t count, uint8_t *rgba, size_t rowSize);

/// For a host that has a faster one. It must give the same pixels.
void SetBlockDecoder(BlockDecoder decoder);

/// Decodes the first `rows` rows of pixels of one row of blocks.
void DecodeDxt(PixelFormat format, const uint8_t *blocks, uint32_t width, uint32_t rows, uint8_t *rgba);

/// Whether the full image is sure to be opaque, by a look at its blocks that is much quicker than decoding them.
bool HasOnlyOpaqueBlocks(const PixelView &image);

/// Appends the blocks of an RGBA8 image as DXT5, or as opaque DXT1. Only integers are used, so all machines give the same bytes.
void EncodeDxt(const Pixels &rgba, PixelFormat format, ByteWriter &out);

} // namespace Assimp::Game
