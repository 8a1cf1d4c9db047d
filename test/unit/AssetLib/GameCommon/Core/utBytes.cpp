#include "AssetLib/GameCommon/Core/Bytes.h"

#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(utGameBytes, writesLittleEndian) {
    ByteWriter writer;
    writer.U16(0x0102);
    writer.VarInt(300);
    writer.FixedString("abc", 2);
    writer.Align(4);
    writer.F32(1);
    writer.Patch<uint8_t>(0, 9);
    EXPECT_EQ(writer.Release(), (Bytes{ 9, 1, 0xAC, 2, 'a', 'b', 0, 0, 0, 0, 0x80, 0x3F }));
}

TEST(utGameBytes, readsWithinBoundsOnly) {
    const Bytes bytes{ 0xAC, 2, 'a', 0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF };
    ByteReader reader(bytes, "f");
    EXPECT_EQ(reader.VarInt(), 300U);
    EXPECT_EQ(reader.CString(), "a");
    const auto fails = [](const char *message) { return ThrowsMessage<DeadlyImportError>(HasSubstr(message)); };
    EXPECT_THAT([&] { ByteReader(reader).VarInt(); }, fails("more than 32 bits"));
    EXPECT_THAT([&] { ByteReader(reader).CString(); }, fails("has no end"));
    EXPECT_THAT([&] { ByteReader(reader).Count(8, "things"); },
            fails("f: cut off or damaged: 4294967295 things of 8 bytes should stand at offset 8"));
    EXPECT_THAT([&] { reader.Take(uint64_t(1) << 62, 4, "things"); }, fails("the data ends at 9"));
    EXPECT_THAT([&] { reader.At(-1, "table"); }, fails("the offset of the table is -1"));
}

TEST(utGameBytes, keepsMessagesShortAndPrintable) {
    EXPECT_THAT([] { Fail("f", "\x1B[2J", std::string(5000, 'x'), " the cause"); },
            ThrowsMessage<DeadlyImportError>(
                    testing::AllOf(testing::StartsWith("f: ?[2J"), testing::EndsWith("x the cause"), HasSubstr("x...x"))));
}

} // namespace Assimp::GameTest
