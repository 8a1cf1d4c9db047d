#include "AssetLib/Sims/GEOMImporter.h"
#include "AssetLib/Sims/Sims3/PartPackages.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Sims3.h>

#include <cmath>

namespace Assimp::GameTest::Ts3 {

class utGEOMCompanions : public testing::Test {
protected:
    void Put(const std::string &name, const PlainGeom &geom) { folder.Write(name, ToFile(geom)); }
    const aiMesh &Load(const std::string &name) { return *importer.Load(folder.Path(name)).mMeshes[0]; }
    aiVector3D Head() { return WorldOf(NodeNamed(*importer.GetScene(), "b__Head__")) * aiVector3D(); }

    const PlainGeom base = Square(), fat = MorphOf(base, 0.25F);
    ScratchFolder folder;
    TestImporter importer;
    Warnings warnings;
};

TEST_F(utGEOMCompanions, morphBelongsToTheLongestBaseName) {
    Put("top_lod1_0x00000000D9DBB6AB.simgeom", base);
    Put("top_lod1_1.simgeom", base);
    Put("TOP_LOD1_fat.SIMGEOM", fat);
    Put("top_lod1_1_fit.simgeom", fat);
    Put("top_lod10_thin.simgeom", fat);
    Put("S3_015A1849_008C9DFC_0000000043AA64A9_top_lod1_very_fat%%+GEOM.simgeom", fat);
    folder.Write("top_lod1_notes.txt", ToBytes("not a mesh"));
    const aiMesh &mesh = Load("top_lod1_0x00000000D9DBB6AB.simgeom");
    EXPECT_THAT(MorphNames(mesh), ElementsAre("fat", "very_fat"));
    EXPECT_EQ(MorphNamed(mesh, "fat").mVertices[4], aiVector3D(1, 1, 0.75));
    EXPECT_THAT(MorphNames(Load("top_lod1_1.simgeom")), ElementsAre("fit"));
}

TEST_F(utGEOMCompanions, morphPairsByPlaceElseById) {
    PlainGeom same = fat, other = fat;
    same.vertices[3].normal = { 1, 0, -1 };
    other.vertices = { fat.vertices[5], fat.vertices[0] };
    other.indices.clear();
    Put("a.geom", base);
    Put("a_same.geom", same);
    Put("a_other.geom", other);
    const aiMesh &mesh = Load("a.geom");
    EXPECT_EQ(MorphNamed(mesh, "same").mNormals[0], aiVector3D(0, 0, 1));
    EXPECT_EQ(MorphNamed(mesh, "same").mNormals[3], aiVector3D(1, 0, 0));
    const aiVector3D *moved = MorphNamed(mesh, "other").mVertices;
    EXPECT_THAT((std::array{ moved[0].z, moved[1].z, moved[3].z, moved[5].z }), ElementsAre(0.25, 0, 0.25, 1));
}

TEST_F(utGEOMCompanions, damagedMorphCostsOnlyItself) {
    PlainGeom bad = fat;
    bad.vertices[2].position[0] = NAN;
    Put("a.geom", base);
    Put("a_bad.geom", bad);
    Put("a_fat.geom", fat);
    EXPECT_THAT(MorphNames(Load("a.geom")), ElementsAre("fat"));
    EXPECT_THAT(warnings.Text(), HasSubstr("a_bad.geom: the delta of vertex 2"));
}

TEST_F(utGEOMCompanions, propertyListsFurtherMorphs) {
    Put("a.geom", base);
    Put("a_fat.geom", fat);
    Put("more/wide.geom", MorphOf(base, 2));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_MORPHS, "MORE\\wide.geom; fat=" + folder.Path("more/wide.geom"));
    const aiMesh &mesh = Load("a.geom");
    EXPECT_THAT(MorphNames(mesh), ElementsAre("wide", "fat"));
    EXPECT_EQ(MorphNamed(mesh, "fat").mVertices[0].z, 2);
    Put("b.geom", Square(14));
    EXPECT_EQ(Load("b.geom").mNumAnimMeshes, 0U);
    EXPECT_THAT(warnings.Text(), HasSubstr("no vertex IDs"));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_MORPHS, "b.geom");
    EXPECT_THAT(importer.ErrorOf(folder.Path("a.geom")), HasSubstr("a mesh, not a morph"));
}

