#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "Support/MemoryFiles.h"
#include "Support/SampleFamilies.h"

#include <assimp/GltfMaterial.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;
using testing::HasSubstr;
using testing::ThrowsMessage;

class utGameTextureTable : public testing::Test {
protected:
    TextureTable Table(const char *mode = "png") {
        importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, mode);
        return TextureTable(builder);
    }

    /// What the slot holds afterwards.
    std::string Add(TextureTable &table, const TextureUse &use, const std::optional<Pixels> &pixels) {
        aiMaterial material;
        table.AddPixels(material, use, [&] { return ++loads, pixels; });
        aiString path;
        material.GetTexture(use.slot, 0, &path);
        return path.C_Str();
    }

    void AddFile(TextureTable &table, const std::string &name, const Bytes &bytes) {
        aiMaterial material;
        EXPECT_TRUE(table.AddFile(material, name, name, [&] { return File{ name, RawBytes(bytes) }; }));
    }

    Bytes FileOf(unsigned index) const {
        const auto *data = reinterpret_cast<const uint8_t *>(scene.mTextures[index]->pcData);
        return { data, data + scene.mTextures[index]->mWidth };
    }

    Bytes RgbaOf(unsigned index) const { return ToRgba(ReadTexture(*scene.mTextures[index], "t", Budget())).bytes; }

    const Pixels dot{ PixelFormat::RGBA8, 1, 1, { 10, 20, 30, 200 } };
    int loads = 0;
    Files files;
    MemoryFiles io{ files };
    Importer importer;
    ImportContext context{ "x.mdl", io, importer };
    SceneBuilder builder{ context, kInchesZUp, "x" };
    aiScene scene;
};

TEST_F(utGameTextureTable, embedsEachImageOnceUnderAFileName) {
    TextureTable table = Table();
    EXPECT_EQ(Add(table, { aiTextureType_DIFFUSE, "a\\Skin.tga" }, dot), "*0");
    EXPECT_EQ(Add(table, { aiTextureType_SPECULAR, "A\\skin.TGA" }, dot), "*0");
    EXPECT_EQ(Add(table, { aiTextureType_DIFFUSE, "b/skin" }, dot), "*1");
    EXPECT_EQ(loads, 2);
    builder.Finish(scene);
    EXPECT_STREQ(scene.mTextures[0]->mFilename.C_Str(), "Skin.png");
    EXPECT_STREQ(scene.mTextures[1]->mFilename.C_Str(), "skin.2.png");
    EXPECT_TRUE(scene.mTextures[0]->CheckFormat("png"));
    EXPECT_EQ(RgbaOf(0), dot.bytes);
}

TEST_F(utGameTextureTable, givesNormalMapsWithGreenUp) {
    TextureTable table = Table();
    Add(table, { aiTextureType_NORMALS, "a", "", NormalEncoding::GreenDown }, dot);
    Add(table, { aiTextureType_DIFFUSE, "a", "", NormalEncoding::GreenDown }, dot);
    // X is 0.6 and Y is -0.48, so Z is 0.64.
    Add(table, { aiTextureType_NORMALS, "b", "", NormalEncoding::AlphaAndGreen }, Pixels{ PixelFormat::RGBA8, 1, 1, { 0, 66, 0, 204 } });
    builder.Finish(scene);
    EXPECT_EQ(RgbaOf(0), Bytes({ 10, 235, 30, 200 }));
    EXPECT_EQ(RgbaOf(1), dot.bytes);
    EXPECT_EQ(RgbaOf(2), Bytes({ 204, 66, 209, 255 }));
}

TEST_F(utGameTextureTable, laysAnImageOverItsUnderlay) {
    // Bare, a fifth covered, and covered.
    const Pixels cloth{ PixelFormat::RGBA8, 3, 1, { 9, 9, 9, 0, 100, 0, 250, 51, 1, 2, 3, 255 } };
    TextureUse use{ aiTextureType_DIFFUSE, "a" };
    use.underlay = { 200, 100, 50 };
    TextureTable png = Table(), raw = Table("raw");
    Add(png, use, cloth);
    Add(raw, use, cloth);
    builder.Finish(scene);
    EXPECT_EQ(RgbaOf(0), Bytes({ 200, 100, 50, 255, 180, 80, 90, 255, 1, 2, 3, 255 }));
    EXPECT_EQ(RgbaOf(1), RgbaOf(0));
}

TEST_F(utGameTextureTable, keepsTheNameAndWarnsOnceForWhatItCannotEmbed) {
    TextureTable table = Table();
    for (int round = 0; round < 2; ++round) {
        EXPECT_EQ(Add(table, { aiTextureType_DIFFUSE, "*0" }, std::nullopt), "_*0");
        EXPECT_EQ(Add(table, { aiTextureType_DIFFUSE, "short" }, Pixels{ PixelFormat::DXT1, 8, 8, Bytes(31) }), "short");
    }
    EXPECT_THAT(context.report.Warnings(),
            testing::ElementsAre(testing::FieldsAre("texture-missing", true, HasSubstr("\"*0\" was not found"), 1U),
                    testing::FieldsAre("texture-unreadable", true, HasSubstr("need 32 bytes"), 1U)));
    EXPECT_THROW(Add(table, { aiTextureType_DIFFUSE, "wide" }, Pixels{ PixelFormat::DXT1, 9000, 1, {} }), LimitError);
}

