#include "AssetLib/Sims/Sims2/Export/GMDCRules.h"
#include "AssetLib/Sims/Sims2/Sims2Samples.h"
#include "Support/Figure.h"

#include <assimp/postprocess.h>

namespace Assimp::GameTest::TS2 {

class utGMDCExport : public Sims2Test {
protected:
    TestExporter exporter{ files };

    Gmdc Write(const aiScene &scene) {
        exporter.Save(scene, "gmdc", "out.gmdc");
        return ParseGmdc(files["out.gmdc"]);
    }

    /// Also requires that the file keeps the rules, and shows the scene's triangles in its bind pose.
    Gmdc WriteChecked(const aiScene &scene, double tolerance = 1e-5) {
        Gmdc gmdc = Write(scene);
        EXPECT_EQ(BrokenRules(gmdc), "");
        EXPECT_TRUE(AreSameTriangles(PosedTriangles(reader.Load("out.gmdc")), PosedTriangles(scene), tolerance));
        return gmdc;
    }

    /// A triangle of which morph N moves the first vertex by N + 1.
    std::unique_ptr<aiScene> WithMorphs(const std::vector<std::string> &names) {
        std::unique_ptr<aiScene> scene = CopyOf(Load(OneTriangle()));
        aiMesh &mesh = *scene->mMeshes[0];
        mesh.mAnimMeshes = new aiAnimMesh *[names.size()];
        for (const std::string &name : names) {
            aiAnimMesh &morph = *(mesh.mAnimMeshes[mesh.mNumAnimMeshes++] = new aiAnimMesh());
            morph.mName = name;
            morph.mNumVertices = 3;
            morph.mVertices = new aiVector3D[3]{ { 0, 0, ai_real(mesh.mNumAnimMeshes) }, mesh.mVertices[1], mesh.mVertices[2] };
        }
        return scene;
    }

