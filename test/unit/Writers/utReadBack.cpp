#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/Metadata.h"
#include "Support/SampleFamilies.h"
#include "Writers/Written.h"

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::FloatNear;
using testing::Pair;
using testing::UnorderedElementsAre;

namespace {

class utReadBack : public WriterTest {
protected:
    /// At rest, in each frame and with each morph.
    void ExpectSameLooks(const aiScene &scene) {
        constexpr double kTolerance = 1e-4;
        const aiScene &back = Reread(scene);
        EXPECT_TRUE(AreSameTriangles(PosedTriangles(back), PosedTriangles(scene), kTolerance));
        ASSERT_EQ(back.mNumAnimations, scene.mNumAnimations);
        for (const std::string &name : ClipNames(scene)) {
            const aiAnimation &clip = ClipNamed(scene, name), &clipBack = ClipNamed(back, name);
            const double ticksAFrame = clipBack.mTicksPerSecond / clip.mTicksPerSecond;
            EXPECT_NEAR(clipBack.mDuration / ticksAFrame, clip.mDuration, kTolerance) << name;
            for (int frame = 0; frame <= clip.mDuration; ++frame) {
                const std::vector<Triangle> found = PosedTriangles(back, { &clipBack, frame * ticksAFrame });
                EXPECT_TRUE(AreSameTriangles(found, PosedTriangles(scene, { &clip, double(frame) }), kTolerance))
                        << name << " at " << frame;
            }
        }
        for (const std::string &morph : MorphNames(*scene.mMeshes[scene.mNumMeshes - 1])) {
            EXPECT_TRUE(AreSameTriangles(PosedTriangles(back, {}, morph), PosedTriangles(scene, {}, morph), kTolerance)) << morph;
        }
    }
};

unsigned VertexAt(const aiMesh &mesh, const aiVector3D &position) {
    return static_cast<unsigned>(std::find(mesh.mVertices, mesh.mVertices + mesh.mNumVertices, position) - mesh.mVertices);
}

aiNode &Editable(aiScene &scene, const char *name) {
    return *scene.mRootNode->FindNode(name);
}

} // namespace

TEST_P(utReadBack, FigureLooksTheSame) {
    FigureShape shape;
    shape.seed = 3;
    shape.frames = 4;
    ExpectSameLooks(*MakeGameFigure(kMetricZUp, shape));
}

TEST_P(utReadBack, OddRigLooksTheSame) {
    if (IsFbx() && IsAssimp(5, 4)) {
        GTEST_SKIP() << "this Assimp makes offset matrices with the transform of the mesh's parent; test_writers.py has Blender judge";
    }
    ExpectSameLooks(*MakeOddRig());
}

TEST_P(utReadBack, MachineLooksTheSame) {
    ExpectSameLooks(*MakeMachine());
}

TEST_P(utReadBack, ScaledAndMirroredNodesLookTheSame) {
    const ScenePointer scene = MakeMachine();
    aiMatrix4x4 scaling;
    Editable(*scene, "base").mTransformation *= aiMatrix4x4::Scaling({ -2, 2, 2 }, scaling);
    scene->mAnimations[0]->mChannels[1]->mScalingKeys[0].mValue = { 3, 3, 3 };
    ExpectSameLooks(*scene);
}

TEST_P(utReadBack, AnAnimatedModelNodeLooksTheSame) {
    const ScenePointer scene = MakeMachine();
    scene->mAnimations[0]->mChannels[0]->mNodeName = "model";
    ExpectSameLooks(*scene);
    scene->mAnimations[0]->mChannels[0]->mNodeName = "<root>";
    ExpectSameLooks(*scene);
}

TEST_P(utReadBack, MeshesWithOffsetsOfTheirOwnLookTheSame) {
    if (IsFbx() && !IsAssimp(5, 2) && !IsAssimp(5, 3)) {
        GTEST_SKIP() << "from 5.4 Assimp does not read the offset matrices of an FBX";
    }
    const ScenePointer scene = MakeGameFigure(kMetricYUp, { 1, 3, 0, 1, 2 });
    aiMatrix4x4 shift;
    for (unsigned b = 0; b < scene->mMeshes[1]->mNumBones; ++b) {
        scene->mMeshes[1]->mBones[b]->mOffsetMatrix *= aiMatrix4x4::Translation({ 0, 1, 0 }, shift);
    }
    ExpectSameLooks(*scene);
}

TEST_P(utReadBack, APolygonIsCutUp) {
    const ScenePointer scene = MakeMachine();
    aiFace &face = scene->mMeshes[0]->mFaces[0];
    delete[] std::exchange(face.mIndices, new unsigned[4]{ 0, 1, 5, 4 });
    face.mNumIndices = 4;
    EXPECT_EQ(MeshNamed(Reread(*scene), "stand").mNumFaces, 5U);
}

TEST_P(utReadBack, MoreVerticesThanSixteenBitsCount) {
    const ScenePointer scene = MakeGameFigure(kMetricYUp, { 80, 81, 0, 0, 0 });
    const aiMesh &body = MeshNamed(*scene, "body"), &back = MeshNamed(Reread(*scene), "body");
    ASSERT_GT(body.mNumVertices, 65536U);
    ASSERT_EQ(back.mNumFaces, body.mNumFaces);
    EXPECT_EQ(back.mVertices[back.mFaces[back.mNumFaces - 1].mIndices[2]], body.mVertices[body.mFaces[body.mNumFaces - 1].mIndices[2]]);
}

