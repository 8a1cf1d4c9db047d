#include "AssetLib/GameCommon/Image/Dxt.h"

#include <algorithm>
#include <atomic>
#include <climits>
#include <cstdlib>
#include <utility>

namespace Assimp::Game {

namespace {

std::atomic<BlockDecoder> &ChosenBlockDecoder() {
    static std::atomic<BlockDecoder> decoder{ &DecodeBlocksPortably };
    return decoder;
}

// The decoder holds a pixel in a word, with red in the lowest byte.

/// The channels lie 21 bits apart, so that one multiplication divides all three by 3.
uint64_t Spread565(uint64_t color) {
    const uint64_t red = color >> 11, green = color >> 5 & 0x3F, blue = color & 0x1F;
    return (red << 3 | red >> 2) | (green << 2 | green >> 4) << 21 | (blue << 3 | blue >> 2) << 42;
}

uint32_t ToOpaqueWord(uint64_t spread) {
    return static_cast<uint32_t>((spread & 0xFF) | (spread >> 13 & 0xFF00) | (spread >> 26 & 0xFF0000)) | kAlphaBits;
}

inline std::array<uint32_t, 4> ColorWords(uint16_t first, uint16_t second, bool isDxt1) {
    // n * 683 >> 11 is n / 3 for each n up to 3 * 255.
    constexpr uint64_t kThird = 683, kThirdShift = 11;
    const uint64_t a = Spread565(first), b = Spread565(second);
    if (isDxt1 && first <= second) {
        return { ToOpaqueWord(a), ToOpaqueWord(b), ToOpaqueWord((a + b) >> 1), 0 };
    }
    return { ToOpaqueWord(a), ToOpaqueWord(b), ToOpaqueWord((2 * a + b) * kThird >> kThirdShift),
        ToOpaqueWord((a + 2 * b) * kThird >> kThirdShift) };
}

/// Calls `put` with the number of each pixel of a block. Compilers leave a loop rolled, which takes twice as long.
template <class Put, size_t... Pixel>
inline void ForEachPixel(Put put, std::index_sequence<Pixel...> /*pixels*/) {
    (put(Pixel), ...);
}

template <PixelFormat Format>
void DecodeBlock(const uint8_t *in, uint8_t *out, size_t rowSize) {
    const uint8_t *colors = in + BlockSize(Format) - kHalfBlockSize;
    const auto palette = ColorWords(Load<uint16_t>(colors), Load<uint16_t>(colors + 2), Format == PixelFormat::DXT1);
    const auto indices = Load<uint32_t>(colors + 4);
    const auto alphaBits = Load<uint64_t>(in);
    const auto alphas = Format == PixelFormat::DXT5 ? AlphaPalette(in[0], in[1]) : std::array<uint8_t, 8>();
    const auto put = [&](size_t i) {
        uint8_t *const pixel = out + i / kBlockSide * rowSize + i % kBlockSide * kRgbaSize;
        Store(pixel, palette[indices >> 2 * i & 3]);
        if (Format == PixelFormat::DXT3) {
            pixel[3] = static_cast<uint8_t>((alphaBits >> 4 * i & 0xF) * 0x11);
        } else if (Format == PixelFormat::DXT5) {
            pixel[3] = alphas[alphaBits >> (16 + 3 * i) & 7];
        }
    };
    ForEachPixel(put, std::make_index_sequence<kBlockPixels>());
}

template <PixelFormat Format>
void DecodeBlocks(const uint8_t *in, size_t count, uint8_t *out, size_t rowSize) {
    for (size_t i = 0; i < count; ++i, in += BlockSize(Format), out += kBlockRowSize) {
        if (i == 0 || std::memcmp(in, in - BlockSize(Format), BlockSize(Format)) != 0) {
            DecodeBlock<Format>(in, out, rowSize);
            continue;
        }
        // Much of an atlas is blank.
        for (size_t row = 0; row < kBlockSide; ++row) {
            std::memcpy(out + row * rowSize, out + row * rowSize - kBlockRowSize, kBlockRowSize);
        }
    }
}

/// Whether a pixel of these blocks may be less than opaque. Without an early exit, the loop becomes vector instructions.
template <PixelFormat Format>
bool MayLetLightThrough(const uint8_t *blocks, size_t size) {
    uint32_t doubts = 0;
    for (size_t at = 0; at < size; at += BlockSize(Format)) {
        const auto low = Load<uint32_t>(blocks + at), high = Load<uint32_t>(blocks + at + sizeof low);
        if constexpr (Format == PixelFormat::DXT1) {
            const uint32_t pixelsWithIndex3 = high & high >> 1 & 0x55555555;
            const uint32_t onesIfFourColors = 0 - (((low >> 16) - (low & 0xFFFF)) >> 31);
            doubts |= pixelsWithIndex3 & ~onesIfFourColors;
        } else {
            const bool isAllFirstEndOf255 = Format == PixelFormat::DXT5 && (((low & 0xFFFF00FF) ^ UINT8_MAX) | high) == 0;
            doubts |= isAllFirstEndOf255 ? 0 : ~(low & high);
        }
    }
    return doubts != 0;
}

template <int Steps>
inline std::array<uint8_t, 8> MixAlphas(unsigned first, unsigned second) {
    const auto mix = [&](unsigned k) { return static_cast<uint8_t>(((Steps - k) * first + k * second) / Steps); };
    return { mix(0), mix(Steps), mix(1), mix(2), mix(3), mix(4), Steps == 7 ? mix(5) : uint8_t(0), Steps == 7 ? mix(6) : uint8_t(255) };
}

// The encoder takes the two pixels that lie furthest apart along a block's main axis of colour as its ends, gives each pixel
// the nearest of the four colours, and then improves the ends for those indices.

using WideColor = std::array<int64_t, 3>;

struct ColorFit {
    uint16_t first, second;
    uint32_t indices = 0;
    int error = 0;
};

template <class Color>
uint16_t To565(const Color &color) {
    const auto narrow = [&](size_t channel, int64_t top) { return (std::clamp<int64_t>(color[channel], 0, 255) * top + 127) / 255; };
    return static_cast<uint16_t>(narrow(0, 31) << 11 | narrow(1, 63) << 5 | narrow(2, 31));
}

// The larger end goes first, which selects four colours. With equal ends every index is 0.
ColorFit FitIndices(const Block &block, uint16_t a, uint16_t b) {
    ColorFit fit{ std::max(a, b), std::min(a, b) };
    const std::array<Rgba, 4> palette = ColorPalette(fit.first, fit.second, false);
    for (size_t i = 0; i < block.size(); ++i) {
        int best = INT_MAX;
        for (int index = 0; index < 4; ++index) {
            const int red = block[i][0] - palette[index][0], green = block[i][1] - palette[index][1],
                      blue = block[i][2] - palette[index][2];
            best = std::min(best, (red * red + green * green + blue * blue) * 4 + index);
        }
        fit.indices |= static_cast<uint32_t>(best % 4) << 2 * i;
        fit.error += best / 4;
    }
    return fit;
}

/// The direction in which the colours spread most, by two steps of power iteration on their covariance.
WideColor MainAxisOf(const Block &block) {
    WideColor sums{};
    std::array<WideColor, 3> covariance{};
    for (size_t row = 0; row < 3; ++row) {
        for (const Rgba &pixel : block) {
            sums[row] += pixel[row];
            for (size_t column = 0; column < 3; ++column) {
                covariance[row][column] += pixel[row] * pixel[column];
            }
        }
    }
    size_t widest = 0;
    for (size_t row = 0; row < 3; ++row) {
        for (size_t column = 0; column < 3; ++column) {
            covariance[row][column] -= sums[row] * sums[column] / static_cast<int64_t>(block.size());
        }
        widest = covariance[row][row] > covariance[widest][widest] ? row : widest;
    }
    WideColor axis{};
    for (size_t row = 0; row < 3; ++row) {
        for (size_t column = 0; column < 3; ++column) {
            axis[row] += covariance[row][column] * covariance[widest][column];
        }
    }
    return axis;
}

/// The ends that suit the indices of `fit` best, by least squares.
ColorFit Refit(const Block &block, const ColorFit &fit) {
    constexpr std::array<int64_t, 4> kThirdsOfFirst{ 3, 0, 2, 1 };
    int64_t aa = 0, ab = 0, bb = 0;
    WideColor first{}, second{};
    for (size_t i = 0; i < block.size(); ++i) {
        const int64_t a = kThirdsOfFirst[fit.indices >> 2 * i & 3], b = 3 - a;
        aa += a * a;
        ab += a * b;
        bb += b * b;
        for (size_t channel = 0; channel < 3; ++channel) {
            first[channel] += a * block[i][channel];
            second[channel] += b * block[i][channel];
        }
    }
    const int64_t determinant = aa * bb - ab * ab;
    for (size_t channel = 0; channel < 3; ++channel) {
        const int64_t a = first[channel], b = second[channel], mean = (a + b) / (3 * static_cast<int64_t>(block.size()));
        // One flat colour may lie between two that the ends can state.
        first[channel] = determinant == 0 ? mean + 2 : (3 * (a * bb - b * ab) + determinant / 2) / determinant;
        second[channel] = determinant == 0 ? mean - 2 : (3 * (b * aa - a * ab) + determinant / 2) / determinant;
    }
    return FitIndices(block, To565(first), To565(second));
}

void EncodeBlockColors(const Block &block, ByteWriter &out) {
    const WideColor axis = MainAxisOf(block);
    const auto along = [&](const Rgba &pixel) { return pixel[0] * axis[0] + pixel[1] * axis[1] + pixel[2] * axis[2]; };
    const auto [low, high] =
            std::minmax_element(block.begin(), block.end(), [&](const auto &a, const auto &b) { return along(a) < along(b); });
    ColorFit fit = FitIndices(block, To565(*low), To565(*high));
    constexpr int kMostRefits = 2;
    for (int round = 0; round < kMostRefits && fit.error != 0; ++round) {
        const ColorFit next = Refit(block, fit);
        if (next.error >= fit.error) {
            break;
        }
        fit = next;
    }
    out.U16(fit.first);
    out.U16(fit.second);
    out.U32(fit.indices);
}

void EncodeBlockAlphas(const Block &block, ByteWriter &out) {
    const auto [low, high] = std::minmax_element(block.begin(), block.end(), [](const auto &a, const auto &b) { return a[3] < b[3]; });
    const std::array<uint8_t, 8> palette = AlphaPalette((*high)[3], (*low)[3]);
    uint64_t bits = palette[0] | palette[1] << 8;
    for (size_t i = 0; i < block.size(); ++i) {
        const auto isNearer = [&](int a, int b) { return std::abs(a - block[i][3]) < std::abs(b - block[i][3]); };
        bits |= static_cast<uint64_t>(std::min_element(palette.begin(), palette.end(), isNearer) - palette.begin()) << (16 + 3 * i);
    }
    out.U64(bits);
}

} // namespace

std::array<Rgba, 4> ColorPalette(uint16_t first, uint16_t second, bool isDxt1) {
    const std::array<uint32_t, 4> words = ColorWords(first, second, isDxt1);
    std::array<Rgba, 4> palette{};
    for (size_t i = 0; i < palette.size(); ++i) {
        Store(palette[i].data(), words[i]);
    }
    return palette;
}

std::array<uint8_t, 8> AlphaPalette(uint8_t first, uint8_t second) {
    return first > second ? MixAlphas<7>(first, second) : MixAlphas<5>(first, second);
}

void DecodeBlocksPortably(PixelFormat format, const uint8_t *blocks, size_t count, uint8_t *rgba, size_t rowSize) {
    switch (format) {
    case PixelFormat::DXT1: return DecodeBlocks<PixelFormat::DXT1>(blocks, count, rgba, rowSize);
    case PixelFormat::DXT3: return DecodeBlocks<PixelFormat::DXT3>(blocks, count, rgba, rowSize);
    default: return DecodeBlocks<PixelFormat::DXT5>(blocks, count, rgba, rowSize);
    }
}

void SetBlockDecoder(BlockDecoder decoder) {
    ChosenBlockDecoder() = decoder;
}

void DecodeDxt(PixelFormat format, const uint8_t *blocks, uint32_t width, uint32_t rows, uint8_t *rgba) {
    const size_t rowSize = width * kRgbaSize, whole = rows == kBlockSide ? width / kBlockSide : 0;
    ChosenBlockDecoder().load()(format, blocks, whole, rgba, rowSize);
    for (size_t i = whole; i * kBlockSide < width; ++i) {
        std::array<uint8_t, kBlockSide * kBlockRowSize> block{};
        DecodeBlocksPortably(format, blocks + i * BlockSize(format), 1, block.data(), kBlockRowSize);
        for (size_t row = 0, left = i * kBlockRowSize; row < rows; ++row) {
            std::memcpy(rgba + row * rowSize + left, &block[row * kBlockRowSize], std::min(kBlockRowSize, rowSize - left));
        }
    }
}

bool HasOnlyOpaqueBlocks(const PixelView &image) {
    constexpr std::array kTests{ MayLetLightThrough<PixelFormat::DXT1>, MayLetLightThrough<PixelFormat::DXT3>,
        MayLetLightThrough<PixelFormat::DXT5> };
    const auto test = kTests[static_cast<size_t>(image.format) - static_cast<size_t>(PixelFormat::DXT1)];
    const auto stripSize = static_cast<size_t>(ImageSize(image.format, image.width, kBlockSide));
    for (uint32_t top = 0; top < image.height; top += kBlockSide) {
        if (test(image.pieces.front().data + top / kBlockSide * stripSize, stripSize)) {
            return false;
        }
    }
    return true;
}

void EncodeDxt(const Pixels &rgba, PixelFormat format, ByteWriter &out) {
    for (size_t top = 0; top < rgba.height; top += kBlockSide) {
        for (size_t left = 0; left < rgba.width; left += kBlockSide) {
            // An image smaller than a block repeats.
            Block block;
            for (size_t i = 0; i < block.size(); ++i) {
                const size_t x = left + i % kBlockSide, y = top + i / kBlockSide;
                const size_t pixel = (y < rgba.height ? y : y % rgba.height) * rgba.width + (x < rgba.width ? x : x % rgba.width);
                block[i] = Load<Rgba>(&rgba.bytes[pixel * kRgbaSize]);
            }
            if (format == PixelFormat::DXT5) {
                EncodeBlockAlphas(block, out);
            }
            EncodeBlockColors(block, out);
        }
    }
}

} // namespace Assimp::Game