    TestImporter reader{ files };
};

TEST_F(utGMDCExport, writesTheGamesAxesUvsAndColors) {
    Gmdc source = OneTriangle();
    source.AddFloats(kUv, 0, 2, { 0, 0.25, 1, 0.25, 0, 1 });
    source.AddFloats(kUv, 1, 2, { 1, 2, 3, 4, 5, 6 });
    source.AddBytes(kColor, 0, { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 });
    const std::unique_ptr<aiScene> scene = CopyOf(Load(source));
    Forget(*scene);
    scene->mRootNode->mTransformation.b4 = 2;
    const Gmdc gmdc = WriteChecked(*scene);
    const Gmdc::Group &group = gmdc.groups.at(0);
    EXPECT_EQ(gmdc.name, "out_tslocator_gmdc");
    EXPECT_THAT(group.indices, ElementsAre(0, 1, 2));
    EXPECT_THAT(gmdc.Find(group, kPosition)->Floats(), ElementsAre(0, 0, 2, 1, 0, 2, 0, 1, 2));
    EXPECT_THAT(gmdc.Find(group, kNormal)->Floats(), ElementsAre(0, 0, 1, 0, 0, 1, 0, 0, 1));
    EXPECT_THAT(gmdc.Find(group, kTangent)->Floats(), ElementsAre(1, 0, 0, 1, 0, 0, 1, 0, 0));
    EXPECT_EQ(gmdc.Find(group, kUv)->data, source.elements[1].data);
    EXPECT_EQ(gmdc.Find(group, kUv, 1)->data, source.elements[2].data);
    EXPECT_EQ(gmdc.Find(group, kColor)->data, source.elements[3].data);
}

TEST_F(utGMDCExport, keepsNamesOrdersAndIdsByMetadataOrByTemplate) {
    Gmdc source = SkinnedTriangle();
    source.name = "##0x1C050000!Mine_gmdc";
    source.groups[0].name = "Cube.001";
    source.groups[0].drawOrder = 7;
    source.morphs = { { "", "" }, { "b", "idle" }, { "a", "used" } };
    source.AddBytes(kMorphMap, 0, Bytes(12, 2));
    source.AddFloats(kDeltas, 0, 3, std::vector<float>(9, 1));
    Put("x.cres", MakeCres("x_cres", { { "slot" }, { "door", 0, {}, 2 }, { "base", 0, {}, 0 } }));
    const std::unique_ptr<aiScene> scene = CopyOf(Load(source));
    for (int pass = 0; pass < 2; ++pass) {
        const Gmdc gmdc = Write(*scene);
        reader.Load("out.gmdc");
        EXPECT_EQ(gmdc.name, source.name);
        EXPECT_EQ(gmdc.groups.at(0).name, "Cube.001");
        EXPECT_EQ(gmdc.groups[0].drawOrder, 7);
        EXPECT_EQ(gmdc.morphs, source.morphs);
        EXPECT_EQ(gmdc.Find(gmdc.groups[0], kMorphMap)->data[0], 2);
        ASSERT_EQ(gmdc.binds.size(), 3U);
        EXPECT_THAT(gmdc.binds[2].translation, testing::Pointwise(FloatNear(1e-6F), source.binds[2].translation));
        EXPECT_THAT(WeightsOf(*reader.GetScene()->mMeshes[0], 1), ElementsAre(Pair("joint0", 0.25F), Pair("joint2", 0.75F)));
        Forget(*scene);
        exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "x.gmdc");
    }
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utGMDCExport, knowsIdsByNameAlone) {
    const std::unique_ptr<aiScene> sim = CopyOf(Load(SimTriangle())), numbered = CopyOf(Load(SkinnedTriangle()));
    for (aiScene *scene : { sim.get(), numbered.get() }) {
        Forget(*scene);
        aiNode &model = *scene->mRootNode->mChildren[0];
        std::reverse(model.mChildren, model.mChildren + model.mNumChildren);
    }
    EXPECT_THAT(WriteChecked(*numbered).groups.at(0).joints, ElementsAre(0, 2));
    const Gmdc gmdc = WriteChecked(*sim);
    EXPECT_THAT(gmdc.groups.at(0).joints, ElementsAre(43));
    EXPECT_EQ(gmdc.binds.size(), 65U);
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utGMDCExport, numbersANewBoneAfterTheKnownOnes) {
    Put("x.cres", MakeCres("x_cres", { { "base", -1, {}, 0 }, { "new", 0, {}, 2 } }));
    Gmdc source = SkinnedTriangle();
    source.binds.resize(5);
    const std::unique_ptr<aiScene> scene = CopyOf(Load(source));
    delete std::exchange(scene->mRootNode->FindNode("new")->mMetaData, nullptr);
    EXPECT_THAT(WriteChecked(*scene).groups.at(0).joints, ElementsAre(0, 5));
    EXPECT_THAT(warnings.Text(), HasSubstr("1 bones have no id of the game"));
}

TEST_F(utGMDCExport, writesACresThatKeepsAForeignSkeleton) {
    const std::unique_ptr<aiScene> figure = MakeFigure();
    exporter.properties.SetPropertyBool(AI_CONFIG_EXPORT_SIMS2_CRES, true);
    EXPECT_THAT(WriteChecked(*figure).morphs, ElementsAre(Pair("morphs", "belly")));
    const aiScene &scene = *reader.GetScene();
    EXPECT_EQ(NodeNamed(scene, "tag_hand").mParent->mName, NodeNamed(*figure, "tag_hand").mParent->mName);
    EXPECT_TRUE(IsNear(PlaceOf(scene, "tag_hand"), PlaceOf(*figure, "tag_hand")));
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(scene, {}, "belly"), PosedTriangles(*figure, {}, "belly"), 1e-5));
    EXPECT_THAT(exporter.ErrorOf(*figure, "gmdc", "out.cres"), HasSubstr("cannot have one name"));
}

