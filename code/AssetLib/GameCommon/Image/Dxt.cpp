#include "AssetLib/GameCommon/Image/Dxt.h"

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

} // namespace Assimp::Game
