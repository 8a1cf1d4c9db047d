#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/Sims/PackageImporter.h"
#include "AssetLib/Sims/Sims3/Export/MaterialEdits.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Images.h"
#include "AssetLib/Sims/Sims3/PartPackages.h"
#include "Support/DiskFiles.h"

#include <assimp/GameFormats/Sims.h>
#include <assimp/GameFormats/Sims3.h>

#include <utility>

namespace Assimp::GameTest::Ts3 {

using testing::IsEmpty;

class utSims3Repaint : public PartPackageFixture {
protected:
    /// Four bare pixels, a fifth covered, and three covered. The format is lossless, so that each value can be worked out.
    void SetUp() override {
        resources.back().bytes = Game::WriteDds({ Game::PixelFormat::RGBA8, 8, 1, cloth });
        importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS_SKIN_COLOR, "C86432");
        properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "a.package");
    }

    void Open() {
        Load();
        scene.reset(importer.GetOrphanedScene());
    }

    Game::Pixels Shown(unsigned image = 0) const { return Game::ToRgba(Game::ReadTexture(*scene->mTextures[image], "", Game::Budget())); }

    void Show(const Game::Pixels &rgba, unsigned image = 0) const {
        const Bytes png = Game::WritePng(rgba);
        aiTexture &texture = *scene->mTextures[image];
        delete[] std::exchange(texture.pcData, new aiTexel[png.size()]);
        std::copy(png.begin(), png.end(), reinterpret_cast<uint8_t *>(texture.pcData));
        texture.mWidth = static_cast<unsigned>(png.size());
    }

    static void Put(Bytes &rgba, size_t pixel, const Bytes &color) { std::copy(color.begin(), color.end(), &rgba[4 * pixel]); }

    void Paint(size_t first, size_t count, const Bytes &color, unsigned image = 0) const {
        Game::Pixels rgba = Shown(image);
        for (size_t i = first; i < first + count; ++i) {
            Put(rgba.bytes, i, color);
        }
        Show(rgba, image);
    }

    void Link(unsigned material, aiTextureType slot, const std::string &path) const {
        const aiString text(path);
        scene->mMaterials[material]->AddProperty(&text, AI_MATKEY_TEXTURE(slot, 0));
    }

    /// Fills `numbers` for the first mesh, and `kinds`.
    std::vector<Sims::Replacement> Finish(Sims3::MaterialOwner owner = Sims3::MaterialOwner::Sim) {
        MemoryFiles io(files);
        Game::ExportContext context{ "b.package", io, *scene, properties, Game::Budget(), Game::OutputFiles(io) };
        Game::ImportContext import("a.package", io, importer);
        Sims::ResourcePool pool(import);
        const SimsPackageImporter reader;
        const auto choose = [&](Importer &settings) {
            for (const char *name : { AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, AI_CONFIG_IMPORT_GAME_MODEL }) {
                settings.SetPropertyString(name, importer.GetPropertyString(name));
            }
        };
        Sims3::MaterialEdits edits(context, reader, choose, &pool);
        for (unsigned i = scene->mNumMeshes; i-- > 0;) {
            Game::Part part;
            part.nodeName = scene->mMeshes[i]->mName.C_Str();
            part.material = scene->mMeshes[i]->mMaterialIndex;
            part.metadata = Game::Metadata(scene->mRootNode->FindNode(part.nodeName.c_str())->mMetaData);
            numbers = edits.Add(part, part, owner);
        }
        std::vector<Sims::Replacement> replacements;
        edits.Finish(replacements);
        kinds.clear();
        for (const GameWarning &warning : context.report.Warnings()) {
            kinds.push_back(warning.kind);
        }
        return replacements;
    }

    static Game::Pixels Stored(const Bytes &resource) {
        Game::Budget budget;
        return Sims3::ReadImage({ "image", Game::RawBytes(resource) }, true, budget).Copy();
    }

    Bytes Written() { return Stored(Finish().at(0).bytes).bytes; }

    Bytes cloth{ 9, 9, 9, 0, 9, 9, 9, 0, 70, 0, 0, 0, 9, 9, 9, 0, 100, 0, 250, 51, 1, 2, 3, 255, 1, 2, 3, 255, 1, 2, 3, 255 };
    std::unique_ptr<aiScene> scene;
    ExportProperties properties;
    Sims3::ShaderNumbers numbers;
    std::vector<std::string> kinds;
};

