#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"
#include "AssetLib/Sims/Sims2/Import/Sims2Import.h"
#include "AssetLib/Sims/Sims2/Sims2Samples.h"
#include "Common/StbCommon.h"

#include <fstream>

namespace Assimp::GameTest::TS2 {

class utSims2Package : public Sims2Test {
protected:
    void PutModel(const std::string &name, const std::string &group) {
        Gmdc gmdc;
        gmdc.AddTriangle(group);
        package.PutShape(group, gmdc, { { group, "brass" } });
        package.Put(kCres, name, MakeCres(name, { { "", -1, {}, kNoId, { group + "_shpe" } } }));
    }

    const aiMaterial &MaterialOf(const char *mesh) {
        const aiScene &scene = Load(package);
        return *scene.mMaterials[MeshNamed(scene, mesh).mMaterialIndex];
    }

    template <class T>
    static T ValueIn(const aiMaterial &material, const char *key, unsigned type, unsigned index) {
        T value{};
        EXPECT_EQ(material.Get(key, type, index, value), aiReturn_SUCCESS) << key;
        return value;
    }

    /// The RGBA of the first texture.
    Bytes Pixels() {
        const aiScene &scene = Load(package);
        if (scene.mNumTextures == 0) {
            return {};
        }
        int width = 0, height = 0, channels = 0;
        const aiTexture &png = *scene.mTextures[0];
        uint8_t *data = stbi_load_from_memory(reinterpret_cast<const uint8_t *>(png.pcData), int(png.mWidth), &width, &height, &channels,
                4);
        Bytes pixels(data, data + 4 * width * height);
        stbi_image_free(data);
        return pixels;
    }

    Package package = Chest();
};

TEST_F(utSims2Package, modelFileIsWhatTheBuilderMakes) {
    const bool isSame = ReadDiskFile(OwnModel("Sims/sims2.package")) == package.Make();
    const std::string fresh = testing::TempDir() + "sims2.package";
    if (!isSame) {
        std::ofstream(fresh, std::ios::binary) << ToText(package.Make());
    }
    EXPECT_TRUE(isSame) << "the new content is in " << fresh;
}

TEST_F(utSims2Package, hashesNamesAsTheGameDoes) {
    const Sims2::RcolLink link = Sims2::LinkFromName(Sims2::kGmdc, "##0x1c050000!Teapot_tslocator", "_gmdc");
    EXPECT_THAT((Numbers{ link.group, link.instance, link.instanceHigh }), ElementsAre(0x1C050000, 0xFF515126, 0x3AFDFD2C));
    EXPECT_EQ(Sims2::LinkFromName(Sims2::kGmdc, "N011_Lot16!teapot_tslocator_GMDC", "_gmdc").instance, 0xFF515126);
}

TEST_F(utSims2Package, placesTheListedGroupsAndPlaysTheClip) {
    const aiScene &scene = Load(package);
    ASSERT_THAT(MeshNames(scene), ElementsAre("box", "lid", "handle"));
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(scene, "handle")) * aiVector3D(1, 0, 0), { 0, 0.25, 1.25 }));
    EXPECT_THAT(WeightsOf(*scene.mMeshes[1], 0), ElementsAre(Pair("hinge", 1.F)));
    const aiAnimation &clip = ClipNamed(scene, "chest-open_anim");
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(scene, "hinge"), { &clip, 3 }) * aiVector3D(0, 0.5, 0), { 0, 1, -0.25 }));
    EXPECT_EQ(clip.mMorphMeshChannels[0]->mKeys[1].mWeights[0], 0.5);
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utSims2Package, skinsAMeshWhoseShapeIsMoved) {
    package.PutShape("s", SkinnedTriangle(), { { "FRAME", "brass" } });
    package.Put(kCres, "s_cres", MakeCres("s_cres", { { "base", -1, {}, 0 }, { "", -1, { 0, 0, 2 }, kNoId, { "s_shpe", "body_shpe" } } }));
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(Load(package)), { { { { 0, 2, 0 }, { -1, 2, 0 }, { 0, 2, 1 } } } }, 1e-6));
}

TEST_F(utSims2Package, prefersTheShortestNameThatReachesATriangle) {
    PutModel("bb_cres", "second");
    PutModel("aa_cres", "third");
    PutModel("a_cres", "first");
    package.Remove(kGmdc, "first_gmdc");
    package.Put(kCres, "b_cres", ToBytes("damaged"));
    EXPECT_THAT(MeshNames(Load(package)), ElementsAre("second"));
}

TEST_F(utSims2Package, fallsBackOnTheLargestGmdcWithTheMaterialsOfItsShape) {
    package.Remove(kCres, "chest_cres");
    package.PutShape("body", OneTriangle(), {});
    package.Put(kGmdc, "bad_gmdc", ToBytes("damaged"));
    EXPECT_EQ(MaterialOf("handle").GetName(), aiString("brass"));
    EXPECT_EQ(MaterialOf("spare").GetName(), aiString("spare"));
    package.Remove(kGmdc, "body_gmdc");
    package.Remove(kGmdc, "handle_gmdc");
    EXPECT_THAT(ErrorOf(package), HasSubstr("this is not a Sims 2 GMDC resource"));
    package.Put(kGmdc, "bad_gmdc", Gmdc().Make());
    EXPECT_THAT(ErrorOf(package), HasSubstr("no mesh"));
}

