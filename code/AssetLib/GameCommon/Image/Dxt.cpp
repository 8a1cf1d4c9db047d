#include "AssetLib/GameCommon/Image/Dxt.h"

#include <algorithm>
#include <climits>
#include <cstdlib>

namespace Assimp::Game {

namespace {

Rgba Widen565(unsigned color) {
    const unsigned red = color >> 11, green = color >> 5 & 0x3F, blue = color & 0x1F;
    return { uint8_t(red << 3 | red >> 2), uint8_t(green << 2 | green >> 4), uint8_t(blue << 3 | blue >> 2), 255 };
}

template <int First, int Second>
Rgba MixColors(const Rgba &a, const Rgba &b) {
    const auto mix = [&](size_t channel) { return static_cast<uint8_t>((First * a[channel] + Second * b[channel]) / (First + Second)); };
    return { mix(0), mix(1), mix(2), 255 };
}

Block DecodeBlock(const uint8_t *in, PixelFormat format) {
    const uint8_t *colors = in + BlockSize(format) - kHalfBlockSize;
    const std::array<Rgba, 4> palette = ColorPalette(Load<uint16_t>(colors), Load<uint16_t>(colors + 2), format == PixelFormat::DXT1);
    const auto colorIndices = Load<uint32_t>(colors + 4);
    Block block;
    for (size_t i = 0; i < kBlockPixels; ++i) {
        block[i] = palette[colorIndices >> 2 * i & 3];
    }
    const auto alphaBits = Load<uint64_t>(in);
    if (format == PixelFormat::DXT3) {
        for (size_t i = 0; i < kBlockPixels; ++i) {
            block[i][3] = static_cast<uint8_t>((alphaBits >> 4 * i & 0xF) * 0x11);
        }
    } else if (format == PixelFormat::DXT5) {
        const std::array<uint8_t, 8> alphas = AlphaPalette(in[0], in[1]);
        for (size_t i = 0; i < kBlockPixels; ++i) {
            block[i][3] = alphas[alphaBits >> (16 + 3 * i) & 7];
        }
    }
    return block;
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
    const Rgba a = Widen565(first), b = Widen565(second);
    if (isDxt1 && first <= second) {
        return { a, b, MixColors<1, 1>(a, b), Rgba{} };
    }
    return { a, b, MixColors<2, 1>(a, b), MixColors<1, 2>(a, b) };
}

std::array<uint8_t, 8> AlphaPalette(uint8_t first, uint8_t second) {
    std::array<uint8_t, 8> palette{ first, second, 0, 0, 0, 0, 0, 255 };
    const int steps = first > second ? 7 : 5;
    for (int k = 1; k < steps; ++k) {
        palette[k + 1] = static_cast<uint8_t>(((steps - k) * first + k * second) / steps);
    }
    return palette;
}

void DecodeDxt(const Pixels &pixels, uint8_t *rgba) {
    const uint8_t *in = pixels.bytes.data();
    const size_t width = pixels.width, height = pixels.height;
    for (size_t top = 0; top < height; top += kBlockSide) {
        for (size_t left = 0; left < width; left += kBlockSide, in += BlockSize(pixels.format)) {
            const Block block = DecodeBlock(in, pixels.format);
            for (size_t row = 0; row < kBlockSide && top + row < height; ++row) {
                uint8_t *out = rgba + ((top + row) * width + left) * kRgbaSize;
                // A copy of constant size is one instruction.
                if (left + kBlockSide <= width) {
                    std::memcpy(out, &block[row * kBlockSide], kBlockSide * kRgbaSize);
                } else {
                    std::memcpy(out, &block[row * kBlockSide], (width - left) * kRgbaSize);
                }
            }
        }
    }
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
