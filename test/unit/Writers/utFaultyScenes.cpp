#include "Writers/Written.h"

#include <utility>

namespace Assimp::GameTest {

using testing::HasSubstr;

namespace {

class utFaultyScenes : public WriterTest {
protected:
    aiMesh &Cloth() const { return *mScene->mMeshes[1]; }
    aiNode &Node(const char *name) const { return *mScene->mRootNode->FindNode(name); }

    ScenePointer mScene = MakeOddRig();
    Warnings mWarnings;
};

} // namespace

TEST_P(utFaultyScenes, ASoundSceneGivesNoWarning) {
    EXPECT_EQ(ErrorOf(*mScene), "");
    EXPECT_EQ(mWarnings.Text(), "");
}

TEST_P(utFaultyScenes, AnIndexPastTheVerticesIsRefused) {
    Cloth().mFaces[1].mIndices[2] = 6;
    EXPECT_EQ(ErrorOf(*mScene), "out: mesh \"cloth\" uses vertex 6, but has 6");
}

TEST_P(utFaultyScenes, AWeightPastTheVerticesIsRefused) {
    Cloth().mBones[0]->mWeights[0].mVertexId = 9;
    EXPECT_EQ(ErrorOf(*mScene), "out: bone \"root\" weights vertex 9, but its mesh has 6");
}

TEST_P(utFaultyScenes, ABoneWithoutANodeIsRefused) {
    Cloth().mBones[0]->mName = "ghost";
    EXPECT_EQ(ErrorOf(*mScene), "out: bone \"ghost\" of mesh \"cloth\" has no node");
}

TEST_P(utFaultyScenes, AMissingMaterialOrMeshIsRefused) {
    Cloth().mMaterialIndex = 1;
    EXPECT_EQ(ErrorOf(*mScene), "out: mesh \"cloth\" uses material 1, but the scene has 1");
    Node("hat").mMeshes[0] = 2;
    EXPECT_EQ(ErrorOf(*mScene), "out: node \"hat\" uses mesh 2, but the scene has 2");
}

TEST_P(utFaultyScenes, NumbersThatAreNotFiniteAreRefused) {
    mScene->mAnimations[0]->mChannels[0]->mRotationKeys[3].mTime = HUGE_VAL;
    EXPECT_THAT(ErrorOf(*mScene), HasSubstr("a time of clip \"swing\" is not a finite number"));
    Node("root").mTransformation.a1 = Node("spine").mTransformation.a1 = 1e10F;
    EXPECT_THAT(ErrorOf(*mScene), HasSubstr("the transforms down to node \"spine\""));
    Cloth().mVertices[0].x = NAN;
    EXPECT_THAT(ErrorOf(*mScene), HasSubstr("a position of mesh \"cloth\""));
}

TEST_P(utFaultyScenes, TheMemoryLimitIsNamed) {
    EXPECT_THAT(ErrorOf(*mScene, 1e-5), HasSubstr("GAME_LIMIT_SCALE"));
}

TEST_P(utFaultyScenes, AFullDiskIsReportedAndKeepsTheOldFile) {
    Files files{ { "out", ToBytes("old") } };
    EXPECT_THAT(TestExporter(files, 1000).ErrorOf(*mScene, GetParam(), "out"), HasSubstr("out: "));
    EXPECT_EQ(ToText(files["out"]), "old");
}

TEST_P(utFaultyScenes, LinesAreLeftOutWithAWarning) {
    Cloth().mFaces[4].mNumIndices = 2;
    std::for_each_n(mScene->mMeshes[0]->mFaces, 4, [](aiFace &face) { face.mNumIndices = 1; });
    const aiScene &back = Reread(*mScene);
    ASSERT_EQ(back.mNumMeshes, 1U);
    EXPECT_EQ(back.mMeshes[0]->mNumFaces, 4U);
    EXPECT_THAT(mWarnings.Text(), HasSubstr("1 points and lines of mesh \"cloth\" are left out"));
    EXPECT_THAT(mWarnings.Text(), HasSubstr("mesh \"hat\" has no triangles"));
}

TEST_P(utFaultyScenes, APolygonThatWouldTakeHoursToCutIsRefused) {
    constexpr unsigned kCorners = 1000000;
    aiFace &face = Cloth().mFaces[0];
    delete[] std::exchange(face.mIndices, new unsigned[kCorners]());
    face.mNumIndices = kCorners;
    EXPECT_THAT(ErrorOf(*mScene), HasSubstr("corners of a polygon"));
}

TEST_P(utFaultyScenes, AMorphOfAnotherSizeKeepsItsPlaceAndMovesNothing) {
    Cloth().mAnimMeshes[0]->mNumVertices = 5;
    const aiScene &back = Reread(*mScene);
    ExpectMorphs(MeshNamed(back, "cloth"), MorphNames(Cloth()));
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(back, {}, "zip"), PosedTriangles(back), 1e-6));
    EXPECT_THAT(mWarnings.Text(), HasSubstr("morph \"zip\" has 5 vertices, but its mesh has 6"));
}

TEST_P(utFaultyScenes, ShearAndStrayClipsGetAWarning) {
    Node("leaf").mTransformation.a2 = 1;
    EXPECT_EQ(ErrorOf(*mScene), "");
    mScene = MakeBareSkeleton();
    mScene->mAnimations[0]->mChannels[0]->mNodeName = "ghost";
    EXPECT_EQ(ErrorOf(*mScene), "");
    EXPECT_THAT(mWarnings.Text(), HasSubstr("the shear of node \"leaf\" is lost"));
    EXPECT_THAT(mWarnings.Text(), HasSubstr("clip \"nod\" has no node to move"));
}

TEST_P(utFaultyScenes, KeysOutOfOrderAreSkipped) {
    mScene->mAnimations[1]->mChannels[0]->mRotationKeys[2].mTime = 1;
    const aiScene &back = Reread(*mScene);
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(back, "neck"), { &ClipNamed(back, "slow"), 1000 }) * aiVector3D(), { 1, 1, -1 }));
}

TEST_P(utFaultyScenes, NamesBecomeUniqueAndValid) {
    Node("leaf").mName = "hat";
    Node("muzzle").mName = "caf\xE9";
    mScene->mAnimations[1]->mName = "swing";
    const aiScene &back = Reread(*mScene);
    EXPECT_EQ(NodeNamed(back, "hat.2").mParent, &NodeNamed(back, "0"));
    EXPECT_EQ(NodeNamed(back, "caf\xC3\xA9").mParent, &NodeNamed(back, "neck"));
    EXPECT_THAT(ClipNames(back), testing::UnorderedElementsAre("swing", "swing.2", "pose", "wait"));
}

TEST_P(utFaultyScenes, RepeatedAndUselessWeightsAreMended) {
    Cloth().mBones[0]->mWeights[0] = { 2, 0.25F };
    Cloth().mBones[0]->mWeights[1] = { 2, 0.25F };
    Cloth().mBones[1]->mWeights[1].mWeight = -1;
    const aiMesh &back = MeshNamed(Reread(*mScene), "cloth");
    const auto weightsAt = [&](const aiVector3D &position) {
        return WeightsOf(
                back, static_cast<unsigned>(std::find(back.mVertices, back.mVertices + back.mNumVertices, position) - back.mVertices));
    };
    EXPECT_EQ(weightsAt({ 0, 1, 0 }), (std::map<std::string, float>{ { "root", 0.5F }, { "spine", 0.5F } }));
    EXPECT_EQ(weightsAt({ 1, 1, 0 }).count("spine"), 0U);
}

FOR_EACH_WRITER(utFaultyScenes);

} // namespace Assimp::GameTest
