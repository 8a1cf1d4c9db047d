#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Export/PreparationFixture.h"
#include "Support/Conversions.h"

#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;
using testing::HasSubstr;

class utPrepareSkeleton : public PreparationFixture {
protected:
    void ExpectSameMotion(const Model &model, const aiScene &reference) {
        for (const size_t frame : { 0, 4, 9 }) {
            const Moment moment{ reference.mAnimations[0], static_cast<double>(frame) };
            EXPECT_TRUE(AreSameTriangles(ModelTriangles(model, &model.clips[0], frame), PosedTriangles(reference, moment), 1e-4)) << frame;
        }
    }
};

TEST_F(utPrepareSkeleton, keepsShapeAndMotion) {
    const Model model = Prepare();
    EXPECT_EQ(model.joints.size(), 12U);
    EXPECT_TRUE(IsNear(JointNamed(model, "tag_hand").world.position, { -0.62F, 1, 0.1F }));
    EXPECT_TRUE(AreSameTriangles(ModelTriangles(model), PosedTriangles(*scene), 1e-5));
    ExpectSameMotion(model, *scene);
}

TEST_F(utPrepareSkeleton, findsTheBindPoseUnderPosedNodes) {
    const std::vector<Triangle> bound = PosedTriangles(*scene);
    Node("pelvis").mTransformation *= Pose{ FromEuler({ 1, 2, 3 }), { 1, 0, 0 } }.Matrix();
    Node("arm_r").mTransformation *= Pose{ FromEuler({ 1, 0, 0 }), {} }.Matrix();
    const Model model = Prepare();
    EXPECT_TRUE(AreSameTriangles(ModelTriangles(model), bound, 1e-5));
    EXPECT_TRUE(IsNear(JointNamed(model, "tag_hand").world.position, { -0.62F, 1, 0.1F }));
    ExpectSameMotion(model, *scene);
}

TEST_F(utPrepareSkeleton, foldsScaleAndTurnsIntoVerticesAndTranslations) {
    InsertAbove("figure", "scaled", { aiVector3D(3, 3, 3), FromEuler({ 1, 0, 2 }), { 1, 2, 3 } });
    const Warnings warnings;
    const Model model = Prepare();
    EXPECT_EQ(model.joints.size(), 12U);
    ExpectSameMotion(model, *scene);
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utPrepareSkeleton, skinsAMeshWithOtherOffsetsIntoTheFirstsBindPose) {
    aiMatrix4x4 &offset = scene->mMeshes[1]->mBones[1]->mOffsetMatrix;
    offset = Pose{ {}, { 0.5F, 0, 0 } }.Matrix() * offset;
    std::swap(scene->mMeshes[0], scene->mMeshes[1]);
    scene->mMeshes[0]->mBones[0]->mOffsetMatrix.a4 += 0.25F;
    ExpectSameMotion(Prepare(), *scene);
}

TEST_F(utPrepareSkeleton, leavesOutWhatFbxAndBlenderAdd) {
    MarkAsFbx(100);
    InsertAbove("pelvis", "Armature");
    aiNode *end = new aiNode("shin_l_end");
    Node("shin_l").addChildren(1, &end);
    scene->mAnimations[0]->mName = "Armature|Armature|walk|BaseLayer";
    const Model model = Prepare();
    EXPECT_EQ(model.joints.size(), 12U);
    EXPECT_EQ(model.clips[0].name, "walk");
    ExpectSameMotion(model, *scene);
}

TEST_F(utPrepareSkeleton, keepsALeafThatOnlyEndsLikeAnEndBone) {
    MarkAsFbx(100);
    aiNode *end = new aiNode("blade_end");
    Node("shin_l").addChildren(1, &end);
    EXPECT_EQ(JointNamed(Prepare(), "blade_end").name, "blade_end");
}

TEST_F(utPrepareSkeleton, passesOverThePivotsOfANodeWhoseWholeTransformIsKeyed) {
    const std::unique_ptr<aiScene> plain = MakeFigure({ 4, 6, 0, 1, 13, 0, 1.8F, 7 });
    MarkAsFbx(100);
    const aiQuaternion post = FromEuler({ 0.2F, 0.4F, 0 }), inverse = Pose{ post, {} }.Inverse().rotation;
    InsertAbove("spine", "spine_$AssimpFbx$_PreRotation", std::exchange(Node("spine").mTransformation, {}) * Pose{ post, {} }.Matrix());
    InsertAbove("spine", "spine_$AssimpFbx$_PostRotation", Pose{ inverse, {} }.Matrix());
    aiNodeAnim &channel = *scene->mAnimations[0]->mChannels[1];
    ASSERT_STREQ(channel.mNodeName.C_Str(), "spine");
    std::for_each_n(channel.mRotationKeys, channel.mNumRotationKeys, [&](aiQuatKey &key) { key.mValue = key.mValue * post * post; });
    const Model model = Prepare();
    EXPECT_EQ(model.joints.size(), 12U);
    ExpectSameMotion(model, *plain);
}

