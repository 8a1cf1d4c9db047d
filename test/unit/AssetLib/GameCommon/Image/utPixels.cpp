#include "AssetLib/GameCommon/Image/Opacity.h"
#include "AssetLib/GameCommon/Image/Pixels.h"

#include <gtest/gtest.h>
#if defined(ASSIMP_GAME_STANDALONE) && !defined(ASSIMP_GAME_NO_SQUISH)
#include <squish.h>
#endif

#include <cmath>
#include <random>

namespace Assimp::GameTest {

using namespace Game;

TEST(utGamePixels, decodesEveryPlainFormat) {
    const std::tuple<PixelFormat, Bytes, Bytes> cases[] = {
        { PixelFormat::RGBA8, { 1, 2, 3, 4 }, { 1, 2, 3, 4 } },
        { PixelFormat::ABGR8, { 1, 2, 3, 4 }, { 4, 3, 2, 1 } },
        { PixelFormat::BGRA8, { 1, 2, 254, 255 }, { 254, 2, 1, 255 } },
        { PixelFormat::RGBX8, { 1, 2, 3, 4 }, { 1, 2, 3, 255 } },
        { PixelFormat::BGRX8, { 1, 2, 3, 4 }, { 3, 2, 1, 255 } },
        { PixelFormat::RGB8, { 1, 2, 3 }, { 1, 2, 3, 255 } },
        { PixelFormat::BGR8, { 1, 2, 3 }, { 3, 2, 1, 255 } },
        { PixelFormat::Grey8, { 9 }, { 9, 9, 9, 255 } },
        { PixelFormat::Grey16, { 1, 200 }, { 200, 200, 200, 255 } },
        { PixelFormat::GreyAlpha8, { 9, 7 }, { 9, 9, 9, 7 } },
        { PixelFormat::Alpha8, { 7 }, { 0, 0, 0, 7 } },
        { PixelFormat::RGB565, { 0x1F, 0x1C }, { 255, 130, 24, 255 } },
        { PixelFormat::BGR565, { 0x1F, 0x1C }, { 24, 130, 255, 255 } },
        { PixelFormat::BGRX5551, { 0x1F, 0x06 }, { 8, 132, 255, 255 } },
        { PixelFormat::BGRA5551, { 0x1F, 0x06 }, { 8, 132, 255, 0 } },
        { PixelFormat::BGRA5551, { 0, 0x80 }, { 0, 0, 0, 255 } },
        { PixelFormat::BGRA4444, { 0x21, 0xE3 }, { 0x33, 0x22, 0x11, 0xEE } },
    };
    for (const auto &[format, stored, rgba] : cases) {
        EXPECT_EQ(ImageSize(format, 1, 1), stored.size());
        EXPECT_EQ(ToRgba({ format, 1, 1, stored }).bytes, rgba) << static_cast<int>(format);
    }
}

TEST(utGamePixels, roundsSizesUpToBlocks) {
    EXPECT_EQ(ImageSize(PixelFormat::DXT1, 5, 3), 16U);
    EXPECT_EQ(ImageSize(PixelFormat::DXT5, 64, 8, 2), 64U);
    EXPECT_EQ(ImageSize(PixelFormat::DXT3, 64, 8, 200), 16U);
    EXPECT_EQ(FullMipCount(64, 8), 7U);
}

TEST(utGamePixels, readsBothKindsOfDxt1Block) {
    EXPECT_EQ(ToRgba({ PixelFormat::DXT1, 4, 1, { 0, 0xF8, 0x1F, 0, 0xE4, 0, 0, 0 } }).bytes,
            Bytes({ 255, 0, 0, 255, 0, 0, 255, 255, 170, 0, 85, 255, 85, 0, 170, 255 }));
    EXPECT_EQ(ToRgba({ PixelFormat::DXT1, 4, 1, { 0x1F, 0, 0, 0xF8, 0xE4, 0, 0, 0 } }).bytes,
            Bytes({ 0, 0, 255, 255, 255, 0, 0, 255, 127, 0, 127, 255, 0, 0, 0, 0 }));
}

TEST(utGamePixels, tellsOpaqueImagesOfAnyFormat) {
    const auto isOpaque = [](PixelFormat format, Bytes block, uint32_t width = 4) {
        block.resize(static_cast<size_t>(ImageSize(format, 4, 4)));
        return IsOpaque(Pixels{ format, width, 4, block });
    };
    // Index 3 is clear unless the first end is the larger.
    EXPECT_TRUE(isOpaque(PixelFormat::DXT1, { 0, 2, 255, 1, 255, 255, 255, 255 }));
    EXPECT_TRUE(isOpaque(PixelFormat::DXT1, { 1, 0, 1, 0, 0x99, 0x66, 0x99, 0x66 }));
    EXPECT_FALSE(isOpaque(PixelFormat::DXT1, { 1, 0, 1, 0, 0, 0, 0, 0xC0 }));
    EXPECT_TRUE(isOpaque(PixelFormat::DXT1, { 1, 0, 1, 0, 0, 0, 0, 0xC0 }, 3));
    EXPECT_TRUE(isOpaque(PixelFormat::DXT3, Bytes(8, 255)));
    EXPECT_FALSE(isOpaque(PixelFormat::DXT3, { 255, 255, 255, 255, 255, 255, 255, 0xEF }));
    EXPECT_FALSE(isOpaque(PixelFormat::DXT3, { 255 }));
    EXPECT_TRUE(isOpaque(PixelFormat::DXT5, { 255, 7 }));
    EXPECT_TRUE(isOpaque(PixelFormat::DXT5, { 0, 5, 255, 255, 255, 255, 255, 255 }));
    EXPECT_FALSE(isOpaque(PixelFormat::DXT5, { 255, 7, 1 }));
    EXPECT_FALSE(isOpaque(PixelFormat::DXT5, { 255, 7, 0, 0, 0, 0, 0, 0x20 }));
    EXPECT_FALSE(isOpaque(PixelFormat::DXT5, { 254, 7 }));
    EXPECT_TRUE(isOpaque(PixelFormat::BGRX8, {}));
    EXPECT_TRUE(IsOpaque(Pixels{ PixelFormat::Alpha8, 1, 5, { 255, 255, 255, 255, 255 } }));
    EXPECT_FALSE(IsOpaque(Pixels{ PixelFormat::Alpha8, 1, 5, { 255, 255, 255, 255, 254 } }));
}

TEST(utGamePixels, laysEveryValueOverAColorToTheNearest) {
    constexpr Rgb kUnder{ 0, 101, 255 };
    Pixels image{ PixelFormat::RGBA8, 256, 256, {} };
    Bytes expected;
    for (int alpha = 0; alpha < 256; ++alpha) {
        for (int value = 0; value < 256; ++value) {
            for (const uint8_t under : kUnder) {
                image.bytes.push_back(static_cast<uint8_t>(value));
                expected.push_back(static_cast<uint8_t>(std::lround((value * alpha + under * (255 - alpha)) / 255.0)));
            }
            image.bytes.push_back(static_cast<uint8_t>(alpha));
            expected.push_back(255);
        }
    }
    LayOver(image, kUnder);
    EXPECT_TRUE(image.bytes == expected);
}

#if defined(ASSIMP_GAME_STANDALONE) && !defined(ASSIMP_GAME_NO_SQUISH)
TEST(utGamePixels, decodesRandomBlocksAsLibsquishDoes) {
    constexpr int kWidth = 61, kHeight = 34;
    std::mt19937 random(1);
    const std::pair<PixelFormat, int> formats[] = { { PixelFormat::DXT1, squish::kDxt1 }, { PixelFormat::DXT3, squish::kDxt3 },
        { PixelFormat::DXT5, squish::kDxt5 } };
    for (const auto &[format, flags] : formats) {
        Bytes blocks(squish::GetStorageRequirements(kWidth, kHeight, flags)), expected(kWidth * kHeight * 4);
        std::generate(blocks.begin(), blocks.end(), [&] { return static_cast<uint8_t>(random()); });
        squish::DecompressImage(expected.data(), kWidth, kHeight, blocks.data(), flags);
        EXPECT_EQ(ImageSize(format, kWidth, kHeight), blocks.size());
        EXPECT_EQ(ToRgba({ format, kWidth, kHeight, blocks }).bytes, expected) << flags;
    }
}
#endif

} // namespace Assimp::GameTest
