#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/MaterialFixture.h"

namespace Assimp::GameTest {

using testing::HasSubstr;

class utSourceMaterialLoader : public MaterialFixture {
protected:
    const aiMaterial &LoadText(std::string_view vmt) {
        files["g/materials/m/a.vmt"] = ToBytes(vmt);
        return Load({ "a" });
    }

    void SetUp() override { files["g/materials/t/dot.vtf"] = MakeVtf({ 10, 20, 30, 40 }, { 2, 0, 1, 1, 1, 4 }); }
};

TEST_F(utSourceMaterialLoader, loadsEachMaterialAndTextureOnce) {
    files["g/materials/m/a.vmt"] = ToBytes("s { $basetexture T\\Dot.tga $bumpmap \"/t//dot\" }");
    files["g/materials/a.vmt"] = ToBytes("s { $basetexture wrong }");
    files["g/materials/b.vmt"] = ToBytes("s { $basetexture t/dot }");
    const aiMaterial &a = Load({ "A", "a", "b.001" }, { "none/", "M\\" });
    ASSERT_EQ(loaded->mNumMaterials, 2U);
    ASSERT_EQ(loaded->mNumTextures, 2U);
    EXPECT_EQ(SlotOf(a, aiTextureType_DIFFUSE) + SlotOf(a, aiTextureType_NORMALS) + SlotOf(*loaded->mMaterials[1], aiTextureType_DIFFUSE),
            "*0*1*0");
    EXPECT_EQ(LoadedImage(0).bytes, Bytes({ 10, 20, 30, 255 }));
    EXPECT_EQ(LoadedImage(1).bytes, Bytes({ 10, 235, 30, 40 }));
    int modeU = -1, modeV = -1;
    loaded->mMaterials[1]->Get(AI_MATKEY_MAPPINGMODE_U_DIFFUSE(0), modeU);
    loaded->mMaterials[1]->Get(AI_MATKEY_MAPPINGMODE_V_DIFFUSE(0), modeV);
    EXPECT_EQ(std::pair(modeU, modeV), std::pair(int(aiTextureMapMode_Clamp), -1));
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utSourceMaterialLoader, mapsTransparencyAndTint) {
    EXPECT_EQ(Game::SurfaceOf(LoadText("s { $translucent 0 }")).alpha, Game::AlphaMode::Opaque);
    EXPECT_EQ(Game::SurfaceOf(LoadText("s { $translucent 1 }")).alpha, Game::AlphaMode::Blended);
    EXPECT_EQ(Game::SurfaceOf(LoadText("s { $alpha .5 }")).alpha, Game::AlphaMode::Blended);
    EXPECT_EQ(Game::SurfaceOf(LoadText("s { $additive 1 }")).alpha, Game::AlphaMode::Additive);
    EXPECT_EQ(Game::SurfaceOf(LoadText("s { $alphatest 1 $alphatestreference .25 }")).cutoff, 0.25F);
    EXPECT_TRUE(Game::SurfaceOf(LoadText("s { $nocull 1 }")).isTwoSided);
    aiColor3D tint;
    LoadText("s { $color 0.5 $color2 \"[1 .5 3]\" }").Get(AI_MATKEY_COLOR_DIFFUSE, tint);
    EXPECT_EQ(tint, aiColor3D(0.5, 0.25, 1));
    LoadText("s { $color2 0 $blendtintbybasealpha 1 }").Get(AI_MATKEY_COLOR_DIFFUSE, tint);
    EXPECT_EQ(tint, aiColor3D(1, 1, 1));
}

TEST_F(utSourceMaterialLoader, appliesNestedPatches) {
    files["g/materials/base.vmt"] = ToBytes("s { $basetexture old $translucent 1 }");
    files["g/materials/mid.vmt"] = ToBytes("patch { include materials/base.vmt insert { $nocull 1 $basetexture mid } }");
    const aiMaterial &material = LoadText("Patch { include \"materials\\MID.vmt\" replace { $basetexture t/dot } }");
    EXPECT_EQ(SlotOf(material, aiTextureType_DIFFUSE), "*0");
    EXPECT_EQ(Game::SurfaceOf(material).alpha, Game::AlphaMode::Blended);
    EXPECT_TRUE(Game::SurfaceOf(material).isTwoSided);
    EXPECT_EQ(SlotOf(LoadText("patch { include materials/m/a.vmt insert { $basetexture t/dot } }"), aiTextureType_DIFFUSE), "*0");
    LoadText("patch { include gone }");
    EXPECT_EQ(warnings.Count(), 2U);
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("is in a loop"), HasSubstr("\"gone\" was not found")));
}

TEST_F(utSourceMaterialLoader, readsAnyEncodingAndLineEnd) {
    const std::string text = "// caf\xE9\rs\r{\r\t$basetexture\tt/dot\r}";
    std::string utf16 = "\xFF\xFE";
    for (const char c : text) {
        utf16.append({ c, '\0' });
    }
    for (const std::string &variant : { text, utf16, std::string("\xEF\xBB\xBFs\r\n{\r\n$basetexture t/dot\r\n}\r\n") }) {
        EXPECT_EQ(SlotOf(LoadText(variant), aiTextureType_DIFFUSE), "*0");
    }
}

TEST_F(utSourceMaterialLoader, warnsOnceOfEachMissingFile) {
    files["secret.vtf"] = files["g/secret.vtf"] = files["g/materials/t/dot.vtf"];
    files["g/materials/m/empty.vmt"] = {};
    files["g/materials/m/a.vmt"] = files["g/materials/m/b.vmt"] = ToBytes("s { $basetexture t/gone $bumpmap ../../secret }");
    EXPECT_EQ(SlotOf(Load({ "a", "b", "c", "C", "empty" }), aiTextureType_DIFFUSE), "t/gone");
    EXPECT_EQ(loaded->mNumTextures, 0U);
    EXPECT_EQ(warnings.Count(), 3U) << warnings.Text();
}

TEST_F(utSourceMaterialLoader, givesBlocksWithTheirMipsOrOnlyNames) {
    files["g/materials/t/dot.vtf"] = MakeVtf(Bytes(24, 1), { 2, 13, 4, 3 });
    settings.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "dds");
    LoadText("s { $basetexture t/dot }");
    EXPECT_EQ(LoadedImage(0).bytes, Bytes(24, 1));
    settings.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
    EXPECT_EQ(SlotOf(LoadText("s { $basetexture t/gone }"), aiTextureType_DIFFUSE), "t/gone");
    EXPECT_EQ(warnings.Text(), "");
}

} // namespace Assimp::GameTest