TEST_F(utGMDCExport, keepsTheRulesForStockModels) {
    TestImporter disk;
    for (const char *name : { "OBJ/spider.obj", "Collada/duck.dae" }) {
        SCOPED_TRACE(name);
        EXPECT_EQ(BrokenRules(Write(disk.Load(StockModel(name)))), "");
        WriteChecked(disk.Load(StockModel(name), aiProcess_Triangulate), 1e-3);
    }
    // Its nodes do not stand in the bind pose.
    const Gmdc wuson = Write(disk.Load(StockModel("X/Testwuson.X")));
    EXPECT_EQ(BrokenRules(wuson), "");
    EXPECT_EQ(wuson.groups.at(0).indices.size(), 3 * disk.GetScene()->mMeshes[0]->mNumFaces);
    EXPECT_GT(wuson.groups[0].joints.size(), 30U);
}

TEST_F(utGMDCExport, keepsTheRulesAndTheDataOfTheCorpus) {
    SKIP_WITHOUT_CORPUS();
    TestImporter disk;
    for (const std::string &path : CorpusFiles("sims2", { "gmdc", "5gd" })) {
        SCOPED_TRACE(path);
        const aiScene &scene = disk.Load(path);
        WriteChecked(scene);
        for (const std::string &morph : MorphNames(*scene.mMeshes[0])) {
            EXPECT_TRUE(AreSameTriangles(PosedTriangles(*reader.GetScene(), {}, morph), PosedTriangles(scene, {}, morph), 1e-5)) << morph;
        }
    }
}

TEST_F(utGMDCExport, splitsGroupsWithTooManyJoints) {
    FigureShape shape;
    shape.rings = 12;
    shape.extraBones = 100;
    shape.frames = 0;
    EXPECT_GT(WriteChecked(*MakeFigure(shape)).groups.size(), 2U);
}

TEST_F(utGMDCExport, splitsLargeMeshesAndBoxesTheirHull) {
    Gmdc source;
    source.version = 2;
    source.linkages = { { {}, 65538 } };
    source.groups = { { "big", 0, {} } };
    std::vector<float> positions;
    for (uint32_t v = 0; v < 65538; ++v) {
        positions.insert(positions.end(), { float(v), float(v % 3 == 2), float(v % 2) });
        source.groups[0].indices.push_back(v);
    }
    source.AddFloats(kPosition, 0, 3, positions);
    const Gmdc gmdc = Write(Load(source));
    EXPECT_EQ(BrokenRules(gmdc), "hulls hold each triangle once\n");
    ASSERT_EQ(gmdc.groups.size(), 2U);
    EXPECT_EQ(gmdc.groups[1].name, "big");
    EXPECT_EQ(gmdc.groups[0].indices.size() + gmdc.groups[1].indices.size(), 65538U);
    EXPECT_THAT(gmdc.hull.points, testing::AllOf(testing::SizeIs(8), testing::Contains(Float3{ 65537, 1, 1 })));
    EXPECT_THAT(warnings.Text(), HasSubstr("a box stands for one of 65538"));
}

TEST_F(utGMDCExport, laysOutTheMorphsOfANewBodyAsTheGameDoes) {
    EXPECT_THAT(WriteChecked(*WithMorphs({ "a::b", "pregbot", "fatbot" })).morphs,
            ElementsAre(Pair("", ""), Pair("botmorphs", "fatbot"), Pair("botmorphs", "pregbot"), Pair("a", "b")));
}

TEST_F(utGMDCExport, dropsTheSmallestOfMoreThanFourDeltas) {
    WriteChecked(*WithMorphs({ "a", "b", "c", "d", "e", "f" }));
    EXPECT_THAT(MorphNames(*reader.GetScene()->mMeshes[0]), ElementsAre("c", "d", "e", "f"));
    EXPECT_THAT(warnings.Text(), HasSubstr("2 deltas of mesh \"frame\" are left out, the longest 2"));
}

