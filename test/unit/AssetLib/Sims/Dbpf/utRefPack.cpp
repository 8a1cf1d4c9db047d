#include "AssetLib/Sims/Dbpf/Container.h"
#include "Support/MemoryFiles.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <random>

namespace Assimp::GameTest {

class utSimsRefPack : public testing::Test {
protected:
    static std::string Decode(const Bytes &stream, size_t most = SIZE_MAX, double limitScale = 1) {
        Game::Budget budget(limitScale);
        return ToText(Sims::DecodeRefPack({ stream, "x" }, most, budget));
    }

    static void ExpectRefusal(const Bytes &stream, const char *cause, double limitScale = 1) {
        EXPECT_THAT([&] { Decode(stream, SIZE_MAX, limitScale); }, testing::ThrowsMessage<DeadlyImportError>(testing::HasSubstr(cause)));
    }
};

TEST_F(utSimsRefPack, runsEveryCommand) {
    const Bytes stream{ 0x10, 0xFB, 0, 0, 25,
        0xE0, 'a', 'b', 'c', 'd',
        0x05, 1, 'e', // 4 from 2 back
        0x81, 0x40, 9, 'f', // 5 from 10 back
        0xC1, 0, 0, 1, 'g', // 6 from 1 back
        0xFF, 'x', 'y', 'z' };
    const std::string text = "abcdededefabcdegggggggxyz";
    EXPECT_EQ(Decode(stream), text);
    for (size_t most = 0; most < text.size(); ++most) {
        EXPECT_EQ(Decode(stream, most), text.substr(0, most));
    }
}

TEST_F(utSimsRefPack, stopsBeforeARunWhoseSourceIsCutOff) {
    EXPECT_EQ(Decode({ 0x10, 0xFB, 0, 0, 6, 0x03, 2, 'a', 'b', 'c' }, 1), "a");
}

TEST_F(utSimsRefPack, reachesFarBack) {
    Bytes stream{ 0x10, 0xFB, 0x01, 0x01, 0x0C, 0xE0, 'a', 'b', 'c', '.' };
    for (int i = 0; i < 64; ++i) {
        stream.insert(stream.end(), { 0xCC, 0, 0, 0xFF }); // 1028 dots
    }
    stream.insert(stream.end(), { 0xD0, 0x01, 0x03, 3 }); // 8 from 65796 back
    EXPECT_EQ(Decode(stream), "abc" + std::string(64 * 1028 + 1, '.') + "abc.....");
}

TEST_F(utSimsRefPack, writesTheShortestCommand) {
    EXPECT_EQ(Sims::StoreResource(ToBytes("abcabcabcabc!"), Sims::Generation::Sims3, Sims::Compression::RefPack).bytes,
            Bytes({ 0x10, 0xFB, 0, 0, 13, 6 << 2 | 3, 2, 'a', 'b', 'c', 0xFD, '!' }));
    EXPECT_EQ(Sims::StoreResource(Bytes(21, 'a'), Sims::Generation::Sims2, Sims::Compression::RefPack).bytes,
            Bytes({ 14, 0, 0, 0, 0x10, 0xFB, 0, 0, 21, 0x80 | 16, 1 << 6, 0, 'a', 0xFC }));
}

TEST_F(utSimsRefPack, writesRunsOfEveryLengthAndDistance) {
    std::mt19937 random(1);
    std::string text(140000, 0);
    std::generate(text.begin(), text.end(), [&] { return static_cast<char>(random()); });
    for (const size_t back : { 1024, 1025, 16384, 16385, 65537, 131071, 131072, 131073 }) {
        for (const size_t run : { 3, 4, 5, 10, 11, 67, 68, 1028, 1029 }) {
            text += text.substr(text.size() - back, run) + static_cast<char>(random());
        }
    }
    const Bytes packed = Sims::StoreResource(ToBytes(text), Sims::Generation::Sims3, Sims::Compression::RefPack).bytes;
    EXPECT_LT(packed.size(), text.size() - 8000);
    EXPECT_TRUE(Decode(packed) == text);
}

TEST_F(utSimsRefPack, readsEveryHeader) {
    EXPECT_EQ(Decode({ 0x90, 0xFB, 0, 0, 0, 1, 0xFD, 'a' }), "a");
    EXPECT_EQ(Decode({ 0x11, 0xFB, 0, 0, 10, 0, 0, 1, 0xFD, 'a' }), "a");
}

TEST_F(utSimsRefPack, refusesDamage) {
    ExpectRefusal({ 0x10, 0xFA, 0, 0, 1 }, "is not");
    ExpectRefusal({ 0x10, 0xFB, 0, 0, 4, 0x01, 1, 'a' }, "damaged");
    ExpectRefusal({ 0x10, 0xFB, 0, 0, 1, 0xFE, 'a', 'b' }, "damaged");
    ExpectRefusal({ 0x10, 0xFB, 0, 0, 2, 0xFD, 'a', 0xFD, 'b' }, "ends after 1 of 2");
    ExpectRefusal({ 0x90, 0xFB, 0xFF, 0, 0, 0, 0xFC }, "cannot hold 4278190080");
    ExpectRefusal({ 0x10, 0xFB, 0, 0, 1, 0xFD, 'a' }, "MiB of memory", 1e-6);
}

} // namespace Assimp::GameTest
