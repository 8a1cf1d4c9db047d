#include "AssetLib/GameCommon/Metadata.h"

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

} // namespace Assimp::GameTest
