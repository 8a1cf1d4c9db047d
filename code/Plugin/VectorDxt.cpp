#include "Plugin/VectorDxt.h"

#if defined(__GNUC__) && defined(__x86_64__)

#include <tmmintrin.h>

// A block is a small palette and an index for each pixel, so a shuffle of the palette's bytes gives a whole row of pixels.
#define WITH_SSSE3 __attribute__((target("ssse3")))

namespace Assimp::Plugin {

namespace {

using Game::PixelFormat;
using Shuffle = std::array<uint8_t, sizeof(__m128i)>;

/// In a shuffle, it gives a zero.
constexpr uint8_t kNoByte = 0x80;

/// For the byte with the indices of a row, what takes its pixels out of four colours.
constexpr std::array<Shuffle, 256> kColorsOfRow = [] {
    std::array<Shuffle, 256> shuffles{};
    for (size_t indices = 0; indices < shuffles.size(); ++indices) {
        for (size_t byte = 0; byte < sizeof(Shuffle); ++byte) {
            const size_t pixel = byte / Game::kRgbaSize, channel = byte % Game::kRgbaSize;
            shuffles[indices][byte] = static_cast<uint8_t>((indices >> 2 * pixel & 3) * Game::kRgbaSize + channel);
        }
    }
    return shuffles;
}();

/// For each row, what takes its alphas out of those of the block.
constexpr std::array<Shuffle, Game::kBlockSide> kAlphasOfRow = [] {
    std::array<Shuffle, Game::kBlockSide> shuffles{};
    for (size_t byte = 0; byte < Game::kBlockPixels * Game::kRgbaSize; ++byte) {
        const bool isAlpha = byte % Game::kRgbaSize == 3;
        shuffles[byte / sizeof(Shuffle)][byte % sizeof(Shuffle)] = isAlpha ? static_cast<uint8_t>(byte / Game::kRgbaSize) : kNoByte;
    }
    return shuffles;
}();

/// How the two ends of a palette give its other entries. The order of the ends chooses one of two.
struct Mixing {
    std::array<uint8_t, 16> weights;
    /// 65536 over the sum of the two weights, rounded up.
    uint16_t reciprocal;
    std::array<uint16_t, 8> constants;
};

constexpr std::array<Mixing, 2> kColorMixings{ {
        { { 1, 1, 1, 1, 1, 1, 1, 1 }, 32768, {} },
        { { 2, 1, 2, 1, 2, 1, 2, 1, 1, 2, 1, 2, 1, 2, 1, 2 }, 21846, {} },
} };

constexpr std::array<Mixing, 2> kAlphaMixings{ {
        { { 5, 0, 0, 5, 4, 1, 3, 2, 2, 3, 1, 4 }, 13108, { 0, 0, 0, 0, 0, 0, 0, UINT8_MAX } },
        { { 7, 0, 0, 7, 6, 1, 5, 2, 4, 3, 3, 4, 2, 5, 1, 6 }, 9363, {} },
} };

template <class Array>
WITH_SSSE3 inline __m128i ToVector(const Array &array) {
    static_assert(sizeof array == sizeof(__m128i));
    return _mm_loadu_si128(reinterpret_cast<const __m128i *>(array.data()));
}

WITH_SSSE3 inline __m128i LoadHalfBlock(const uint8_t *place) {
    return _mm_loadl_epi64(reinterpret_cast<const __m128i *>(place));
}

/// From eight pairs of bytes to eight numbers of 16 bits.
WITH_SSSE3 inline __m128i MixPairs(__m128i pairs, const Mixing &mixing) {
    const __m128i sums = _mm_maddubs_epi16(pairs, ToVector(mixing.weights));
    return _mm_or_si128(_mm_mulhi_epu16(sums, _mm_set1_epi16(static_cast<int16_t>(mixing.reciprocal))), ToVector(mixing.constants));
}

/// Four colours as RGBA8. Their alpha is 0 unless the format is DXT1.
template <PixelFormat Format>
WITH_SSSE3 inline __m128i ColorsOfBlock(const uint8_t *colors) {
    constexpr int16_t kAlpha = Format == PixelFormat::DXT1 ? UINT8_MAX : 0, kTop5 = -0x800, kTop6 = -0x400;
    // Each channel of each end gets 16 bits, is moved to their top, and is then widened by repeating its high bits.
    __m128i ends = _mm_shuffle_epi8(LoadHalfBlock(colors), _mm_setr_epi8(0, 1, 0, 1, 0, 1, 0, 1, 2, 3, 2, 3, 2, 3, 2, 3));
    ends = _mm_mullo_epi16(ends, _mm_setr_epi16(1, 1 << 5, 1 << 11, 0, 1, 1 << 5, 1 << 11, 0));
    ends = _mm_and_si128(ends, _mm_setr_epi16(kTop5, kTop6, kTop5, 0, kTop5, kTop6, kTop5, 0));
    ends = _mm_mulhi_epu16(ends, _mm_setr_epi16(0x108, 0x104, 0x108, 0, 0x108, 0x104, 0x108, 0));
    ends = _mm_or_si128(ends, _mm_setr_epi16(0, 0, 0, kAlpha, 0, 0, 0, kAlpha));
    const __m128i pairs = _mm_shuffle_epi8(ends, _mm_setr_epi8(0, 8, 2, 10, 4, 12, 6, 14, 0, 8, 2, 10, 4, 12, 6, 14));
    const bool hasFourColors = Format != PixelFormat::DXT1 || Game::Load<uint16_t>(colors) > Game::Load<uint16_t>(colors + 2);
    return _mm_packus_epi16(ends, MixPairs(pairs, kColorMixings[hasFourColors ? 1 : 0]));
}

/// Eight of the 3-bit indices of DXT5, from the three bytes at `start`. Each is moved to the top of 16 bits, and then down.
WITH_SSSE3 inline __m128i AlphaIndicesAt(__m128i alphas, char start) {
    const __m128i places = _mm_add_epi8(_mm_setr_epi8(0, 1, 0, 1, 0, 1, 1, 2, 1, 2, 1, 2, 2, 3, 2, 3), _mm_set1_epi8(start));
    const __m128i shifts = _mm_setr_epi16(1 << 13, 1 << 10, 1 << 7, 1 << 12, 1 << 9, 1 << 6, 1 << 11, 1 << 8);
    return _mm_srli_epi16(_mm_mullo_epi16(_mm_shuffle_epi8(alphas, places), shifts), 13);
}

/// One byte for each pixel.
template <PixelFormat Format>
WITH_SSSE3 inline __m128i AlphasOfBlock(const uint8_t *block) {
    const __m128i stored = LoadHalfBlock(block);
    if constexpr (Format == PixelFormat::DXT3) {
        const __m128i nibbles = _mm_and_si128(_mm_unpacklo_epi8(stored, _mm_srli_epi16(stored, 4)), _mm_set1_epi8(0xF));
        return _mm_or_si128(nibbles, _mm_slli_epi16(nibbles, 4));
    } else {
        const __m128i palette = MixPairs(_mm_shuffle_epi8(stored, _mm_set1_epi16(0x100)), kAlphaMixings[block[0] > block[1] ? 1 : 0]);
        const __m128i indices = _mm_packus_epi16(AlphaIndicesAt(stored, 2), AlphaIndicesAt(stored, 5));
        return _mm_shuffle_epi8(_mm_packus_epi16(palette, palette), indices);
    }
}

template <PixelFormat Format>
WITH_SSSE3 void ShuffleBlocks(const uint8_t *block, size_t count, uint8_t *rgba, size_t rowSize) {
    for (; count > 0; --count, block += Game::BlockSize(Format), rgba += Game::kBlockRowSize) {
        const uint8_t *colors = block + Game::BlockSize(Format) - Game::kHalfBlockSize;
        const __m128i palette = ColorsOfBlock<Format>(colors);
        const __m128i alphas = Format == PixelFormat::DXT1 ? __m128i() : AlphasOfBlock<Format>(block);
#pragma GCC unroll 4
        for (size_t row = 0; row < Game::kBlockSide; ++row) {
            __m128i pixels = _mm_shuffle_epi8(palette, ToVector(kColorsOfRow[colors[sizeof(uint32_t) + row]]));
            if constexpr (Format != PixelFormat::DXT1) {
                pixels = _mm_or_si128(pixels, _mm_shuffle_epi8(alphas, ToVector(kAlphasOfRow[row])));
            }
            _mm_storeu_si128(reinterpret_cast<__m128i *>(rgba + row * rowSize), pixels);
        }
    }
}

void DecodeBlocksByShuffles(PixelFormat format, const uint8_t *blocks, size_t count, uint8_t *rgba, size_t rowSize) {
    switch (format) {
    case PixelFormat::DXT1: return ShuffleBlocks<PixelFormat::DXT1>(blocks, count, rgba, rowSize);
    case PixelFormat::DXT3: return ShuffleBlocks<PixelFormat::DXT3>(blocks, count, rgba, rowSize);
    default: return ShuffleBlocks<PixelFormat::DXT5>(blocks, count, rgba, rowSize);
    }
}

} // namespace

Game::BlockDecoder FastestBlockDecoder() {
    return __builtin_cpu_supports("ssse3") ? &DecodeBlocksByShuffles : &Game::DecodeBlocksPortably;
}

} // namespace Assimp::Plugin

#else

Assimp::Game::BlockDecoder Assimp::Plugin::FastestBlockDecoder() {
    return &Game::DecodeBlocksPortably;
}

#endif
