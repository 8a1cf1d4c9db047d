#include "AssetLib/Source/Format/Vmt.h"

#include <assimp/Exceptional.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::Pair;

TEST(utSourceVmt, readsQuotedAndBareTokens) {
    const Source::Vmt vmt = Source::ParseVmt(R"(// a comment
        "VertexLitGeneric"{ $BaseTexture models\a/b // another
        Proxies { Sine { $nocull 1 } } "$color" "{ 255 0 51 }" $color2 [ 1 .5 0 ] $basetexture late }
        $after 1)",
            "x");
    EXPECT_EQ(vmt.shader, "vertexlitgeneric");
    EXPECT_EQ(vmt.values.size(), 3U);
    EXPECT_EQ(vmt.Text("$basetexture"), "models\\a/b");
    EXPECT_EQ(vmt.Color("$color"), (Game::Float3{ 1, 0, 0.2F }));
    EXPECT_EQ(vmt.Color("$color2"), (Game::Float3{ 1, 0.5F, 0 }));
    EXPECT_EQ(vmt.Color("$basetexture"), std::nullopt);
}

TEST(utSourceVmt, keepsWhatHoldsOnAPc) {
    EXPECT_THAT(
            Source::ParseVmt("s { a 1 [$X360] a 2 [!$X360 && !$PS3] b 3 [$X360||$WIN32] c [$X360] { d 4 } e 5 [!$WIN32] }", "x").values,
            ElementsAre(Pair("a", "2"), Pair("b", "3")));
}

TEST(utSourceVmt, toleratesMissingBraces) {
    EXPECT_THAT(Source::ParseVmt("s a 1 { x y } b", "x").values, ElementsAre(Pair("a", "1")));
    EXPECT_THAT(Source::ParseVmt("s { a 1" + std::string(100000, '{'), "x").values, ElementsAre(Pair("a", "1")));
    EXPECT_THROW(Source::ParseVmt("// nothing", "x"), DeadlyImportError);
}

} // namespace Assimp::GameTest
