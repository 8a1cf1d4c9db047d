#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Import/Metadata.h"

#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;

TEST(utGameMetadata, carriesLongTextAndBytesThroughAssimp) {
    Metadata metadata;
    const std::string text = std::string(999, 'a') + "\xC3\xA9" + std::string(9500, 'b');
    metadata.SetText("T", text);
    metadata.SetBytes("B", Bytes{ 0x0F, 0xA0 });
    metadata.SetBool("F", true);
    const std::unique_ptr<aiMetadata> made(metadata.Make());
    made->Add("D", 7.0);
    made->Add("U", uint64_t(8));
    aiString digits;
    ASSERT_TRUE(made->Get("B", digits));
    EXPECT_STREQ(digits.C_Str(), "0FA0");
    const Metadata read(made.get());
    EXPECT_EQ(read.Text("T"), text);
    EXPECT_EQ(read.Binary("B"), (Bytes{ 0x0F, 0xA0 }));
    EXPECT_EQ(read.Integer("D"), 7);
    EXPECT_EQ(read.Integer("U"), 8);
    EXPECT_TRUE(read.IsTrue("F"));
    EXPECT_FALSE(read.Real("T") || read.Text("D") || read.Binary("T"));
}

TEST(utGameMetadata, overlaysWholeTexts) {
    Metadata first, second;
    first.SetText("T", std::string(3500, 'a'));
    first.SetReal("R", 1e20F);
    second.SetText("T", std::string(1500, 'b'));
    first.Overlay(second);
    EXPECT_EQ(first.Text("T"), std::string(1500, 'b'));
    EXPECT_TRUE(first.Real("R") && !first.Integer("R"));
}

TEST(utGameMetadata, joinsPiecesInAnyOrderUpToTheFirstGap) {
    aiMetadata stored;
    for (const char *key : { "T#10", "T#3", "T#12", "T#2", "T#9", "T#8", "T#7", "T#6", "T#5", "T#4", "T", "U#2" }) {
        stored.Add(key, aiString(std::string(key + 1) + ";"));
    }
    const Metadata read(&stored);
    EXPECT_EQ(read.Text("T"), ";#2;#3;#4;#5;#6;#7;#8;#9;#10;");
    EXPECT_FALSE(read.HasText("U"));
}

TEST(utGameMetadata, cutsBytesIntoPiecesOfAThousandDigits) {
    Metadata metadata;
    metadata.SetBytes("B", Bytes(501, 0xAB));
    const std::unique_ptr<aiMetadata> made(metadata.Make());
    aiString first, second;
    ASSERT_TRUE(made->Get("B", first) && made->Get("B#2", second));
    EXPECT_EQ(first.length, 1000U);
    EXPECT_STREQ(second.C_Str(), "AB");
}

TEST(utGameHexText, takesEveryByteAndEveryLength) {
    Bytes bytes;
    std::string digits;
    for (unsigned byte = 0; byte < 256; ++byte) {
        ASSERT_EQ(BytesToHex(bytes), digits);
        bytes.push_back(static_cast<uint8_t>(byte));
        digits += { "0123456789ABCDEF"[byte / 16], "0123456789ABCDEF"[byte % 16] };
        ASSERT_EQ(BytesFromHex(digits), bytes);
    }
    EXPECT_EQ(BytesFromHex("c0fFeE"), (Bytes{ 0xC0, 0xFF, 0xEE }));
}

TEST(utGameHexText, refusesWhatIsNotPairsOfDigits) {
    EXPECT_FALSE(BytesFromHex("ABC"));
    for (size_t place = 0; place < 70; ++place) {
        for (const char bad : { '/', ':', '@', 'G', '`', 'g', '\xB0' }) {
            ASSERT_FALSE(BytesFromHex(std::string(70, '7').replace(place, 1, 1, bad))) << place << bad;
        }
    }
}

} // namespace Assimp::GameTest
