#include "AssetLib/SKM/Export/SkmChecker.h"
#include "AssetLib/SKM/SKMFixture.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/Figure.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/GameFormats/SKM.h>
#include <assimp/postprocess.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

namespace {

/// Exports the scene as x.skm, and checks what the engines rely on.
Files ToCheckedSkm(const aiScene &scene) {
    Files files;
    TestExporter exporter(files);
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, "game");
    exporter.Save(scene, "skm", "x.skm");
    const CheckedSkm checked(files["x.skm"], files["x.skp"]);
    EXPECT_THAT(checked.Faults(), testing::IsEmpty());
    EXPECT_EQ(checked.frames[0].name, "base_0");
    return files;
}

} // namespace

TEST(utSKMChecker, findsWhatIsWrong) {
    EXPECT_THAT(CheckedSkm(MakeSkm(), MakeSkp()).Faults(), ElementsAre(HasSubstr("references"), HasSubstr("weights that are 0")));
    EXPECT_THROW(CheckedSkm(MakeSkm(UsualSkmVertices(), "shared", 2), MakeSkp()), std::runtime_error);
    Bytes longer = MakeSkp();
    longer.resize(longer.size() + 4);
    EXPECT_THROW(CheckedSkm(MakeSkm(), longer), std::runtime_error);
}

TEST(utSKMExport, writesTheFileThatWasRead) {
    Files source = SkmFiles({ "base_0", "run_0", "run_1" });
    source[kConfigPath] = ToBytes("tagmask arm tag_gun 2 0 0.5 10 20 30\n2 2 0 15 // late\n1 2 1 30 // run");
    TestImporter importer(source);
    Files files = ToCheckedSkm(importer.Load(kSkmPath));
    EXPECT_THAT(ToText(files["animation.cfg"]),
            testing::AllOf(HasSubstr("\n2 2 0 15 // late\n1 2 1 30 // run\n"), HasSubstr("tagmask \"arm\" \"tag_gun\" 2 ")));
    EXPECT_THAT(ToText(files["animation.cfg"]), HasSubstr(" 0.5 10 20 30\n"));
    ASSERT_EQ(files["x.skp"].size(), source[kSkpPath].size());
    EXPECT_TRUE(std::equal(files["x.skp"].begin(), files["x.skp"].begin() + 312, source[kSkpPath].begin()));
    const CheckedSkm written(files["x.skm"], files["x.skp"]);
    EXPECT_EQ(written.meshes[0].shader, "models/thing/skin");
    EXPECT_EQ(written.meshes[0].name, "0");
    EXPECT_EQ(written.meshes[0].indices[1], 1U);
    EXPECT_THAT(written.meshes[0].vertices[1][0].position, testing::Pointwise(testing::FloatNear(1e-5F), { 1.5F, 0.F, 0.F }));
    EXPECT_THAT(written.Position(0, 1, 2), testing::Pointwise(testing::DoubleNear(1e-5), { 2.0, 3.0, 2.0 }));
}

TEST(utSKMExport, makesWusonWalkAsTheOriginalDoes) {
    TestImporter stock;
    const aiScene &original = stock.Load(StockModel("X/Testwuson.X"));
    Files files = ToCheckedSkm(original);
    TestImporter importer(files);
    const aiScene &scene = importer.Load("x.skm");
    ASSERT_EQ(ClipNames(scene), ClipNames(original));
    for (unsigned a = 0; a < scene.mNumAnimations; ++a) {
        const aiAnimation &clip = *scene.mAnimations[a], &source = *original.mAnimations[a];
        EXPECT_NEAR(clip.mDuration / clip.mTicksPerSecond, source.mDuration / source.mTicksPerSecond, 1e-4);
        for (const double share : { 0.0, 0.3, 0.55, 1.0 }) {
            const double frame = std::round(share * clip.mDuration), tick = frame / clip.mTicksPerSecond * source.mTicksPerSecond;
            EXPECT_TRUE(AreSameTriangles(PosedTriangles(scene, { &clip, frame }), PosedTriangles(original, { &source, tick }), 1e-3))
                    << a << ":" << frame;
        }
    }
}

