#include "Plugin/VectorDxt.h"

#include <gtest/gtest.h>

#include <random>

namespace Assimp::GameTest {

TEST(utVectorDxt, givesThePixelsOfThePortableDecoder) {
    const Game::BlockDecoder fastest = Plugin::FastestBlockDecoder();
    if (fastest == &Game::DecodeBlocksPortably) {
        GTEST_SKIP() << "this compiler or processor has no other decoder";
    }
    // With every pair of alpha ends and every first colour end. Each seventh block has equal colour ends.
    constexpr size_t kCount = 1 << 16, kRowSize = kCount * Game::kBlockRowSize;
    std::mt19937 random(3);
    for (const Game::PixelFormat format : { Game::PixelFormat::DXT1, Game::PixelFormat::DXT3, Game::PixelFormat::DXT5 }) {
        Game::Bytes blocks(kCount * Game::BlockSize(format)), expected(kRowSize * Game::kBlockSide), found(expected.size());
        std::generate(blocks.begin(), blocks.end(), [&] { return static_cast<uint8_t>(random()); });
        for (size_t i = 0; i < kCount; ++i) {
            uint8_t *block = &blocks[i * Game::BlockSize(format)], *colors = block + Game::BlockSize(format) - Game::kHalfBlockSize;
            for (uint8_t *end : { block, colors, i % 7 == 0 ? colors + 2 : colors }) {
                Game::Store(end, static_cast<uint16_t>(i));
            }
        }
        Game::DecodeBlocksPortably(format, blocks.data(), kCount, expected.data(), kRowSize);
        fastest(format, blocks.data(), kCount, found.data(), kRowSize);
        EXPECT_TRUE(found == expected) << static_cast<int>(format);
    }
}

} // namespace Assimp::GameTest
