#include "AssetLib/GameCommon/Image/DxtEncoder.h"

#include "AssetLib/GameCommon/Image/Dxt.h"

#include <climits>

namespace Assimp::Game {

namespace {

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
