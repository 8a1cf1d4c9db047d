#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Image/Dxt.h"
#include "AssetLib/GameCommon/Image/Resample.h"

#include <gtest/gtest.h>

#include <cmath>

namespace Assimp::GameTest {

using Game::Bytes;

TEST(utResample, resamplesBetweenPixelCentres) {
    const Game::Pixels two{ Game::PixelFormat::RGBA8, 2, 1, { 0, 0, 0, 8, 100, 0, 0, 8 } };
    EXPECT_EQ(Game::Resample(two, 1, 1).bytes, Bytes({ 50, 0, 0, 8 }));
    EXPECT_EQ(Game::Resample(two, 4, 1).bytes, Bytes({ 0, 0, 0, 8, 25, 0, 0, 8, 75, 0, 0, 8, 100, 0, 0, 8 }));
}

TEST(utDxtEncoder, whiteIsOneColourWithIndicesOfZero) {
    Game::ByteWriter out;
    Game::EncodeDxt({ Game::PixelFormat::RGBA8, 4, 4, Bytes(64, 255) }, Game::PixelFormat::DXT1, out);
    EXPECT_EQ(out.Release(), Bytes({ 255, 255, 255, 255, 0, 0, 0, 0 }));
}

TEST(utDxtEncoder, compressesClosely) {
    constexpr uint32_t kWidth = 64, kHeight = 32;
    for (const Game::PixelFormat format : { Game::PixelFormat::DXT1, Game::PixelFormat::DXT5 }) {
        Game::Pixels image{ Game::PixelFormat::RGBA8, kWidth, kHeight, {} };
        for (uint32_t i = 0; i < kWidth * kHeight; ++i) {
            const uint32_t x = i % kWidth, y = i / kWidth, alpha = format == Game::PixelFormat::DXT5 ? 3 * x : 255;
            const double wave = 100 * std::sin(x * 0.3 + y * 0.2);
            image.bytes.insert(image.bytes.end(), { uint8_t(128 + wave), uint8_t(128 - wave), uint8_t(y), uint8_t(alpha) });
        }
        Game::ByteWriter out;
        Game::EncodeDxt(image, format, out);
        const Bytes decoded = Game::ToRgba({ format, kWidth, kHeight, out.Release() }).bytes;
        double squares = 0;
        for (size_t i = 0; i < decoded.size(); ++i) {
            squares += std::pow(decoded[i] - image.bytes[i], 2);
            ASSERT_NEAR(decoded[i], image.bytes[i], i % 4 == 3 ? 1 : 30);
        }
        // Four levels over a block's range of about 100 leave an error of about 8 in two channels of four.
        EXPECT_LT(std::sqrt(squares / static_cast<double>(decoded.size())), 6);
    }
}

} // namespace Assimp::GameTest

#endif
