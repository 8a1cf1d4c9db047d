#include "Plugin/FastDeflate.h"

#include <gtest/gtest.h>
#include <zlib.h>

#include <set>

namespace Assimp::GameTest {

namespace {

Game::Bytes Deflated(Game::Deflater deflater, const Game::Bytes &data, size_t pieceSize) {
    // As in the PNG encoder, each piece takes the place of the one before.
    Game::Bytes packed, piece(pieceSize);
    size_t done = 0;
    const auto next = [&] {
        const size_t size = std::min(pieceSize, data.size() - done);
        std::copy_n(data.data() + std::exchange(done, done + size), size, piece.data());
        return Game::ByteView(piece.data(), size);
    };
    deflater(next, [&](Game::ByteView made) { packed.insert(packed.end(), made.begin(), made.end()); });
    return packed;
}

Game::Bytes Speckles(size_t size, unsigned values) {
    Game::Bytes bytes(size);
    uint32_t state = 1;
    std::generate(bytes.begin(), bytes.end(), [&] {
        return static_cast<uint8_t>(((state = state * 1664525 + 1013904223) >> 24) % values);
    });
    return bytes;
}

} // namespace

TEST(utFastDeflate, givesWhatZlibUnpacks) {
    for (const Game::Deflater deflater : { &Plugin::DeflateQuickly, &Game::DeflateWithZlib }) {
        for (const Game::Bytes &data : { Speckles(1, 2), Speckles(2, 2), Speckles(70000, 1), Speckles(300000, 256), Speckles(600000, 3) }) {
            for (const size_t pieceSize : { 999, 1 << 18, 1 << 20 }) {
                const Game::Bytes packed = Deflated(deflater, data, pieceSize);
                Game::Bytes unpacked(data.size());
                auto size = static_cast<uLongf>(unpacked.size());
                EXPECT_EQ(uncompress(unpacked.data(), &size, packed.data(), static_cast<uLong>(packed.size())), Z_OK);
                EXPECT_TRUE(size == data.size() && unpacked == data) << data.size() << " in pieces of " << pieceSize;
            }
        }
    }
}

TEST(utFastDeflate, givesTheSameBytesWhereverItsMemoryLies) {
    const Game::Bytes data = Speckles(30000, 16);
    std::vector<Game::RawBytes> taken;
    std::set<Game::Bytes> results;
    for (int turn = 0; turn < 500; ++turn) {
        taken.emplace_back(70000);
        results.insert(Deflated(&Plugin::DeflateQuickly, data, 20000));
    }
    EXPECT_EQ(results.size(), 1U);
}

} // namespace Assimp::GameTest
