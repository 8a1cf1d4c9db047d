#include "AssetLib/Sims/Common/SkinColor.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/GameFormats/Sims.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

class utSkinColor : public testing::Test {
protected:
    std::optional<Sims::SkinColor> Chosen(const std::string &text) {
        importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS_SKIN_COLOR, text);
        return Sims::ChosenSkinColor(Game::ImportContext("a.package", io, importer));
    }

    const Sims::SkinColor skin{ 200, 100, 50 };
    DefaultIOSystem io;
    Importer importer;
};

TEST_F(utSkinColor, propertyIsHexadecimalOrNone) {
    EXPECT_EQ(Chosen("c86432"), skin);
    EXPECT_EQ(Chosen("#C86432"), skin);
    EXPECT_EQ(Chosen("None"), std::nullopt);
    for (const char *text : { "", "tan", "C8643", "C864321", "-86432" }) {
        EXPECT_THAT([&] { Chosen(text); }, testing::ThrowsMessage<DeadlyImportError>(testing::HasSubstr("RRGGBB"))) << text;
    }
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "dds");
    EXPECT_EQ(Chosen("C86432"), std::nullopt);
}

} // namespace Assimp::GameTest
