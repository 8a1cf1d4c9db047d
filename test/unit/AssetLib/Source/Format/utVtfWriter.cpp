#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/Source/Format/Vtf.h"
#include "AssetLib/Source/MaterialFixture.h"

#include <cmath>

namespace Assimp::GameTest {

class utSourceVtfWriter : public MaterialFixture {
protected:
    static Game::Pixels Waves(uint32_t width, uint32_t height, bool hasAlpha) {
        Game::Pixels image{ Game::PixelFormat::RGBA8, width, height, {} };
        for (uint32_t i = 0; i < width * height; ++i) {
            const uint32_t x = i % width, y = i / width;
            const double wave = 100 * std::sin(x * 0.3 + y * 0.2);
            image.bytes.insert(
                    image.bytes.end(), { uint8_t(128 + wave), uint8_t(128 - wave), uint8_t(y), uint8_t(hasAlpha ? 3 * x : 255) });
        }
        return image;
    }
};

TEST_F(utSourceVtfWriter, writesEveryFieldAndMip) {
    const Bytes vtf = Source::WriteVtf({ Game::PixelFormat::Grey8, 32, 8, Bytes(256, 255) }, 4);
    ASSERT_EQ(vtf.size(), 80U + 8 * (4 + 16 + 4 + 2 + 1 + 1 + 1));
    EXPECT_EQ((Game::Load<std::array<uint32_t, 7>>(vtf.data())), (std::array<uint32_t, 7>{ 0x465456, 7, 2, 80, 0x80020, 4, 1 }));
    EXPECT_EQ(Game::Load<Game::Float3>(&vtf[32]), (Game::Float3{ 1, 1, 1 }));
    EXPECT_EQ(Bytes(&vtf[48], &vtf[65]), Bytes({ 0, 0, 0x80, 0x3F, 13, 0, 0, 0, 6, 13, 0, 0, 0, 16, 4, 1, 0 }));
    EXPECT_EQ(Bytes(vtf.end() - 8, vtf.end()), Bytes({ 255, 255, 255, 255, 0, 0, 0, 0 }));
}

TEST_F(utSourceVtfWriter, keepsAlphaOnlyIfThereIsSome) {
    for (const bool hasAlpha : { false, true }) {
        const Game::Pixels image = Waves(64, 32, hasAlpha);
        const ParsedVtf vtf = Parse(Source::WriteVtf(image, 0));
        EXPECT_EQ(vtf.pixels.format, hasAlpha ? Game::PixelFormat::DXT5 : Game::PixelFormat::DXT1);
        EXPECT_EQ(vtf.flags, hasAlpha ? 0x2000U : 0);
        EXPECT_NEAR(Game::ToRgba(vtf.pixels).bytes[4 * 10 + 3], image.bytes[4 * 10 + 3], 1);
    }
}

TEST_F(utSourceVtfWriter, takesTheNearestPowersOfTwo) {
    const Game::Pixels small = Parse(Source::WriteVtf(Waves(47, 1, false), 0)).pixels,
                       large = Parse(Source::WriteVtf(Waves(8192, 6, false), 0)).pixels;
    EXPECT_EQ(std::tuple(small.width, small.height, large.width, large.height), std::tuple(32U, 4U, 4096U, 8U));
}

TEST_F(utSourceVtfWriter, keepsFinishedBlocks) {
    Bytes blocks(48);
    std::generate(blocks.begin(), blocks.end(), [next = uint8_t(0)]() mutable { return ++next; });
    EXPECT_EQ(Parse(Source::WriteVtf({ Game::PixelFormat::DXT3, 4, 4, blocks, 3 }, 0)).pixels.bytes, blocks);
}

} // namespace Assimp::GameTest

#endif