TEST_F(utPrepareSkeleton, mendsOffsetMatricesThatWereMadeWithTheParentsTransform) {
    MarkAsFbx(100);
    const aiMatrix4x4 placed(aiVector3D(100, 100, 100), FromEuler({ -1.5708F, 0, 0 }), {}), back = Inverted(placed);
    Node("body").mTransformation = placed;
    aiMesh &body = *scene->mMeshes[0];
    const std::vector<Triangle> expected = ModelTriangles(Prepare(*MakeFigure({ 4, 6, 0, 1, 13, 0, 1.8F, 7 })));
    std::for_each_n(body.mVertices, body.mNumVertices, [&](aiVector3D &vertex) { vertex = back * vertex; });
    EXPECT_TRUE(AreSameTriangles(ModelTriangles(Prepare()), expected, 1e-4));
}

TEST_F(utPrepareSkeleton, keepsAMarkedJointThatOnlyHoldsAMesh) {
    aiNode &holder = InsertAbove("head", "holder");
    EXPECT_EQ(Prepare().joints.size(), 12U);
    holder.mMetaData = new aiMetadata();
    holder.mMetaData->Add("ID", 1);
    rules.jointKey = "ID";
    EXPECT_EQ(Prepare().joints.back().name, "holder");
}

TEST_F(utPrepareSkeleton, takesAxesAndUnitFromFbxAndTheScaleProperty) {
    MarkAsFbx(1);
    scene->mMetaData->Add("UpAxis", 2);
    scene->mMetaData->Add("FrontAxis", 1);
    scene->mMetaData->Add("FrontAxisSign", -1);
    properties.SetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 200);
    EXPECT_TRUE(IsNear(JointNamed(Prepare(), "tag_hand").world.position, { -1.24F, 0.2F, -2 }));
    properties.SetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 0);
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("out: lengths cannot be scaled by 0"));
}

TEST_F(utPrepareSkeleton, bindsRigidMeshesToTheirNodesOrAStillRoot) {
    aiMesh &head = *scene->mMeshes[1];
    std::for_each_n(head.mBones, std::exchange(head.mNumBones, 0), std::default_delete<aiBone>());
    delete[] std::exchange(head.mBones, nullptr);
    Node("neck").mMeshes = new unsigned[Node("neck").mNumMeshes = 1]{ 1 };
    const Model model = Prepare();
    EXPECT_EQ(model.joints.back().name, "root");
    EXPECT_EQ(model.parts.size(), 3U);
    ExpectSameMotion(model, *scene);
}

TEST_F(utPrepareSkeleton, resamplesAtTheRateOfTheKeysOrTheOneAsked) {
    scene->mAnimations[0]->mTicksPerSecond = 0;
    scene->mAnimations[1]->mChannels[0]->mPositionKeys[1].mTime = 1.37;
    Model model = Prepare();
    EXPECT_EQ(model.clips[0].rate, 25);
    EXPECT_EQ(model.clips[1].rate, 30);
    EXPECT_EQ(model.clips[1].tracks[&JointNamed(model, "tag_hand") - model.joints.data()].size(), 1U);
    properties.SetPropertyFloat(AI_CONFIG_EXPORT_GAME_FRAME_RATE, 50);
    model = Prepare();
    ASSERT_EQ(model.clips[0].frames, 25U);
    EXPECT_TRUE(AreSameTriangles(ModelTriangles(model, &model.clips[0], 7), PosedTriangles(*scene, { scene->mAnimations[0], 3.5 }), 1e-4));
}

TEST_F(utPrepareSkeleton, warnsOfScaleKeysAndRefusesBrokenScenes) {
    aiNodeAnim &channel = *scene->mAnimations[0]->mChannels[3];
    channel.mScalingKeys[0].mValue.y = 2;
    const Warnings warnings;
    Prepare();
    EXPECT_THAT(warnings.Text(), HasSubstr("the scale keys of clip \"walk\""));
    channel.mPositionKeys[2].mValue.x = NAN;
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("a key of bone \"arm_l\" in clip \"walk\""));
    scene->mAnimations[0]->mDuration = 1e12;
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("frames would pass the limit"));
    scene->mMeshes[0]->mBones[0]->mName = "gone";
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("bone \"gone\" of mesh \"body\" has no node"));
    Node("spine").mTransformation.a1 = INFINITY;
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("the transform of node \"spine\""));
}

} // namespace Assimp::GameTest