TEST_F(utSims3Repaint, noLookOfTheImportIsARepaint) {
    for (const bool isSims4 : { false, true }) {
        if (isSims4) {
            UseSims4();
        }
        for (const auto &[textures, skin] : { std::pair("png", "C86432"), { "png", "000000" }, { "png", "none" }, { "dds", "none" },
                     { "none", "none" } }) {
            importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, textures);
            importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS_SKIN_COLOR, skin);
            Open();
            EXPECT_TRUE(Finish().empty()) << textures << skin;
            EXPECT_THAT(kinds, IsEmpty());
            EXPECT_THAT(numbers, IsEmpty());
        }
    }
}

TEST_F(utSims3Repaint, paintIsLiftedOffTheSkin) {
    Open();
    Paint(4, 1, { 190, 90, 60, 255 });
    Paint(5, 1, { 0, 200, 0, 255 });
    Put(cloth, 4, { 150, 50, 100, 51 });
    Put(cloth, 5, { 0, 200, 0, 255 });
    EXPECT_EQ(Written(), cloth);
    EXPECT_THAT(kinds, IsEmpty());
    // No colour gives this over the skin at a fifth; half is the least.
    Paint(4, 1, { 100, 100, 50, 255 });
    Put(cloth, 4, { 1, 100, 50, 128 });
    EXPECT_EQ(Written(), cloth);
}

TEST_F(utSims3Repaint, strokeOnBareSkinCoversItAndAnEraserBaresIt) {
    Open();
    Paint(0, 1, { 0, 0, 255, 255 });
    Paint(7, 1, { 1, 2, 3, 0 });
    Put(cloth, 0, { 0, 0, 255, 255 });
    Put(cloth, 7, { 1, 2, 3, 0 });
    EXPECT_EQ(Written(), cloth);
    EXPECT_THAT(kinds, ElementsAre("skin-covered"));
}

TEST_F(utSims3Repaint, filterOverTheWholeImageLeavesTheSkinBare) {
    Open();
    Game::Pixels rgba = Shown();
    for (size_t i = 0; i < rgba.bytes.size(); i += 4) {
        rgba.bytes[i + 1] += 40;
    }
    Show(rgba);
    Put(cloth, 4, { 100, 40, 250, 51 });
    for (const size_t pixel : { 5, 6, 7 }) {
        Put(cloth, pixel, { 1, 42, 3, 255 });
    }
    EXPECT_EQ(Written(), cloth);
    EXPECT_THAT(kinds, ElementsAre("skin-kept"));
}

TEST_F(utSims3Repaint, pictureOverAllTheSkinIsALossUnlessItHasAnAlpha) {
    Open();
    for (uint8_t pixel = 0; pixel < 8; ++pixel) {
        Paint(pixel, 1, { uint8_t(30 * pixel), 0, 200, 255 });
    }
    const Bytes written = Written();
    EXPECT_EQ(Bytes(written.begin(), written.begin() + 16), Bytes(cloth.begin(), cloth.begin() + 16));
    EXPECT_THAT(kinds, ElementsAre("skin-paint-dropped"));
    Paint(0, 3, { 50, 50, 50, 0 });
    EXPECT_EQ(Written(), Shown().bytes);
    EXPECT_THAT(kinds, IsEmpty());
}

TEST_F(utSims3Repaint, maskThatAnEditorDroppedComesBack) {
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS_SKIN_COLOR, "none");
    Open();
    Game::Pixels rgba = Shown();
    for (size_t i = 3; i < rgba.bytes.size(); i += 4) {
        rgba.bytes[i] = 255;
    }
    Show(rgba);
    EXPECT_TRUE(Finish().empty());
    Paint(4, 1, { 0, 90, 0, 255 });
    Put(cloth, 4, { 0, 90, 0, 51 });
    EXPECT_EQ(Written(), cloth);
    EXPECT_EQ(Stored(Finish(Sims3::MaterialOwner::Object).at(0).bytes).bytes, cloth);
}

