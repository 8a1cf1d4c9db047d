#ifndef ASSIMP_BUILD_NO_GAME_IMAGES

#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/HandMadeModel.h"
#include "AssetLib/Source/MaterialFixture.h"

namespace Assimp::GameTest {

using testing::HasSubstr;
using testing::Not;

namespace {

constexpr const char *kBaseVtf = "game/materials/base.vtf";

/// Of 8 x 8 pixels.
Bytes VtfOfHalves(const Game::Byte4 &left, const Game::Byte4 &right) {
    Bytes pixels;
    for (size_t i = 0; i < 64; ++i) {
        const Game::Byte4 &pixel = i % 8 < 4 ? left : right;
        pixels.insert(pixels.end(), pixel.begin(), pixel.end());
    }
    return MakeVtf(pixels, { 2, 0, 8 });
}

class utSourceLooks : public HandMadeTest {
protected:
    void SetUp() override { files[kBaseVtf] = VtfOfHalves({ 200, 100, 50, 255 }, { 200, 100, 50, 0 }); }

    void Show(const std::string &keys, const std::string &shader = "VertexLitGeneric") {
        files["game/materials/wood.vmt"] = ToBytes(shader + " { $basetexture base " + keys + " }");
        importer.SetPropertyBool("IMPORT_SOURCE_MASKS", drawsMasks);
        scene = &Load();
    }

    /** Makes the body a square of side 2 about (2, 0, 2), which faces +Z, with an eyeball on "arm" whose up is +Y.
     *  Its UVs are turned a quarter against the iris: U follows +Y and V follows +X.
     *  The iris is 1 wide. Its top left quarter is red, its top right green, and the rest blue; its rim is clear. */
    void MakeEye(float squint = 0) {
        const std::array<Game::Float2, 4> corners{ { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } } };
        for (size_t v = 0; v < corners.size(); ++v) {
            const auto [x, y] = corners[v];
            model.vvd.Put(HandMadeModel::kVertices + 48 * v + 16, 1 + 2 * x, 2 * y - 1, 2.F, 0.F, 0.F, 1.F, y, x);
        }
        model.mdl.Put(model.bodyMesh + 24, 1, 0);
        eyeball = model.mdl.Table(model.bodyModel, 100, 1, 172);
        model.mdl.Put(eyeball + 4, 1, 0.F, 0.F, 0.F, squint, 1.F, 0.F, 1.F, 0.F, 0.F, 0.F, 1.F, 0, 0, 1.F);
        Bytes iris;
        for (size_t i = 0; i < 64; ++i) {
            const size_t x = i % 8, y = i / 8;
            for (const bool isOn : { x < 4 && y < 4, x >= 4 && y < 4, y >= 4, x % 7 != 0 && y % 7 != 0 }) {
                iris.push_back(isOn ? 255 : 0);
            }
        }
        files["game/materials/iris.vtf"] = MakeVtf(iris, { 2, 0, 8 });
    }

    const aiMaterial &Material() const { return *scene->mMaterials[scene->mMeshes[0]->mMaterialIndex]; }

    const aiTexture *Texture(aiTextureType slot) const {
        aiString path;
        return Material().GetTexture(slot, 0, &path) == aiReturn_SUCCESS ? scene->GetEmbeddedTexture(path.C_Str()) : nullptr;
    }

    Game::Pixels Image(aiTextureType slot) const {
        if (Texture(slot) == nullptr) {
            throw std::runtime_error("the slot has no image");
        }
        return Game::ToRgba(Game::ReadTexture(*Texture(slot), "image", Game::Budget()));
    }

    static Bytes PixelOf(const Game::Pixels &rgba, double u, double v) {
        const uint8_t *pixel = &rgba.bytes[(static_cast<size_t>(v * rgba.height) * rgba.width + static_cast<size_t>(u * rgba.width)) * 4];
        return { pixel, pixel + 4 };
    }

    /// The left half's colour, then the right half's.
    std::pair<Bytes, Bytes> Halves(aiTextureType slot) const { return { PixelOf(Image(slot), 0, 0.9), PixelOf(Image(slot), 0.9, 0.9) }; }
    static std::pair<Bytes, Bytes> Pair(const Bytes &left, const Bytes &right) { return { left, right }; }

    float Number(const char *key, unsigned type, unsigned index) const {
        float number = -1;
        Material().Get(key, type, index, number);
        return number;
    }

