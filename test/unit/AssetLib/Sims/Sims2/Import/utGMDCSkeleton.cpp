#include "AssetLib/Sims/Sims2/Import/Sims2Skeleton.h"
#include "AssetLib/Sims/Sims2/Sims2Samples.h"

namespace Assimp::GameTest::TS2 {

using utGMDCSkeleton = Sims2Test;

TEST_F(utGMDCSkeleton, numbersJointsWithoutACres) {
    const aiScene &scene = Load(SkinnedTriangle());
    EXPECT_TRUE(IsNear(PlaceOf(scene, "joint1"), { 0, 0, 3 }));
    EXPECT_TRUE(IsNear(PlaceOf(scene, "joint2"), { 1, 0, 0 }));
    EXPECT_THAT(WeightsOf(*scene.mMeshes[0], 1), ElementsAre(Pair("joint0", 0.25F), Pair("joint2", 0.75F)));
    EXPECT_TRUE(IsNear(scene.mMeshes[0]->mBones[1]->mOffsetMatrix, { 0, -1, 0, 0, 1, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 1 }));
}

TEST_F(utGMDCSkeleton, impliesTheFourthWeightAndTakesBonesForIdsInVersion1) {
    Gmdc gmdc = OneTriangle();
    gmdc.version = 1;
    gmdc.binds.resize(4);
    gmdc.AddBytes(kBones, 0, { 3, 2, 1, 0, 1, 255, 255, 255, 1, 255, 255, 255 });
    Gmdc withoutWeights = gmdc;
    gmdc.AddFloats(kWeights, 0, 3, { 0.5, 0.25, 0.1875, 1, 0, 0, 1, 0, 0 });
    EXPECT_THAT(WeightsOf(*Load(gmdc).mMeshes[0], 0),
            ElementsAre(Pair("joint0", 0.0625F), Pair("joint1", 0.1875F), Pair("joint2", 0.25F), Pair("joint3", 0.5F)));
    EXPECT_THAT(WeightsOf(*Load(withoutWeights).mMeshes[0], 0), ElementsAre(Pair("joint3", 1.F)));
}

TEST_F(utGMDCSkeleton, knowsASimByItsRootTransform) {
    Gmdc gmdc = SimTriangle();
    const aiScene &scene = Load(gmdc);
    EXPECT_STREQ(NodeNamed(scene, "r_foot").mParent->mName.C_Str(), "r_calf");
    EXPECT_TRUE(IsNear(PlaceOf(scene, "r_foot"), { 0, 0, 0.43F }));
    EXPECT_THAT(WeightsOf(*scene.mMeshes[0], 1), ElementsAre(Pair("r_foot", 1.F)));
    gmdc.binds[1] = {};
    EXPECT_THAT(WeightsOf(*Load(gmdc).mMeshes[0], 1), ElementsAre(Pair("joint43", 1.F)));
}

TEST_F(utGMDCSkeleton, takesNamesAndParentsFromACresAndStandsInTheBindPose) {
    Put("x.cres", MakeCres("x_cres", { { "base", -1, {}, 0 }, { "slot", 0, { 0, 0, 1 } }, { "frame", 1, { 1.5, 0, -1 }, 2 },
                                             { "grip", 2, { 0, 2, 0 } } }));
    const aiScene &scene = Load(SkinnedTriangle());
    EXPECT_STREQ(NodeNamed(scene, "frame").mParent->mName.C_Str(), "slot");
    EXPECT_TRUE(IsNear(PlaceOf(scene, "frame"), { 1, 0, 0 }));
    EXPECT_TRUE(IsNear(PlaceOf(scene, "grip"), { 1.5, 2, 0 }));
    EXPECT_TRUE(IsNear(PlaceOf(scene, "joint1"), { 0, 0, 3 }));
    EXPECT_THAT(MeshNames(scene), ElementsAre("frame.2"));
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(scene), { { { { 0, 0, 0 }, { -1, 0, 0 }, { 0, 0, 1 } } } }, 1e-6));
}

TEST_F(utGMDCSkeleton, stepsOverEveryClassOfBlockAndAroundCycles) {
    std::vector<Node> nodes{ { "lamp" }, { "camera", 0 }, { "mirror", 1 }, { "", 2, {}, kNoId, { "some_shpe" } },
        { "last", 3, { 0, 7, 0 } } };
    nodes[0].className = "cLightRefNode";
    nodes[1].className = "cViewerRefNode";
    nodes[2].className = "cViewerRefNodeRecursive";
    nodes[4].moreChildren = { 0, 1, 5 };
    Put("x.5cr", MakeCres("x_cres", nodes));
    const aiScene &scene = Load(OneTriangle());
    EXPECT_TRUE(IsNear(PlaceOf(scene, "last"), { 0, 7, 0 }));
    EXPECT_EQ(NodeNamed(scene, "last").mNumChildren, 0U);
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utGMDCSkeleton, findsTheCresWhateverItsCase) {
    const ScratchFolder folder({ { "Body.5GD", SkinnedTriangle().Make() }, { "BODY.5Cr", MakeCres("x_cres", { { "base", -1, {}, 0 } }) } });
    EXPECT_THAT(WeightsOf(*TestImporter().Load(folder.Path("Body.5GD")).mMeshes[0], 2), ElementsAre(Pair("base", 1.F)));
}

TEST_F(utGMDCSkeleton, doesWithoutAnUnreadableCres) {
    std::vector<Node> nodes(3, { "base", -1, {}, 0 });
    nodes[0].className = "cWonderNode";
    nodes[1].moreChildren = { 99 };
    nodes[2].rotation = {};
    for (const Node &node : nodes) {
        Put("x.cres", MakeCres("x_cres", { node }));
        EXPECT_THAT(WeightsOf(*Load(SkinnedTriangle()).mMeshes[0], 2), ElementsAre(Pair("joint0", 1.F)));
    }
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("x.cres: block 1 is of the unknown class \"cWonderNode\""),
                                         HasSubstr("uses block 99"), HasSubstr("is not a rotation")));
}

TEST_F(utGMDCSkeleton, tableOfASimAgreesWithARealCres) {
    SKIP_WITHOUT_CORPUS();
    TestImporter alone, withCres;
    const aiScene &byTable = alone.Load(CorpusFile("sims2/smugtomato/TestMesh.5gd")),
                  &byCres = withCres.Load(CorpusFile("sims2/extracted/afbody.5gd"));
    for (const Sims2::SimJoint &joint : Sims2::kSimJoints) {
        EXPECT_TRUE(IsNear(WorldOf(NodeNamed(byTable, joint.name)), WorldOf(NodeNamed(byCres, joint.name)), 2e-4)) << joint.name;
        EXPECT_TRUE(joint.parent < 0 || NodeNamed(byCres, Sims2::kSimJoints[joint.parent].name).FindNode(joint.name) != nullptr)
                << joint.name;
    }
}

} // namespace Assimp::GameTest::TS2