TEST_F(utSims3Repaint, rle2IsWrittenInRuns) {
    UseSims4();
    Open();
    Game::Pixels rgba{ Game::PixelFormat::RGBA8, 12, 4, Bytes(12 * 4 * 4) };
    for (size_t pixel = 0; pixel < 48; ++pixel) {
        Put(rgba.bytes, pixel, pixel % 12 < 8 ? Bytes{ 0, 0, 0, 0 } : Bytes{ 255, 0, 0, 255 });
    }
    Show(rgba);
    ByteWriter expected;
    expected.Append("DXT5RLE2");
    expected.Write(std::array<uint16_t, 4>{ 12, 4, 1, 0 });
    expected.Write(std::array{ 36U, 40U, 44U, 48U, 48U });
    expected.Write(std::array<uint16_t, 6>{ 2 << 2, 1 << 2 | 2, 0xF800, 0xF800, 0, 0 });
    EXPECT_EQ(Finish().at(0).bytes, expected.Release());
}

TEST_F(utSims3Repaint, lrleGivesWayToAnRle2) {
    UseSims4();
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, "yfHat_Green");
    Open();
    Paint(0, 32, { 0, 0, 255, 255 });
    const std::vector<Sims::Replacement> replacements = Finish();
    ASSERT_EQ(replacements.size(), 2U);
    EXPECT_EQ(replacements[0].key, ResourceKey({ kRle2, 0, 2 }));
    EXPECT_EQ(Stored(replacements[0].bytes).mipCount, 4U);
    EXPECT_EQ(replacements[1].key, ResourceKey({ kLrle, 0, 2 }));
    EXPECT_THAT(replacements[1].bytes, IsEmpty());
    EXPECT_THAT(kinds, testing::Contains("lrle-replaced"));
}

TEST_F(utSims3Repaint, normalsGoBackIntoTheirCellAndChannels) {
    UseSims4();
    Bytes flat(8 * 4 * 4, 128);
    resources.back().bytes = Game::WriteDds({ Game::PixelFormat::RGBA8, 8, 4, flat });
    Open();
    // A hat has the second cell of the second row, in an atlas of 16 x 32.
    Paint(16 * 5 + 8 + 2, 1, { 200, 60, 210, 255 }, 1);
    Put(flat, 8 + 2, { 60, 60, 60, 200 });
    EXPECT_EQ(Written(), flat);
    EXPECT_THAT(kinds, IsEmpty());
    Paint(0, 1, { 200, 60, 210, 255 }, 1);
    EXPECT_EQ(Written(), flat);
    EXPECT_THAT(kinds, ElementsAre("normals-outside-cell"));
}

TEST_F(utSims3Repaint, newSizeIsMadeAPowerOfTwoAndAFormatGrowsWithItsAlpha) {
    resources.back().bytes = MakeDds("DST1");
    Open();
    Show({ Game::PixelFormat::RGBA8, 30, 16, Bytes(30 * 16 * 4, 85) });
    const Bytes written = Finish(Sims3::MaterialOwner::Object).at(0).bytes;
    EXPECT_TRUE(Game::ByteView(written).Has("DST5", 84));
    const Game::Pixels stored = Stored(written);
    EXPECT_EQ(std::tuple(stored.width, stored.height, stored.mipCount), std::tuple(32U, 16U, 6U));
    EXPECT_EQ(Game::ToRgba(stored).bytes[3], 85);
    EXPECT_THAT(kinds, ElementsAre("image-resized"));
    Show({ Game::PixelFormat::RGBA8, 20, 16, Bytes(20 * 16 * 4, 85) });
    Finish(Sims3::MaterialOwner::Object);
    EXPECT_THAT(kinds, ElementsAre("image-scaled-down"));
}

TEST_F(utSims3Repaint, linkedImageIsWrittenAndItsSharersAreTold) {
    Open();
    Game::Pixels rgba = Shown();
    Put(rgba.bytes, 7, { 0, 200, 0, 255 });
    Put(cloth, 7, { 0, 200, 0, 255 });
    files["work/paint.png"] = Game::WritePng(rgba);
    Link(0, aiTextureType_DIFFUSE, "C:\\work\\paint.png");
    EXPECT_TRUE(Finish().empty());
    EXPECT_THAT(kinds, ElementsAre("image-not-found"));
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_SCENE_PATH, "work/a.fbx");
    EXPECT_EQ(Written(), cloth);
    EXPECT_THAT(kinds, ElementsAre("image-shared"));
    Link(1, aiTextureType_DIFFUSE, "paint.png");
    EXPECT_EQ(Written(), cloth);
    EXPECT_THAT(kinds, IsEmpty());
}