    const Bytes black{ 0, 0, 0, 255 }, brown{ 200, 100, 50, 255 };
    const aiScene *scene = nullptr;
    size_t eyeball = 0;
    bool drawsMasks = true;
    Warnings warnings;
};

} // namespace

TEST_F(utSourceLooks, AMaskIsNoOpacity) {
    Show("");
    EXPECT_EQ(Halves(aiTextureType_DIFFUSE), Pair(brown, brown));
    Show("$translucent 1");
    EXPECT_EQ(Halves(aiTextureType_DIFFUSE), Pair(brown, { 200, 100, 50, 0 }));
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "dds");
    Show("");
    EXPECT_EQ(Halves(aiTextureType_DIFFUSE), Pair(brown, { 200, 100, 50, 0 }));
}

TEST_F(utSourceLooks, TheAlphaSaysWhereATintGoes) {
    Show("$blendtintbybasealpha 1 $color2 \"[.5 1 0]\"");
    EXPECT_EQ(Halves(aiTextureType_DIFFUSE), Pair({ 100, 100, 0, 255 }, brown));
}

TEST_F(utSourceLooks, SelfIlluminationIsEmission) {
    Show("$selfillum 1");
    EXPECT_EQ(Halves(aiTextureType_EMISSIVE), Pair(brown, black));
    files["game/materials/mask.vtf"] = VtfOfHalves({ 0, 0, 0, 255 }, { 255, 255, 0, 0 });
    Show("$selfillum 1 $selfillummask mask $selfillumtint \"[.5 1 1]\"");
    // Half the light is 0.73 of the byte.
    EXPECT_EQ(Halves(aiTextureType_EMISSIVE), Pair(black, { 146, 100, 0, 255 }));
    files[kBaseVtf] = MakeVtf(brown);
    Show("$selfillum 1");
    EXPECT_EQ(Halves(aiTextureType_EMISSIVE), Pair(brown, brown));
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utSourceLooks, WithoutThePropertyNoMaskIsDrawn) {
    drawsMasks = false;
    Show("$selfillum 1 $phong 1 $basemapalphaphongmask 1");
    EXPECT_EQ(scene->mNumTextures, 1U);
    EXPECT_EQ(Texture(aiTextureType_EMISSIVE), nullptr);
    EXPECT_THAT(warnings.Text(), HasSubstr("set IMPORT_SOURCE_MASKS to have it [note: mask-not-drawn]"));
    files[kBaseVtf] = MakeVtf(brown);
    Show("$selfillum 1");
    EXPECT_EQ(Texture(aiTextureType_EMISSIVE), Texture(aiTextureType_DIFFUSE));
    EXPECT_EQ(Halves(aiTextureType_EMISSIVE), Pair(brown, brown));
}

TEST_F(utSourceLooks, PhongAndReflectionsAreSpecular) {
    Show("$phong 1 $phongexponent 20 $phongboost .5 $basemapalphaphongmask 1");
    EXPECT_EQ(Halves(aiTextureType_SPECULAR), Pair({ 186, 186, 186, 255 }, black));
    EXPECT_EQ(Number(AI_MATKEY_SHININESS), 20);
    Show("$envmap env_cubemap $basealphaenvmapmask 1");
    EXPECT_EQ(Halves(aiTextureType_SPECULAR), Pair(black, { 255, 255, 255, 255 }));
    files["game/materials/gloss.vtf"] = VtfOfHalves({ 0, 9, 9, 9 }, { 255, 9, 9, 9 });
    Show("$phong 1 $phongboost .25 $phongexponenttexture gloss");
    EXPECT_EQ(Texture(aiTextureType_SPECULAR), nullptr);
    EXPECT_EQ(Number(AI_MATKEY_SPECULAR_FACTOR), 0.25F);
    EXPECT_EQ(Number(AI_MATKEY_SHININESS), 75.5F);
    // The fourth roots of 2 / 3 and 2 / 152.
    EXPECT_EQ(Halves(aiTextureType_DIFFUSE_ROUGHNESS), Pair({ 230, 230, 230, 255 }, { 86, 86, 86, 255 }));
}

TEST_F(utSourceLooks, ATransformMovesTheTextures) {
    Show("$selfillum 1 $basetexturetransform \"center .5 .5 scale 2 4 rotate 0 translate .25 .125\"");
    // From the top, v becomes 4v - 1.375. From the bottom that is 4v - 1.625.
    aiUVTransform transform;
    Material().Get(AI_MATKEY_UVTRANSFORM(aiTextureType_EMISSIVE, 0), transform);
    EXPECT_EQ(transform.mScaling, aiVector2D(2, 4));
    EXPECT_EQ(transform.mTranslation, aiVector2D(-0.25, -1.625));
}

