#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/Sims/Sims3/Import/NormalAtlas.h"
#include "AssetLib/Sims/Sims3/PartPackages.h"

#include <assimp/GameFormats/Sims.h>

namespace Assimp::GameTest::Ts3 {

class utSims3Materials : public PartPackageFixture {
protected:
    /// Bare skin, and red cloth.
    static Bytes ClothImage() { return Game::WriteDds({ Game::PixelFormat::BGRA8, 2, 1, { 0, 0, 0, 0, 0, 0, 200, 255 } }); }

    static Game::Pixels ImageIn(const aiScene &scene, aiTextureType slot) {
        aiString path;
        scene.mMaterials[scene.mMeshes[0]->mMaterialIndex]->GetTexture(slot, 0, &path);
        const aiTexture *texture = scene.GetEmbeddedTexture(path.C_Str());
        return texture != nullptr ? Game::ToRgba(Game::ReadTexture(*texture, "image", Game::Budget())) : Game::Pixels();
    }

    /// Its normal map is one pixel that leans fully along X.
    void UseSims4Part(const Sims4Wear &wear) {
        UseSims4();
        const ResourceKey cloth{ kImage, 0, 4 }, normals = resources.back().key;
        resources[0].bytes = MakeSims4Casp(46, "part", { { 0, { { kGeom, 1, 8 } } } }, cloth, normals, wear);
        resources.back().bytes = Game::WriteDds({ Game::PixelFormat::BGRA8, 1, 1, { 0, 128, 0, 255 } });
        resources.push_back({ cloth, ClothImage() });
    }

    /// A row of the image a word: X where the normal leans, a dot where it is flat.
    static std::string Drawn(const Game::Pixels &image) {
        const std::map<Bytes, char> signs{ { { 255, 128, 128, 255 }, 'X' }, { { 128, 128, 255, 255 }, '.' } };
        std::string drawing;
        for (size_t i = 0; i < size_t(image.width) * image.height; ++i) {
            const uint8_t *pixel = &image.bytes[4 * i];
            drawing += i > 0 && i % image.width == 0 ? " " : "";
            drawing += signs.at(Bytes(pixel, pixel + 4));
        }
        return drawing;
    }
};

TEST_F(utSims3Materials, skinShowsThroughTheImage) {
    resources.back().bytes = ClothImage();
    EXPECT_THAT(ImageIn(Load(), aiTextureType_DIFFUSE).bytes, ElementsAre(0xD8, 0xA8, 0x88, 255, 200, 0, 0, 255));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS_SKIN_COLOR, "none");
    EXPECT_THAT(ImageIn(Load(), aiTextureType_DIFFUSE).bytes, ElementsAre(0, 0, 0, 0, 200, 0, 0, 255));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS_SKIN_COLOR, "010203");
    UseSims4Part({});
    EXPECT_THAT(ImageIn(Load(), aiTextureType_DIFFUSE).bytes, ElementsAre(1, 2, 3, 255, 200, 0, 0, 255));
}

TEST_F(utSims3Materials, imageOfALooseMeshShowsSkinUnlessItIsHair) {
    PlainGeom geom = Square(14);
    geom.material = MakeMtnf({});
    files["a.dds"] = ClothImage();
    for (const uint32_t shader : { kSkin, kHair }) {
        geom.shader = shader;
        files["a.geom"] = ToFile(geom);
        EXPECT_EQ(ImageIn(importer.Load("a.geom"), aiTextureType_DIFFUSE).bytes.at(3), shader == kSkin ? 255 : 0);
    }
}

TEST_F(utSims3Materials, normalImageLiesInThePartsCellOfTheAtlas) {
    const std::vector<std::pair<Sims4Wear, std::string>> cases{ { { 6 }, ". X" }, { { 2 }, "X ." }, { { 8 }, ". . . X" },
        { { 1 }, ".. .X .. .. .. .. .. .." }, { { 11 }, ".X .. .. .. .. .. .. .." }, { { 5, 0x20, 2 }, "...X" },
        { { 11, 0x20, 1, 7 }, ". X" } };
    for (const auto &[wear, drawing] : cases) {
        UseSims4Part(wear);
        EXPECT_EQ(Drawn(ImageIn(Load(), aiTextureType_NORMALS)), drawing);
    }
}

TEST_F(utSims3Materials, normalImageOfTheAtlasShapeIsWholeAndALargeOneShrinks) {
    EXPECT_EQ(Sims3::SpreadOverAtlas({ Game::PixelFormat::RGBA8, 1, 2, Bytes(8) }, Sims3::kHatCell).bytes, Bytes(8));
    const Game::Pixels atlas = Sims3::SpreadOverAtlas({ Game::PixelFormat::RGBA8, 1, 2048, Bytes(8192) }, Sims3::kHatCell);
    EXPECT_EQ(std::pair(atlas.width, atlas.height), std::pair(2U, 4096U));
}

TEST_F(utSims3Materials, normalImageWithoutAKnownCellIsSetAside) {
    UseSims4Part({ 3 });
    EXPECT_EQ(ImageIn(Load(), aiTextureType_NORMALS).width, 0U);
    EXPECT_THAT(ImageIn(*importer.GetScene(), aiTextureType_UNKNOWN).bytes, ElementsAre(0, 128, 0, 255));
    EXPECT_THAT(warnings.Text(), HasSubstr("normal-map-unplaced"));
}

} // namespace Assimp::GameTest::Ts3