TEST_F(utGEOMCompanions, morphIsNoModel) {
    Put("a_fat.geom", fat);
    Put("a.geom", base);
    folder.Write("b.geom", ToBytes("text"));
    EXPECT_THAT(importer.ErrorOf(folder.Path("a_fat.geom")), HasSubstr("open its base"));
    for (const std::string name : { "a_fat.geom", "a.geom", "b.geom" }) {
        Game::ImportContext context(folder.Path(name), *importer.GetIOHandler(), importer);
        EXPECT_EQ(GEOMImporter().IsCompanion(context), name == "a_fat.geom");
    }
}

TEST_F(utGEOMCompanions, archiveGivesTheUsualNames) {
    Files files{ { "pak/cuTop.geom", ToFile(base) }, { "pak/cuTop_thin.geom", ToFile(fat) }, { "pak/cuRig.grannyrig", MakeRig(3) } };
    TestImporter fromArchive(files);
    const aiScene &scene = fromArchive.Load("pak/cuTop.geom");
    EXPECT_THAT(MorphNames(*scene.mMeshes[0]), ElementsAre("thin"));
    EXPECT_EQ(NodeNamed(scene, "b__ROOT_bind__").mTransformation.b4, 3);
}

TEST_F(utGEOMCompanions, archiveGivesTheNamesOfEachTool) {
    PlainGeom geom = base;
    geom.shader = kSkin;
    geom.material = MakeMtnf({ { 0x6CC0FD85, 0 } });
    geom.keys = { { kImage, 1, 0xAB } };
    // The instances are those of real files.
    const std::string name = "afBodyDressSunbelt_lod3", key = "S3_015A1849_008C9DFC_00000000";
    const std::vector<std::array<std::string, 4>> namings{
        { key + "D9DBB6A9_" + name + "%%+GEOM.simgeom", key + "43AA64A9_" + name + "_fat%%+GEOM.simgeom",
                "S3_00B2D882_00000001_00000000000000AB%%+_IMG.dds", "auRig.grannyrig" },
        { name + "_0x00000000D9DBB6A9.simgeom", name + "_fat_0x0000000043AA64A9.simgeom",
                "Textures/afBodyDressSunbelt__0x00000000000000ab.dds", "S4_AdultHuman_RIG.grannyrig" },
        { "top.geom", "top_fat.simgeom", "00B2D882-00000001-00000000000000AB.dds", "top.grannyrig" }
    };
    for (const auto &[mesh, morph, image, rig] : namings) {
        SCOPED_TRACE(mesh);
        Files files{ { "pak/" + mesh, ToFile(geom) }, { "pak/" + morph, ToFile(fat) }, { "pak/" + image, MakeDds("DXT1") },
            { "pak/" + rig, MakeRig(3) } };
        TestImporter fromArchive(files);
        const aiScene &scene = fromArchive.Load("pak/" + mesh);
        EXPECT_THAT(MorphNames(*scene.mMeshes[0]), ElementsAre("fat"));
        EXPECT_EQ(scene.mNumTextures, 1U);
        EXPECT_EQ(NodeNamed(scene, "b__ROOT_bind__").mTransformation.b4, 3);
    }
}