TEST_F(utSims2Package, choosesModelsAndPartsByName) {
    PutModel("##0x1c050000!chestdiagonal_cres", "slanted");
    const auto meshesOf = [&](const char *choice) {
        importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, choice);
        return MeshNames(Load(package));
    };
    EXPECT_THAT(meshesOf("ChestDiagonal_cres"), ElementsAre("slanted"));
    EXPECT_THAT(meshesOf("*;chest_cres"), ElementsAre("box", "lid", "handle", "slanted"));
    EXPECT_THAT(meshesOf("handle*"), ElementsAre("handle", "spare"));
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, "sofa");
    EXPECT_THAT(ErrorOf(package), HasSubstr("no model or part with triangles is named \"sofa\""));
}

TEST_F(utSims2Package, choosesAndListsLevelsOfDetail) {
    PutModel("chestlod15_cres", "coarse");
    package.PutShape("far", OneTriangle(), {});
    package.Put(kGmnd, "far_gmnd", MakeGmnd("far_gmdc", 11));
    package.Put(kShpe, "handle_shpe",
            MakeShpe({ { 90, "far_gmnd" }, { 0, "handle_gmnd" } }, { { "handle", "brass" }, { "frame", "brass" } }, 7));
    const auto meshesOf = [&](int level) {
        importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, level);
        return MeshNames(Load(package));
    };
    EXPECT_THAT(meshesOf(-1), ElementsAre("box", "lid", "handle"));
    EXPECT_THAT(meshesOf(90), ElementsAre("box", "lid", "frame"));
    EXPECT_THAT(meshesOf(15), ElementsAre("coarse"));
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, 3);
    EXPECT_THAT(ErrorOf(package), HasSubstr("no model has the level of detail 3"));

    Game::ImportContext context("x.package", *importer.GetIOHandler(), importer);
    Sims::ResourcePool pool(context);
    std::string listed;
    for (const Game::Choice &choice : Sims2::ListPackageChoices(pool)) {
        listed += choice.kind + " " + choice.value + ", ";
    }
    EXPECT_EQ(listed, "model chest_cres, model chestlod15_cres, part body_gmdc, part handle_gmdc, part coarse_gmdc, part far_gmdc, "
                      "lod 0, lod 15, lod 90, clip chest-open_anim, ");
}

TEST_F(utSims2Package, readsTheNameOfACresWithManyBlocks) {
    std::vector<Node> nodes(1100, { "slot" });
    nodes.back().shapes = { "handle_shpe" };
    package.Put(kCres, "x_cres", MakeCres("x_cres", nodes));
    EXPECT_THAT(MeshNames(Load(package)), ElementsAre("handle"));
}

TEST_F(utSims2Package, mapsColorsBlendingAndCutOuts) {
    EXPECT_EQ(ValueIn<aiColor3D>(MaterialOf("handle"), AI_MATKEY_COLOR_DIFFUSE), aiColor3D(0.75, 0.5, 0.125));
    EXPECT_EQ(ValueIn<ai_real>(MaterialOf("handle"), AI_MATKEY_SHININESS), 100);
    const auto surfaceOf = [&](const TextPairs &values, const char *shader = "StandardMaterial") {
        package.Put(kTxmt, "brass_txmt", MakeTxmt(values, shader));
        return Game::SurfaceOf(MaterialOf("handle"));
    };
    const Game::Surface leaf = surfaceOf({ { "stdMatAlphaTestEnabled", "1" }, { "stdMatAlphaRefValue", "51" },
            { "stdMatCullMode", "none" } });
    EXPECT_EQ(std::tuple(leaf.alpha, leaf.cutoff, leaf.isTwoSided), std::tuple(Game::AlphaMode::CutOut, 0.2F, true));
    EXPECT_EQ(surfaceOf({ { "STDMATALPHABLENDMODE", "additive" } }).alpha, Game::AlphaMode::Additive);
    EXPECT_EQ(surfaceOf({ { "stdMatAlphaBlendMode", "blend" }, { "stdMatAlphaMultiplier", "0.5" },
                                { "stdMatUntexturedDiffAlpha", ".25" } })
                      .alpha,
            Game::AlphaMode::Blended);
    EXPECT_EQ(ValueIn<ai_real>(MaterialOf("handle"), AI_MATKEY_OPACITY), 0.125);
    surfaceOf({}, "Null");
    EXPECT_EQ(ValueIn<ai_real>(MaterialOf("handle"), AI_MATKEY_OPACITY), 0);
}

