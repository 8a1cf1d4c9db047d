/** @file Images as the games store them, and their decoding to RGBA. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <memory>
#include <optional>
#include <vector>

namespace Assimp::Game {

/// Channels are named from the lowest byte or bit up. X is unused.
enum class PixelFormat {
    RGBA8,
    ABGR8,
    BGRA8,
    RGBX8,
    BGRX8,
    RGB8,
    BGR8,
    Grey8,
    Grey16,
    GreyAlpha8,
    /// The colour is black.
    Alpha8,
    RGB565,
    BGR565,
    BGRX5551,
    BGRA5551,
    BGRA4444,
    DXT1,
    DXT3,
    DXT5
};

struct Pixels {
    PixelFormat format = PixelFormat::RGBA8;
    uint32_t width = 0, height = 0;
    /// Rows from the top, without padding. Smaller mips may follow the full image, largest first.
    Bytes bytes;
    unsigned mipCount = 1;
};

/// An image that is read where it lies, such as in the bytes of its file.
struct PixelView {
    PixelView() = default;
    PixelView(const Pixels &pixels);
    /// Becomes their owner.
    PixelView(Pixels &&pixels);

    Pixels Copy() const;

    PixelFormat format = PixelFormat::RGBA8;
    uint32_t width = 0, height = 0;
    /// Joined, they are the bytes of Pixels. The first holds the full image.
    std::vector<ByteView> pieces;
    unsigned mipCount = 1;
    /// What the pieces lie in, unless the caller keeps that.
    std::shared_ptr<const void> owner;
};

size_t JoinedSize(const std::vector<ByteView> &pieces);

constexpr size_t kRgbaSize = 4;

/// RGBA8 pixels that someone else owns.
struct RgbaSpan {
    RgbaSpan(uint8_t *first, size_t count) :
            begin(first), end(first + count * kRgbaSize) {}
    RgbaSpan(Pixels &rgba) :
            RgbaSpan(rgba.bytes.data(), rgba.bytes.size() / kRgbaSize) {}

    uint8_t *begin, *end;
};

/// Bounds the time that one import or export spends on images.
constexpr Limit kDecodedPixels{ "pixels in all images", 128 << 20 };

inline bool IsBlockFormat(PixelFormat format) {
    return format >= PixelFormat::DXT1;
}

inline uint32_t MipSide(uint32_t side, size_t mip) {
    return mip < 32 ? std::max(side >> mip, 1U) : 1;
}

/// The number of mips down to 1 x 1.
unsigned FullMipCount(uint32_t width, uint32_t height);

/// Fails if a side is 0 or past the limit. Call it before computing with the sides.
void CheckImageSides(std::string_view file, uint64_t width, uint64_t height, const Budget &budget);

/// The bytes of one mip.
uint64_t ImageSize(PixelFormat format, uint32_t width, uint32_t height, size_t mip = 0);

/// The full image as RGBA8. The caller has checked that `pixels` holds enough bytes.
Pixels ToRgba(Pixels pixels);
Pixels ToRgba(const PixelView &image);

/// A strip of an image is this many rows, or what is left of them. It stays in the processor's cache.
constexpr uint32_t kStripRows = 4;

/// Room for one strip.
inline RawBytes StripFor(const PixelView &image) {
    return RawBytes(size_t(image.width) * kStripRows * kRgbaSize);
}

/// Like ToRgba, for the strip that starts at `top`, a multiple of kStripRows. Returns what it has filled.
RgbaSpan DecodeStrip(const PixelView &image, uint32_t top, uint8_t *rgba);

/// Replaces each pixel, as a word with red in the lowest byte, by `change(word)`.
template <class Change>
void ChangeWords(RgbaSpan rgba, Change change) {
    for (uint8_t *pixel = rgba.begin; pixel != rgba.end; pixel += kRgbaSize) {
        Store<uint32_t>(pixel, change(Load<uint32_t>(pixel)));
    }
}

constexpr uint32_t kAlphaShift = 24, kAlphaBits = 0xFFU << kAlphaShift;

/// Whether the full image has an alpha of 255 everywhere.
bool IsOpaque(const PixelView &image);

/// Where the channels of a format without blocks lie in a little-endian pixel. Grey has three equal masks.
struct ChannelMasks {
    uint32_t bitsPerPixel;
    std::array<uint32_t, 4> rgba;
};

ChannelMasks MasksOf(PixelFormat format);
std::optional<PixelFormat> FormatWithMasks(const ChannelMasks &masks);

enum class NormalEncoding {
    /// As glTF expects it.
    GreenUp,
    GreenDown,
    /// X in alpha and Y, pointing up, in green.
    AlphaAndGreen
};

/// Converts an RGBA8 image in place. For GreenDown it is its own inverse.
void ToGreenUp(RgbaSpan rgba, NormalEncoding encoding);

} // namespace Assimp::Game
