#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/Export/SourceMaterialExport.h"
#include "AssetLib/Source/MaterialFixture.h"

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Key;

class utSourceMaterialWriter : public MaterialFixture {
protected:
    void SetUp() override {
        scene.mMaterials = new aiMaterial *[2] { new aiMaterial, new aiMaterial };
        scene.mNumMaterials = 2;
        scene.mTextures = new aiTexture *[4];
    }

    void SetSlot(unsigned material, aiTextureType slot, const std::string &path) {
        const aiString text(path);
        scene.mMaterials[material]->AddProperty(&text, AI_MATKEY_TEXTURE(slot, 0));
    }

    /// A file, or with `isTexel` one pixel.
    void Embed(unsigned material, aiTextureType slot, const Bytes &bytes, bool isTexel = false) {
        SetSlot(material, slot, Game::Concat("*", scene.mNumTextures));
        aiTexture &texture = *(scene.mTextures[scene.mNumTextures++] = new aiTexture);
        texture.pcData = new aiTexel[bytes.size()];
        texture.mWidth = isTexel ? 1 : static_cast<unsigned>(bytes.size());
        texture.mHeight = isTexel;
        std::copy(bytes.begin(), bytes.end(), reinterpret_cast<uint8_t *>(texture.pcData));
    }

    static Game::Pixels Dot(const Bytes &rgba) { return { Game::PixelFormat::RGBA8, 1, 1, rgba }; }

    void Write(const std::vector<Source::MaterialToWrite> &materials, const std::string &path = "g/models/sub/x.mdl") {
        Game::ExportContext context{ path, io, scene, properties, Game::Budget(), Game::OutputFiles(io) };
        Source::WriteMaterials(context, { "M/", "other/" }, materials);
        context.output.Commit();
        context.report.Publish(nullptr);
    }

    Bytes FirstPixelOf(const std::string &path) {
        const Bytes rgba = Game::ToRgba(Parse(files[path]).pixels).bytes;
        return { rgba.begin(), rgba.begin() + 4 };
    }

    const Bytes red{ 255, 0, 0, 255 }, tuned = ToBytes("s { $basetexture t/dot $phong 1 }");
    aiScene scene;
    ExportProperties properties;
};

TEST_F(utSourceMaterialWriter, writesWhereTheGameLooks) {
    Embed(0, aiTextureType_DIFFUSE, Game::WritePng(Dot(red)));
    Embed(0, aiTextureType_NORMALS, { 255, 0, 0, 255 }, true);
    SetSlot(1, aiTextureType_BASE_COLOR, "*0");
    Game::SetSurface(*scene.mMaterials[0], { Game::AlphaMode::CutOut, 0.25F, true });
    Write({ { 0, "Skin" }, { 1, "b" }, { 7, "plain" }, { 7, "stock", true } });
    EXPECT_THAT(files, ElementsAre(Key("g/materials/m/b.vmt"), Key("g/materials/m/plain.vmt"), Key("g/materials/m/skin.vmt"),
                               Key("g/materials/m/skin.vtf"), Key("g/materials/m/skin_normal.vtf")));
    EXPECT_EQ(ToText(files["g/materials/m/skin.vmt"]),
            "\"VertexLitGeneric\"\n{\n\t\"$basetexture\" \"M/Skin\"\n\t\"$bumpmap\" \"M/Skin_normal\"\n\t\"$alphatest\" \"1\"\n"
            "\t\"$alphatestreference\" \"0.25\"\n\t\"$nocull\" \"1\"\n\t\"$model\" \"1\"\n}\n");
    EXPECT_THAT(ToText(files["g/materials/m/b.vmt"]), HasSubstr("\"M/Skin\""));
    EXPECT_EQ(FirstPixelOf("g/materials/m/skin.vtf"), red);
    EXPECT_EQ(FirstPixelOf("g/materials/m/skin_normal.vtf"), Bytes({ 0, 255, 255, 255 }));
    EXPECT_EQ(warnings.Text(), "");

    const Files first = files;
    Write({ { 0, "Skin" }, { 1, "b" } });
    EXPECT_EQ(files, first);
    EXPECT_EQ(warnings.Count(), 1U);
    Write({ { 1, "b" } }, "out/x.mdl");
    EXPECT_EQ(files.count("out/materials/m/b.vtf"), 1U);
}

TEST_F(utSourceMaterialWriter, leavesTheGreenOfADds) {
    Embed(0, aiTextureType_NORMALS, Game::WriteDds(Dot(red)));
    Write({ { 0, "a" } });
    EXPECT_EQ(FirstPixelOf("g/materials/m/a_normal.vtf"), red);
}