TEST_F(utSourceLooks, OneNoteCountsWhatIsLeftOut) {
    Show("$detail grain $detailscale 4 $rimlight 0 $lightwarptexture ramp $surfaceprop wood Proxies { Sine { } }");
    EXPECT_EQ(warnings.Count(), 1U);
    EXPECT_THAT(warnings.Text(), HasSubstr("3 of the materials' settings that show in the game: $detail, $lightwarptexture, proxies"));
}

TEST_F(utSourceLooks, TheIrisIsUprightAndUnmirroredFromTheFront) {
    MakeEye();
    Show("$iris iris", "Eyes");
    const Game::Pixels eye = Image(aiTextureType_DIFFUSE);
    EXPECT_EQ(PixelOf(eye, 0.6, 0.4), Bytes({ 255, 0, 0, 255 }));
    EXPECT_EQ(PixelOf(eye, 0.6, 0.6), Bytes({ 0, 255, 0, 255 }));
    EXPECT_EQ(PixelOf(eye, 0.4, 0.4), Bytes({ 0, 0, 255, 255 }));
    EXPECT_EQ(PixelOf(eye, 0.6, 0.75), brown);
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utSourceLooks, ARefractingEyeIsTwiceAsWideAndOpaque) {
    MakeEye();
    Show("$iris iris", "EyeRefract");
    EXPECT_EQ(PixelOf(Image(aiTextureType_DIFFUSE), 0.95, 0.95), Bytes({ 0, 255, 0, 255 }));
    // 0.06 right of the middle is 0.03 of the image: three quarters of the way from the last red pixel to the first green one.
    EXPECT_NEAR(PixelOf(Image(aiTextureType_DIFFUSE), 0.95, 0.531)[1], 191, 3);
}

TEST_F(utSourceLooks, AnEyeballCanLookAside) {
    // The line of sight meets the square 0.2 towards -X, which is at V = 0.4.
    MakeEye(0.1F);
    Show("$iris iris", "Eyes");
    EXPECT_EQ(PixelOf(Image(aiTextureType_DIFFUSE), 0.6, 0.3), Bytes({ 255, 0, 0, 255 }));
    EXPECT_EQ(PixelOf(Image(aiTextureType_DIFFUSE), 0.6, 0.45), Bytes({ 0, 255, 0, 255 }));
}

TEST_F(utSourceLooks, AnIrisThatCannotBeDrawnIsAWarning) {
    MakeEye();
    Show("$iris gone", "Eyes");
    EXPECT_THAT(warnings.Text(), HasSubstr("\"gone\" was not found"));
    model.mdl.Put(eyeball + 60, NAN);
    Show("$iris iris", "Eyes");
    EXPECT_THAT(warnings.Text(), HasSubstr("iris-not-drawn"));
    EXPECT_EQ(Halves(aiTextureType_DIFFUSE), Pair(brown, brown));
}

TEST_F(utSourceLooks, EyeballsThatShareAMaterialGetOneEach) {
    MakeEye();
    const size_t hat = Game::Load<uint32_t>(&model.mdl.bytes[236]) + 16, cap = hat + Game::Load<uint32_t>(&model.mdl.bytes[hat + 12]) + 148;
    const size_t mesh = cap + Game::Load<uint32_t>(&model.mdl.bytes[cap + 76]);
    model.mdl.Put(mesh, 0);
    model.mdl.Put(mesh + 24, 1);
    model.mdl.Table(cap, 100, 1, 172);
    importer.SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "*");
    Show("$iris iris", "Eyes");
    ASSERT_EQ(scene->mNumMaterials, 2U);
    EXPECT_STREQ(scene->mMaterials[1]->GetName().C_Str(), "wood.001");
}

#ifndef ASSIMP_BUILD_NO_EXPORT

namespace {

class utSourceLooksGoBack : public utSourceLooks {
protected:
    void Save(const std::string &path, const char *original = kPath) {
        TestExporter exporter(files);
        exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, original);
        exporter.Save(*scene, "mdl", path);
    }