TEST(utSKMExport, givesStaticScenesOneBone) {
    for (const char *name : { "OBJ/spider.obj", "Collada/duck.dae" }) {
        TestImporter stock;
        const aiScene &original = stock.Load(StockModel(name), aiProcess_Triangulate);
        Files files = ToCheckedSkm(original);
        EXPECT_EQ(files["x.skp"].size(), 196U) << name;
        EXPECT_EQ(files.count("animation.cfg"), 0U);
        EXPECT_TRUE(AreSameTriangles(PosedTriangles(TestImporter(files).Load("x.skm")), PosedTriangles(original), 1e-3)) << name;
        EXPECT_THAT(ToText(files["x.skm"]), testing::AnyOf(HasSubstr("SpiderTex"), HasSubstr("duckCM")));
    }
}

TEST(utSKMExport, splitsLargeMeshesAndJoinsMany) {
    const auto large = MakeFigure({ 24, 24 });
    Files files = ToCheckedSkm(*large);
    TestImporter importer(files);
    EXPECT_THAT(MeshNames(importer.Load("x.skm")), ElementsAre("0", "1", "2"));
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(*importer.GetScene()), PosedTriangles(*large), 1e-5));

    const auto many = MakeFigure();
    for (int i = 0; i < 40; ++i) {
        auto *node = new aiNode("copy" + std::to_string(i));
        node->mMeshes = new unsigned[node->mNumMeshes = 1]{ 1 };
        many->mRootNode->addChildren(1, &node);
    }
    files = ToCheckedSkm(*many);
    EXPECT_THAT(MeshNames(importer.Load("x.skm")), ElementsAre("body", "head"));
    EXPECT_EQ(importer.GetScene()->mMeshes[1]->mNumFaces, 41 * many->mMeshes[1]->mNumFaces);
}

TEST(utSKMExport, keepsAnExistingConfigAndWarnsOfLosses) {
    Files files{ { "animation.cfg", ToBytes("mine") }, { "x_1.cfg", {} }, { "x.skm", {} } };
    FigureShape shape;
    shape.textureSide = 4;
    const Warnings warnings;
    TestExporter(files).Save(*MakeFigure(shape), "skm", "x_1.skm");
    EXPECT_EQ(ToText(files["animation.cfg"]), "mine");
    for (const char *expected :
            { "is kept", "1 13 0 30 // walk; 14 26 0 30 // wave", "SKM holds no morphs", "level of detail", "x_1.cfg", "embedded" }) {
        EXPECT_THAT(warnings.Text(), HasSubstr(expected));
    }
}

TEST(utSKMExport, keepsNamesText) {
    const auto figure = MakeFigure();
    figure->mAnimations[0]->mName = "two\n5 6 words" + std::string(70, 'x');
    figure->mAnimations[0]->mTicksPerSecond = 4;
    figure->mRootNode->FindNode("tag_hand")->mName = std::string(80, 't');
    const Warnings warnings;
    Files files = ToCheckedSkm(*figure);
    EXPECT_THAT(ClipNames(TestImporter(files).Load("x.skm")), ElementsAre("two_5_6_words" + std::string(70, 'x'), "wave"));
    EXPECT_THAT(warnings.Text(), HasSubstr("becomes \"" + std::string(63, 't') + "\""));
}

TEST(utSKMExport, refusesWhatIsBeyondTheLimitsAndChangesNothing) {
    Files files{ { "x.skm", ToBytes("old") } };
    TestExporter exporter(files);
    EXPECT_THAT(exporter.ErrorOf(*MakeFigure({ 30, 3, 245 }), "skm", "x.skm"), HasSubstr("at most 256 bones, but the scene needs 257"));
    const auto slow = MakeFigure();
    slow->mAnimations[0]->mDuration = 70000;
    EXPECT_THAT(exporter.ErrorOf(*slow, "skm", "x.skm"), HasSubstr("at most 65536 frames, but the scene needs 70015"));
    EXPECT_THAT(files, ElementsAre(testing::Pair("x.skm", ToBytes("old"))));
}

TEST(utSKMExport, writesOnlyPosesForASkeleton) {
    Files source{ { "a.skp", MakeSkp({ "run_0", "run_1" }) } }, files;
    TestExporter(files).Save(TestImporter(source).Load("a.skp"), "skm", "b.skp");
    EXPECT_THAT(files, ElementsAre(testing::Key("animation.cfg"), testing::Key("b.skp")));
}

} // namespace Assimp::GameTest