TEST_F(utSourceMaterialWriter, statesColourAndOpacity) {
    const aiColor3D color(0.5, 2, 0);
    const float opacity = 0.5F;
    for (aiMaterial *material : { scene.mMaterials[0], scene.mMaterials[1] }) {
        material->AddProperty(&color, 1, AI_MATKEY_COLOR_DIFFUSE);
        material->AddProperty(&opacity, 1, AI_MATKEY_OPACITY);
    }
    Embed(1, aiTextureType_DIFFUSE, red, true);
    Write({ { 0, "a" }, { 1, "b" } });
    EXPECT_THAT(
            ToText(files["g/materials/m/a.vmt"]), HasSubstr("\"$color2\" \"[0.5 1 0]\"\n\t\"$translucent\" \"1\"\n\t\"$alpha\" \"0.5\""));
    EXPECT_THAT(ToText(files["g/materials/m/b.vmt"]), testing::Not(HasSubstr("$color2")));
}

TEST_F(utSourceMaterialWriter, keepsNamesInTheTreeAndInTheirQuotes) {
    EXPECT_EQ(Source::ToMaterialName("Material.001"), "Material_001");
    EXPECT_EQ(Source::ToMaterialName(""), "default");
    EXPECT_EQ(Source::ToMaterialFolder("\\models\\a//b/../c"), "models/a/c/");
    EXPECT_EQ(Source::ToMaterialFolder(""), "");
    SetSlot(0, aiTextureType_DIFFUSE, "../x\"\n$y \"z");
    Write({ { 0, "../../../c:\\e\"vil" } });
    ASSERT_THAT(files, ElementsAre(Key("g/materials/m/_.._/_.._/_.._/c_/e_vil.vmt")));
    EXPECT_THAT(ToText(files.begin()->second), HasSubstr("\"$basetexture\" \"M/x__$y _z\"\n"));
}

TEST_F(utSourceMaterialWriter, warnsOfImagesThatItCannotWrite) {
    SetSlot(0, aiTextureType_DIFFUSE, "stock/wood");
    SetSlot(0, aiTextureType_SPECULAR, "shine.png");
    Embed(1, aiTextureType_DIFFUSE, ToBytes("no image"));
    Write({ { 0, "a" }, { 1, "b" } });
    EXPECT_THAT(ToText(files["g/materials/m/a.vmt"]), HasSubstr("\"stock/wood\""));
    EXPECT_EQ(files.size(), 2U);
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("does not embed"), HasSubstr("only the base"), HasSubstr("goes without it")));
}

TEST_F(utSourceMaterialWriter, readsLinkedImagesFromBesideTheScene) {
    files = { { "g/materials/m/a.vmt", tuned }, { "g/materials/t/dot.vtf", MakeVtf({ 1, 2, 3, 255 }) },
        { "work/tex/paint.png", Game::WritePng(Dot(red)) }, { "private.png", Game::WritePng(Dot(red)) } };
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_SCENE_PATH, "work/edited.fbx");
    SetSlot(0, aiTextureType_DIFFUSE, "C:\\Users\\me\\tex\\paint.png");
    SetSlot(1, aiTextureType_DIFFUSE, "tex/paint.png");
    SetSlot(1, aiTextureType_NORMALS, "../private.png");
    Write({ { 0, "a" }, { 1, "b" } });
    EXPECT_EQ(FirstPixelOf("g/materials/t/dot.vtf"), red);
    EXPECT_EQ(FirstPixelOf("g/materials/m/b.vtf"), red);
    EXPECT_EQ(files.count("g/materials/m/b_normal.vtf"), 0U);
    EXPECT_THAT(warnings.Text(), HasSubstr("does not embed the image \"../private.png\""));
}

TEST_F(utSourceMaterialWriter, tellsOfABrokenLinkAndNamesNoFolderOfTheUsers) {
    files = { { "g/materials/m/a.vmt", tuned }, { "g/materials/t/dot.vtf", MakeVtf(red) } };
    SetSlot(0, aiTextureType_DIFFUSE, "edited.fbm/dot.png");
    Write({ { 0, "a" } });
    EXPECT_THAT(warnings.Text(), HasSubstr("[loss: image-not-found]"));
    for (const char *path : { "/home/me/wood", "C:\\Users\\me\\wood", "../me/wood", "/home/me/wood.png" }) {
        SetSlot(1, aiTextureType_DIFFUSE, path);
        files.clear();
        Write({ { 1, "b" } });
        EXPECT_THAT(ToText(files["g/materials/m/b.vmt"]), HasSubstr("\"M/wood\"")) << path;
    }
}