TEST_P(utReadBack, VertexDataKeepsItsValues) {
    const aiMesh &cloth = MeshNamed(Reread(*MakeOddRig()), "cloth");
    const unsigned corner = VertexAt(cloth, { 1, 2, 0 });
    EXPECT_EQ(cloth.mNormals[corner], aiVector3D(0, 0, 1));
    EXPECT_EQ(cloth.mTangents[corner], aiVector3D(1, 0, 0));
    EXPECT_EQ(cloth.mBitangents[corner], aiVector3D(0, -1, 0));
    EXPECT_EQ(cloth.mTextureCoords[0][VertexAt(cloth, { 1, 1, 0 })], aiVector3D(1, 0.25F, 0));
    EXPECT_EQ(cloth.mTextureCoords[7][corner], aiVector3D(16777215, 5, 0));
    EXPECT_EQ(cloth.mNormals[VertexAt(cloth, { 1, 0, 0 })], aiVector3D(0, 0, IsFbx() ? 0 : 1));
    const auto weight = [](const char *bone, float value) { return Pair(bone, FloatNear(value, 1e-6F)); };
    EXPECT_THAT(WeightsOf(cloth, corner), UnorderedElementsAre(weight("root", 0.05F), weight("spine", 0.1F), weight("neck", 0.15F),
                                                  weight("0", 0.2F), weight(kAwkwardName, 0.2F), weight("tail", 0.3F)));
}

TEST_P(utReadBack, MorphsKeepNamesNormalsAndKeys) {
    const aiScene &back = Reread(*MakeOddRig());
    const aiMesh &cloth = MeshNamed(back, "cloth");
    ExpectMorphs(cloth, { "zip", "idle", kAwkwardName });
    EXPECT_TRUE(IsNear(MorphNamed(cloth, "zip").mNormals[VertexAt(cloth, { 0, 2, 0 })], { 1, 0, 0 }));
    const aiAnimation &swing = ClipNamed(back, "swing");
    ASSERT_EQ(swing.mNumMorphMeshChannels, 1U);
    ASSERT_EQ(swing.mMorphMeshChannels[0]->mNumKeys, 2U);
    const aiMeshMorphKey &last = swing.mMorphMeshChannels[0]->mKeys[1];
    EXPECT_NEAR(last.mTime / swing.mTicksPerSecond, 1, 1e-6);
    std::array<double, 3> weights{};
    for (unsigned i = 0; i < last.mNumValuesAndWeights; ++i) {
        weights.at(last.mValues[i]) = last.mWeights[i];
    }
    for (unsigned m = 0; m < cloth.mNumAnimMeshes; ++m) {
        EXPECT_EQ(weights.at(m), cloth.mAnimMeshes[m] == &MorphNamed(cloth, kAwkwardName) ? 1 : 0);
    }
}

TEST_P(utReadBack, NodesKeepTheirMetadata) {
    const ScenePointer scene = MakeOddRig();
    aiMetadata &metadata = *Editable(*scene, "muzzle").mMetaData;
    metadata.Add("KEY", uint64_t(1) << 63);
    metadata.Add("AIM", aiVector3D(1, 2, 3));
    metadata.Add("BROKEN", double(NAN));
    const aiScene &back = Reread(*scene);
    EXPECT_EQ(Game::Metadata(NodeNamed(back, "model").mMetaData).Text("GAME_FAMILY"), "source");
    const Game::Metadata found(NodeNamed(back, "muzzle").mMetaData);
    EXPECT_TRUE(found.IsTrue("GAME_ATTACHMENT"));
    EXPECT_EQ(found.Integer("COUNT"), -7);
    EXPECT_EQ(found.Real("LENGTH"), 1.5);
    EXPECT_EQ(found.Text("NOTE"), kAwkwardName);
    EXPECT_EQ(found.Text("KEY"), "9223372036854775808");
    EXPECT_EQ(found.Real("AIM.y"), 2);
    EXPECT_FALSE(found.Real("BROKEN"));
}

TEST_P(utReadBack, TheScenesMetadataIsInTheFileThoughAssimpSkipsIt) {
    const ScenePointer scene = MakeMachine();
    scene->mMetaData->Add("SCENE_KEY", aiString("scene value"));
    EXPECT_THAT(ToText(Written(*scene, GetParam())), testing::AllOf(testing::HasSubstr("SCENE_KEY"), testing::HasSubstr("scene value")));
}

TEST_P(utReadBack, AClipOfOneFrameAtRestIsKept) {
    const ScenePointer scene = MakeBareSkeleton();
    scene->mAnimations[0]->mDuration = 0;
    scene->mAnimations[0]->mChannels[0]->mNumRotationKeys = 1;
    const aiScene &back = Reread(*scene);
    EXPECT_THAT(ClipNames(back), ElementsAre("nod"));
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(back, "head"), { back.mAnimations[0], 0 }) * aiVector3D(), { 0, 60, 0 }, 1e-4));
}

TEST_P(utReadBack, AClipOfAFractionalRateKeepsItsTimes) {
    const ScenePointer scene = MakeMachine();
    scene->mAnimations[0]->mTicksPerSecond = 12.5;
    ExpectSameLooks(*scene);
}

TEST_P(utReadBack, TheSameSceneGivesTheSameBytes) {
    EXPECT_EQ(Written(*MakeOddRig(), GetParam()), Written(*MakeOddRig(), GetParam()));
    EXPECT_EQ(Written(*MakeProps(), GetParam()), Written(*MakeProps(), GetParam()));
}

TEST_P(utReadBack, TheUnitIsStated) {
    const aiScene &back = Reread(*MakeOddRig());
    EXPECT_NEAR(*Game::Metadata(NodeNamed(back, "model").mMetaData).Real("GAME_METRES_PER_UNIT"), 0.0254, 1e-8);
    if (IsFbx()) {
        EXPECT_NEAR(*Game::Metadata(back.mMetaData).Real("UnitScaleFactor"), 2.54, 1e-6);
    }
}

FOR_EACH_WRITER(utReadBack);

} // namespace Assimp::GameTest