    /// Gives the lower half of the image one colour.
    void Paint(aiTextureType slot, const Game::Byte4 &color) {
        const Game::Pixels rgba = Image(slot);
        aiString path;
        Material().GetTexture(slot, 0, &path);
        aiTexture &texture = *scene->mTextures[std::stoul(path.C_Str() + 1)];
        delete[] std::exchange(texture.pcData, new aiTexel[rgba.bytes.size() / 4]);
        texture.mWidth = rgba.width;
        texture.mHeight = rgba.height;
        for (size_t i = 0; i < rgba.bytes.size(); i += 4) {
            const auto [red, green, blue, alpha] = i < rgba.bytes.size() / 2 ? Game::Load<Game::Byte4>(&rgba.bytes[i]) : color;
            texture.pcData[i / 4] = { blue, green, red, alpha };
        }
    }

    Game::Pixels WrittenBase() { return Game::ToRgba(Source::ReadVtf({ files[kBaseVtf], "vtf" }, false, Game::Budget()).pixels); }
};

} // namespace

TEST_F(utSourceLooksGoBack, AnEyeThatNobodyEditedChangesNoFile) {
    MakeEye();
    Show("$iris iris", "Eyes");
    const Bytes base = files[kBaseVtf];
    Save("game/models/new.mdl");
    EXPECT_EQ(files[kBaseVtf], base);
    EXPECT_THAT(warnings.Text(), Not(HasSubstr("loss:")));
    Save("mod/models/new.mdl", "");
    EXPECT_THAT(warnings.Text(), HasSubstr("note: eye-fixed"));
}

TEST_F(utSourceLooksGoBack, AnEyeBringsItsTexturesAndIsNotRepainted) {
    MakeEye();
    Show("$iris iris", "Eyes");
    Paint(aiTextureType_DIFFUSE, { 1, 2, 3, 255 });
    Save("mod/models/new.mdl");
    EXPECT_EQ(files["mod/materials/iris.vtf"], files["game/materials/iris.vtf"]);
    EXPECT_EQ(files["mod/materials/base.vtf"], files[kBaseVtf]);
    EXPECT_THAT(warnings.Text(), HasSubstr("loss: drawn-image-edited"));
}

TEST_F(utSourceLooksGoBack, APaintedImageLosesItsTintAndGetsItsMask) {
    Show("$blendtintbybasealpha 1 $color2 \"[.2 1 1]\"");
    Paint(aiTextureType_DIFFUSE, { 51, 0, 0, 255 });
    Save("game/models/new.mdl");
    EXPECT_EQ(PixelOf(WrittenBase(), 0, 0.9), Bytes({ 255, 0, 0, 255 }));
    EXPECT_EQ(PixelOf(WrittenBase(), 0.9, 0.9)[3], 0);
    EXPECT_THAT(warnings.Text(), Not(HasSubstr("tint-clips-image")));
    Paint(aiTextureType_DIFFUSE, { 99, 0, 0, 255 });
    Save("game/models/new.mdl");
    EXPECT_THAT(warnings.Text(), HasSubstr("tint-clips-image"));
}

TEST_F(utSourceLooksGoBack, WhatIsPaintedClearAddsNoLight) {
    Show("$additive 1");
    // As it comes back from FBX or glTF.
    scene->mMaterials[0]->RemoveProperty(AI_MATKEY_BLEND_FUNC);
    Paint(aiTextureType_DIFFUSE, { 255, 255, 255, 0 });
    Save("game/models/new.mdl");
    EXPECT_EQ(PixelOf(WrittenBase(), 0, 0.9), black);
}

TEST_F(utSourceLooksGoBack, ANewVmtGlowsAndMovesItsTexture) {
    Show("$selfillum 1 $basetexturetransform \"center .5 .5 scale 2 2 rotate 90 translate .25 0\"");
    Save("mod/models/new.mdl", "");
    // The middle, scaled and turned about the corner, is at (-1, 1), and belongs at (0.75, 0.5).
    EXPECT_THAT(ToText(files["mod/materials/models/things/wood.vmt"]), HasSubstr("center 0 0 scale 2 2 rotate 90 translate 1.75 -0.5"));
    scene = &importer.Load("mod/models/new.mdl");
    EXPECT_NEAR(Halves(aiTextureType_EMISSIVE).first[0], 200, 4);
    EXPECT_EQ(Halves(aiTextureType_EMISSIVE).second, black);
    EXPECT_THAT(warnings.Text(), Not(HasSubstr("texture-slot-dropped")));
}

#endif

} // namespace Assimp::GameTest

#endif