TEST_F(utSims3Repaint, oneNamelessImageInSeveralSlotsReplacesNone) {
    UseSims4();
    Open();
    scene->mTextures[0]->mFilename = "saved.fbm";
    Link(0, aiTextureType_DIFFUSE, "saved.fbm");
    Paint(0, 48, { 0, 200, 0, 255 });
    EXPECT_EQ(Finish().size(), 1U);
    Link(0, aiTextureType_NORMALS, "saved.fbm");
    EXPECT_TRUE(Finish().empty());
    EXPECT_THAT(kinds, testing::Contains("images-mixed-up"));
}

TEST_F(utSims3Repaint, imageWithoutAPlaceInTheTemplateIsALoss) {
    files["more.package"] = MakePackage(generation, { resources.back() });
    resources.pop_back();
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, "more.package");
    Open();
    Finish();
    EXPECT_THAT(kinds, IsEmpty());
    Link(0, aiTextureType_NORMALS, "*0");
    EXPECT_TRUE(Finish().empty());
    EXPECT_THAT(kinds, ElementsAre("geom-image-unwritten"));
    Open();
    Paint(7, 1, { 0, 200, 0, 255 });
    EXPECT_TRUE(Finish().empty());
    EXPECT_THAT(kinds, ElementsAre("geom-image-unwritten"));
    files.erase("more.package");
    Finish();
    EXPECT_THAT(kinds, ElementsAre("geom-image-uncompared"));
}

TEST_F(utSims3Repaint, coloursThatAnEditorMakesUpAreNoEdit) {
    const auto setColors = [&](const aiColor3D &diffuse, const aiColor3D &specular) {
        scene->mMaterials[0]->AddProperty(&diffuse, 1, AI_MATKEY_COLOR_DIFFUSE);
        scene->mMaterials[0]->AddProperty(&specular, 1, AI_MATKEY_COLOR_SPECULAR);
        Finish();
    };
    const aiColor3D grey(ai_real(0.8)), red(1, 0, 0), blue(0, 0, 1);
    Open();
    setColors(grey, grey);
    EXPECT_EQ(numbers.size(), 2U);
    delete std::exchange(scene->mMetaData, new aiMetadata);
    scene->mMetaData->Add("UnitScaleFactor", 1.F);
    setColors(grey, grey);
    EXPECT_THAT(numbers, IsEmpty());
    setColors(red, red);
    EXPECT_EQ(numbers, Sims3::ShaderNumbers({ { 0x637DAA05, { 1, 0, 0 } } }));
    setColors(grey, blue);
    EXPECT_EQ(numbers, Sims3::ShaderNumbers({ { 0x2CE11842, { 0, 0, 1 } } }));
}

TEST_F(utSims3Repaint, editedGlossIsToldOf) {
    Open();
    Finish();
    EXPECT_THAT(kinds, IsEmpty());
    const ai_real shininess = 90;
    scene->mMaterials[0]->AddProperty(&shininess, 1, AI_MATKEY_SHININESS);
    Finish();
    EXPECT_THAT(kinds, ElementsAre("gloss-kept"));
}

TEST_F(utSims3Repaint, realImagesAreWrittenAsTheirMakersDid) {
    SKIP_WITHOUT_CORPUS();
    size_t count = 0;
    for (const char *name : { "ts4-packages/awingedllama_TS3toTS4_CostumeChest", "ts4-packages/HFO_TS4DefaultTeethDR",
                 "ts3-packages/gl_treasure-box" }) {
        for (const PackedResource &resource : ResourcesOf(ReadDiskFile(CorpusFile(Game::Concat("sims3/", name, ".package"))))) {
            if (resource.key.type == kImage || resource.key.type == kRle2) {
                EXPECT_TRUE(Sims3::WriteImageLike(resource.bytes, Stored(resource.bytes)) == resource.bytes) << resource.key.Text();
                ++count;
            }
        }
    }
    EXPECT_EQ(count, 13U);
}

} // namespace Assimp::GameTest::Ts3