TEST_F(utGameTextureTable, stopsDecodingAtTheLimit) {
    TextureTable table = Table();
    const auto addImages = [&] {
        for (int i = 0; i < 1025; ++i) {
            // The limits are then 16 pixels a side and 262144 in all. A new budget each time keeps the memory from running out first.
            context.budget = Budget(1.0 / 512);
            Add(table, { aiTextureType_DIFFUSE, Concat(i) }, Pixels{ PixelFormat::DXT1, 16, 16, Bytes(128) });
        }
    };
    EXPECT_THAT(addImages, ThrowsMessage<LimitError>(HasSubstr("262400 pixels in all images are past the limit of 262144")));
}

TEST_F(utGameTextureTable, obeysTheProperty) {
    TextureTable none = Table("none"), dds = Table("DDS");
    EXPECT_EQ(Add(none, { aiTextureType_DIFFUSE, "a" }, dot), "a");
    EXPECT_EQ(loads, 0);
    Add(dds, { aiTextureType_NORMALS, "a", "", NormalEncoding::GreenDown }, dot);
    const Bytes unknownKind = ToBytes("DDS " + std::string(200, 'x'));
    AddFile(dds, "b", unknownKind);
    builder.Finish(scene);
    EXPECT_TRUE(scene.mTextures[0]->CheckFormat("dds"));
    EXPECT_EQ(RgbaOf(0), dot.bytes);
    EXPECT_EQ(FileOf(1), unknownKind);
    EXPECT_EQ(context.report.Warnings().size(), 0U);
    EXPECT_THAT([&] { Table("jpg"); }, ThrowsMessage<DeadlyImportError>(HasSubstr("must be png, raw, dds or none")));
}

TEST_F(utGameTextureTable, givesTexelsThatShowWhatThePngWould) {
    TextureTable table = Table("raw");
    // Two blocks, one over the other, of which 3 x 5 pixels count: pure red, then pure blue with one clear pixel.
    const Pixels blocks{ PixelFormat::DXT1, 3, 5, { 0, 0xF8, 0, 0, 0, 0, 0, 0, 0x1F, 0, 0x1F, 0, 0x30, 0, 0, 0 } };
    Add(table, { aiTextureType_DIFFUSE, "a.vtf" }, blocks);
    Add(table, { aiTextureType_NORMALS, "b", "", NormalEncoding::GreenDown, true }, dot);
    AddFile(table, "c.png", WritePng(dot));
    builder.Finish(scene);
    const auto texel = [&](unsigned texture, unsigned index) {
        const aiTexel &found = scene.mTextures[texture]->pcData[index];
        return Bytes{ found.r, found.g, found.b, found.a };
    };
    EXPECT_EQ(scene.mTextures[0]->mWidth, 3U);
    EXPECT_EQ(scene.mTextures[0]->mHeight, 5U);
    EXPECT_STREQ(scene.mTextures[0]->achFormatHint, "argb8888");
    EXPECT_EQ(texel(0, 11), Bytes({ 255, 0, 0, 255 }));
    EXPECT_EQ(texel(0, 12), Bytes({ 0, 0, 255, 255 }));
    EXPECT_EQ(texel(0, 14), Bytes({ 0, 0, 0, 0 }));
    EXPECT_EQ(texel(1, 0), Bytes({ 10, 235, 30, 255 }));
    EXPECT_EQ(texel(2, 0), dot.bytes);
}

TEST_F(utGameTextureTable, tellsFilesByTheirContent) {
    TextureTable table = Table();
    const Bytes jpeg{ 0xFF, 0xD8, 0xFF, 0xE0, 1 };
    AddFile(table, "a.tga", jpeg);
    AddFile(table, "b.jpg", WriteDds(dot));
    builder.Finish(scene);
    EXPECT_STREQ(scene.mTextures[0]->mFilename.C_Str(), "a.jpg");
    EXPECT_EQ(FileOf(0), jpeg);
    EXPECT_TRUE(ByteView(FileOf(1)).Has("PNG", 1));
    EXPECT_EQ(RgbaOf(1), dot.bytes);
}

TEST(utGameSurface, usesTheKeysOfGltf) {
    for (const auto &[alpha, text] : { std::pair(AlphaMode::Opaque, ""), { AlphaMode::CutOut, "MASK" }, { AlphaMode::Blended, "BLEND" },
                 { AlphaMode::Additive, "BLEND" } }) {
        aiMaterial material;
        SetSurface(material, { alpha, 0.25F, alpha == AlphaMode::Blended });
        aiString mode;
        material.Get(AI_MATKEY_GLTF_ALPHAMODE, mode);
        EXPECT_STREQ(mode.C_Str(), text);
        EXPECT_EQ(SurfaceOf(material).alpha, alpha);
        EXPECT_EQ(SurfaceOf(material).cutoff, alpha == AlphaMode::CutOut ? 0.25F : 0.5F);
        EXPECT_EQ(SurfaceOf(material).isTwoSided, alpha == AlphaMode::Blended);
    }
    aiMaterial foreign;
    const float opacity = 0.5F;
    foreign.AddProperty(&opacity, 1, AI_MATKEY_OPACITY);
    EXPECT_EQ(SurfaceOf(foreign).alpha, AlphaMode::Blended);
}

} // namespace Assimp::GameTest