TEST_F(utSourceMaterialWriter, sparesTheTextureOfAnotherMaterial) {
    files["g/materials/m/a.vtf"] = ToBytes("theirs");
    Embed(0, aiTextureType_DIFFUSE, red, true);
    Write({ { 0, "a" } });
    EXPECT_EQ(ToText(files["g/materials/m/a.vtf"]), "theirs");
    EXPECT_THAT(ToText(files["g/materials/m/a.vmt"]), HasSubstr("\"M/a_2\""));
    EXPECT_EQ(files.count("g/materials/m/a_2.vtf"), 1U);
}

TEST_F(utSourceMaterialWriter, keepsAnOldVmtAndChangesOnlyEditedImages) {
    const Files old = files = { { "g/materials/other/a.vmt", tuned }, { "g/materials/t/dot.vtf", MakeVtf({ 1, 2, 3, 40 }) } };
    Embed(0, aiTextureType_DIFFUSE, Game::WritePng(Dot({ 1, 2, 3, 255 })));
    Embed(0, aiTextureType_NORMALS, red, true);
    Write({ { 0, "a" } });
    EXPECT_EQ(files, old);
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("made anew): a.vmt"), HasSubstr("no $bumpmap")));
    Embed(0, aiTextureType_DIFFUSE, Game::WritePng(Dot(red)));
    Write({ { 0, "a" } });
    EXPECT_EQ(files["g/materials/other/a.vmt"], tuned);
    EXPECT_EQ(FirstPixelOf("g/materials/t/dot.vtf"), Bytes({ 255, 0, 0, 40 }));
    EXPECT_THAT(warnings.Text(), HasSubstr("dot.vtf: it is replaced"));
}

TEST_F(utSourceMaterialWriter, replacesNoAnimationAndHidesNoStockTexture) {
    files = { { "g/materials/m/a.vmt", tuned }, { "g/materials/m/b.vmt", ToBytes("s { $basetexture stock }") },
        { "g/materials/t/dot.vtf", MakeVtf(Bytes(8), { 2, 0, 1, 1, 2 }) } };
    const Files old = files;
    Embed(0, aiTextureType_DIFFUSE, red, true);
    SetSlot(1, aiTextureType_DIFFUSE, "*0");
    Write({ { 0, "a" }, { 1, "b" } });
    EXPECT_EQ(files, old);
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("animation of 2 frames"), HasSubstr("the game's own")));
}

TEST_F(utSourceMaterialWriter, warnsIfTwoImagesAreMeantForOneTexture) {
    files = { { "g/materials/m/a.vmt", tuned }, { "g/materials/m/b.vmt", tuned }, { "g/materials/t/dot.vtf", MakeVtf(red) } };
    Embed(0, aiTextureType_DIFFUSE, Game::WritePng(Dot(red)));
    Embed(1, aiTextureType_DIFFUSE, red, true);
    Write({ { 0, "a" }, { 1, "b" } });
    EXPECT_EQ(files["g/materials/t/dot.vtf"], MakeVtf(red));
    EXPECT_THAT(warnings.Text(), HasSubstr("two images"));
}

TEST_F(utSourceMaterialWriter, bringsTheTemplatesMaterialsAlong) {
    files = { { "t/materials/m/a.vmt", tuned }, { "t/materials/t/dot.vtf", MakeVtf(red) } };
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "t/models/x.mdl");
    Embed(0, aiTextureType_DIFFUSE, Game::WritePng(Dot(red)));
    Write({ { 0, "a" } });
    EXPECT_EQ(files["g/materials/m/a.vmt"], tuned);
    EXPECT_EQ(files["g/materials/t/dot.vtf"], MakeVtf(red));
    Embed(0, aiTextureType_DIFFUSE, red, true);
    Write({ { 0, "a" } }, "h/x.mdl");
    EXPECT_EQ(FirstPixelOf("h/materials/t/dot.vtf"), Bytes({ 0, 0, 255, 255 }));
    EXPECT_EQ(files["t/materials/t/dot.vtf"], MakeVtf(red));
}

TEST_F(utSourceMaterialWriter, saysWhenItCannotFindTheTemplatesMaterial) {
    files = { { "game.gma", ToBytes("GMAD") } };
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "t/models/x.mdl");
    properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, "game.gma");
    Embed(0, aiTextureType_DIFFUSE, Game::WritePng(Dot(red)));
    Embed(1, aiTextureType_DIFFUSE, Game::WritePng(Dot(red)));
    Write({ { 0, "borrowed", true }, { 1, "added" } });
    EXPECT_EQ(files.count("g/materials/m/borrowed.vmt"), 1U);
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("material \"borrowed\" was not found"), HasSubstr("[loss: vmt-made-anew]"),
                                         HasSubstr("[note: archive-not-searched]"), testing::Not(HasSubstr("added"))));
}

} // namespace Assimp::GameTest

#endif