TEST_F(utGMDCExport, makesHullsWithoutShadowsAndInTheSpaceOfJoints) {
    Gmdc rigid = OneTriangle();
    rigid.AddTriangle("groundshadow", 5);
    const std::unique_ptr<aiScene> scene = CopyOf(Load(rigid));
    Forget(*scene);
    const Gmdc gmdc = WriteChecked(*scene);
    EXPECT_THAT(gmdc.hull.points, ElementsAre(Float3{ 0, 0, 0 }, Float3{ 1, 0, 0 }, Float3{ 0, 1, 0 }));
    EXPECT_EQ(std::pair(gmdc.groups.at(0).drawOrder, gmdc.groups.at(1).drawOrder), std::pair(-1, 3));
    EXPECT_THAT(WriteChecked(Load(SkinnedTriangle())).jointHulls.at(2).points.at(2),
            testing::Pointwise(FloatNear(1e-6F), Float3{ -1, -1, 0 }));
}

TEST_F(utGMDCExport, ordersNewHairLayersByTheirNames) {
    Gmdc hair;
    for (const char *name : { "hair", "hair_alpha3", "HairAlpha15", "hair_alpha", "hair_alpha7x" }) {
        hair.AddTriangle(name, float(hair.groups.size()));
    }
    const std::unique_ptr<aiScene> scene = CopyOf(Load(hair));
    EXPECT_EQ(Write(*scene).groups.at(1).drawOrder, -1);
    Forget(*scene);
    std::vector<int32_t> orders;
    for (const Gmdc::Group &group : Write(*scene).groups) {
        orders.push_back(group.drawOrder);
    }
    EXPECT_THAT(orders, ElementsAre(-1, 3, 15, -1, -1));
}

TEST_F(utGMDCExport, writesLoadedHullsBackAsHulls) {
    Gmdc source = SkinnedTriangle();
    source.jointHulls = { { { { 0, 0, 0 }, { 2, 0, 0 }, { 0, 2, 0 } }, { 0, 1, 2 } }, {}, {} };
    source.binds[0].translation = { 0, 0, 4 };
    importer.SetPropertyBool(AI_CONFIG_IMPORT_SIMS2_HULLS, true);
    const Gmdc gmdc = Write(Load(source));
    EXPECT_EQ(gmdc.groups.size(), 1U);
    EXPECT_EQ(gmdc.jointHulls.at(0).points, source.jointHulls[0].points);
    EXPECT_TRUE(gmdc.jointHulls.at(2).points.empty());
}

TEST_F(utGMDCExport, cutsLongNames) {
    Gmdc source = OneTriangle();
    source.groups[0].name = std::string(126, 'a') + "\xC3\xA9";
    EXPECT_EQ(WriteChecked(Load(source)).groups.at(0).name, std::string(126, 'a'));
    EXPECT_THAT(warnings.Text(), HasSubstr("is cut to 127 bytes"));
}

TEST_F(utGMDCExport, refusesWhatTheFormatCannotHold) {
    EXPECT_THAT(exporter.ErrorOf(*WithMorphs(std::vector<std::string>(257)), "gmdc", "out.gmdc"),
            HasSubstr("at most 256 morphs, but the scene needs 257"));
    const std::unique_ptr<aiScene> empty = CopyOf(Load(OneTriangle()));
    empty->mMeshes[0]->mFaces[0].mNumIndices = 2;
    EXPECT_THAT(exporter.ErrorOf(*empty, "gmdc", "out.gmdc"), HasSubstr("no triangles"));
    EXPECT_EQ(files.count("out.gmdc"), 0U);
}

TEST_F(utGMDCExport, checkerNoticesBrokenRules) {
    Gmdc gmdc = Write(Load(SkinnedTriangle()));
    gmdc.groups[0].joints.push_back(1);
    gmdc.binds[0].rotation[3] = 2;
    std::swap(gmdc.linkages[0].elements[0], gmdc.linkages[0].elements[1]);
    EXPECT_EQ(BrokenRules(gmdc),
            "a group lists just its joints, at most 59\nbind rotations have unit length\nelements are known and in order\n");
}

} // namespace Assimp::GameTest::TS2