TEST_F(utGEOMCompanions, withoutRigJointsStandAtTheOrigin) {
    Put("a.geom", base);
    folder.Write("chair.grannyrig", MakeRig(1, 4, "seat"));
    const std::map<std::string, Bytes> unreadable{ { "Granny", { 0xB8, 0x67, 0xB0, 0xCA, 0xF8, 0x6D, 0xB1, 0x0F } },
        { "bone 0 has the parent 1", Patched(MakeRig(1), 12 + 44 + 14 + 4, 1) }, { "finite", MakeRig(NAN) } };
    for (const auto &[cause, rig] : unreadable) {
        folder.Write("bad.grannyrig", rig);
        Load("a.geom");
        EXPECT_EQ(Head(), aiVector3D());
        EXPECT_THAT(warnings.Text(), HasSubstr(cause));
    }
    EXPECT_THAT(warnings.Text(), HasSubstr(AI_CONFIG_IMPORT_SIMS3_RIG));
}

TEST_F(utGEOMCompanions, rigIsChosenByAgeThenByGame) {
    folder.Write("auRig.grannyrig", MakeRig(1));
    folder.Write("cuRig.GRANNYRIG", MakeRig(2));
    folder.Write("S4_AdultHuman_RIG.grannyrig", MakeRig(3, 3));
    const std::vector<std::tuple<std::string, uint32_t, float>> cases{ { "afTop", 5, 1 }, { "cuTop", 5, 2 }, { "yfTop", 14, 3 },
        { "cfTop", 14, 2 }, { "hat", 5, 1 } };
    for (const auto &[name, version, height] : cases) {
        Put(name + ".geom", Square(version));
        Load(name + ".geom");
        EXPECT_TRUE(IsNear(Head(), { 0, height + 0.5F, 0 })) << name;
        EXPECT_TRUE(IsNear(PosedTriangles(*importer.GetScene())[0][2], { 1, 1, 0 }));
    }
    EXPECT_THAT(warnings.Text(), Not(HasSubstr("rig-mismatched")));
}

TEST_F(utGEOMCompanions, namedRigIsTakenEvenIfItLacksBones) {
    Put("a.geom", base);
    folder.Write("auRig.grannyrig", MakeRig(1));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_RIG, folder.Write("rigs/mine", MakeRig(5, 4, "seat")));
    Load("a.geom");
    EXPECT_EQ(NodeNamed(*importer.GetScene(), "seat").mParent->mTransformation.b4, 5);
    EXPECT_TRUE(IsNear(Head(), {}));
    EXPECT_THAT(warnings.Text(), HasSubstr("lacks 1 of its bones, such as b__Head__"));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_RIG, "missing.grannyrig");
    EXPECT_THAT(importer.ErrorOf(folder.Path("a.geom")), HasSubstr("missing.grannyrig"));
}

TEST_F(utGEOMCompanions, searchPathsGiveRigTextureAndNamedClips) {
    folder.Write("mod/a.geom", Sims3Resources()[2].bytes);
    importer.SetPropertyString(
            AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, folder.Write("game.package", MakePackage(Sims::Generation::Sims3, Sims3Resources())));
    Load("mod/a.geom");
    EXPECT_TRUE(IsNear(Head(), { 0, 1.5, 0 }));
    EXPECT_EQ(importer.GetScene()->mNumTextures, 1U);
    EXPECT_EQ(importer.GetScene()->mNumAnimations, 0U);
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "a_*");
    EXPECT_THAT(ClipNames(importer.Load(folder.Path("mod/a.geom"))), ElementsAre("a_nod"));
    Game::ImportContext context(folder.Path("mod/a.geom"), *importer.GetIOHandler(), importer);
    EXPECT_EQ(GEOMImporter().ListChoices(context).at(0).detail, "11 frames at 30 a second");
}

TEST_F(utGEOMCompanions, realRigPlacesTheJoints) {
    SKIP_WITHOUT_CORPUS();
    importer.Load(CorpusFile("sims3/ts3-dress/afBodyDressSunbelt_lod3_0x00000000D9DBB6A9.simgeom"));
    EXPECT_TRUE(IsNear(Head(), { 0, 1.674F, -0.0033F }, 1e-4));
}

} // namespace Assimp::GameTest::Ts3