TEST_F(utSims2Package, embedsAnImageOnceForAllItsUses) {
    package.Put(kTxmt, "brass_txmt",
            MakeTxmt({ { "stdMatNormalMapTextureEnabled", "1" }, { "stdMatNormalMapTextureName", "##0x1C050000!PLANKS_txtr" },
                    { "stdMatBaseTextureEnabled", "false" }, { "stdMatBaseTextureName", "planks" } }));
    EXPECT_EQ(MaterialOf("handle").GetTextureCount(aiTextureType_HEIGHT), 1U);
    EXPECT_EQ(MaterialOf("handle").GetTextureCount(aiTextureType_DIFFUSE), 0U);
    EXPECT_EQ(importer.GetScene()->mNumTextures, 1U);
}

TEST_F(utSims2Package, takesTheLargestMipAtHand) {
    EXPECT_THAT(Pixels(), ElementsAre(170, 100, 40, 255, 110, 60, 20, 255, 110, 60, 20, 255, 170, 100, 40, 255));
    package.Remove(kLifo, "planks0_lifo");
    EXPECT_THAT(Pixels(), ElementsAre(140, 80, 30, 255));
    EXPECT_THAT(warnings.Text(), HasSubstr("the image is only 1 x 1"));
    package.Put(kTxtr, "planks_txtr", MakeTxtr(2, 2, { { {}, "planks0_lifo" } }));
    EXPECT_THAT(Pixels(), ElementsAre());
}

TEST_F(utSims2Package, knowsEachPixelFormatAndKeepsMipsInDds) {
    const Bytes redBlock{ 0, 0xF8, 0, 0xF8, 0, 0, 0, 0 };
    const auto withAlpha = [&](Bytes alpha) {
        alpha.resize(8);
        alpha.insert(alpha.end(), redBlock.begin(), redBlock.end());
        return alpha;
    };
    const std::map<uint32_t, std::pair<Bytes, Bytes>> cases{ { 1, { { 1, 2, 3, 4 }, { 3, 2, 1, 4 } } }, { 3, { { 9 }, { 0, 0, 0, 9 } } },
        { 4, { redBlock, { 255, 0, 0, 255 } } }, { 5, { withAlpha({ 3 }), { 255, 0, 0, 51 } } }, { 6, { { 9 }, { 9, 9, 9, 255 } } },
        { 7, { { 9, 9 }, { 9, 9, 9, 255 } } }, { 8, { withAlpha({ 3 }), { 255, 0, 0, 3 } } }, { 9, { { 1, 2, 3 }, { 3, 2, 1, 255 } } } };
    for (const auto &[format, bytes] : cases) {
        package.Put(kTxtr, "planks_txtr", MakeTxtr(1, format, { { bytes.first } }, 8));
        EXPECT_EQ(Pixels(), bytes.second) << format;
    }
    package.Put(kTxtr, "planks_txtr", MakeTxtr(4, 4, { { redBlock }, { redBlock }, { redBlock } }));
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "dds");
    EXPECT_EQ(Load(package).mTextures[0]->mWidth, 128 + 3 * redBlock.size());
}

#ifndef ASSIMP_BUILD_NO_GAME_IMAGES
TEST_F(utSims2Package, aMissingOrCutOffResourceCostsOnlyItself) {
    const Package whole = package;
    for (size_t i = 0; i < whole.resources.size(); ++i) {
        for (const size_t size : { size_t(0), size_t(30), whole.resources[i].bytes.size() - 12 }) {
            package = whole;
            package.resources[i].bytes.resize(size);
            package.resources[i].packing = Packing::Plain;
            const uint32_t type = package.resources[i].key.type;
            const size_t before = warnings.Count();
            const std::string error = ErrorOf(package);
            EXPECT_EQ(error.empty(), type != kGmdc || size == 0) << i << " " << size << " " << error;
            EXPECT_TRUE(warnings.Count() > before || !error.empty() || (size == 0 && (type == kAnim || type == kCres))) << i << " " << size;
        }
    }
}
#endif

TEST_F(utSims2Package, looksInSearchPathsForMaterialsAndClips) {
    Package game;
    for (const auto &[type, name] : std::map<uint32_t,
                 std::string>{ { kTxmt, "wood_txmt" }, { kLifo, "planks0_lifo" }, { kAnim, "chest-open_anim" } }) {
        game.resources.push_back(*std::find_if(package.resources.begin(), package.resources.end(),
                [key = KeyOf(type, name)](const auto &each) { return each.key == key; }));
        package.Remove(type, name);
    }
    Anim other;
    other.targets = { { "car", 1, {} } };
    game.Put(kAnim, other.name, other.Make());
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, Put("game.package", game.Make()));
    EXPECT_EQ(Pixels().size(), 16U);
    EXPECT_THAT(ClipNames(*importer.GetScene()), ElementsAre("chest-open_anim"));
    EXPECT_EQ(warnings.Text(), "");

    for (int i = 0; i < 256; ++i) {
        game.Put(kAnim, std::to_string(i), other.Make());
    }
    Put("game.package", game.Make());
    EXPECT_THAT(ClipNames(Load(package)), ElementsAre());
    EXPECT_THAT(warnings.Text(), HasSubstr("the search paths hold 258 clips"));
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "*open*");
    EXPECT_THAT(ClipNames(Load(package)), ElementsAre("chest-open_anim"));
}

} // namespace Assimp::GameTest::TS2
