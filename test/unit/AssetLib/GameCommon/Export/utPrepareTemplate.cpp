#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/PreparationFixture.h"
#include "Support/Conversions.h"

#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;
using testing::ElementsAre;
using testing::HasSubstr;

class utPrepareTemplate : public PreparationFixture {
protected:
    void SetUp() override {
        templates.source = original.get();
        expected = Prepare(*original);
        properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "original");
    }

    std::unique_ptr<aiScene> original = MakeFigure({ 4, 6, 0, 1, 13, 0, 1.8F, 7 });
    Model expected;
};

TEST_F(utPrepareTemplate, turnsBonesBackAndRestoresTheirOrder) {
    // An editor swaps the bone's axes, and leaves what the bone does as it is.
    const Pose turn{ FromEuler({ AI_MATH_HALF_PI_F, 0, AI_MATH_HALF_PI_F }), {} };
    Node("shin_r").mTransformation *= turn.Matrix();
    aiBone &bone = *scene->mMeshes[0]->mBones[9];
    bone.mOffsetMatrix = turn.Inverse().Matrix() * bone.mOffsetMatrix;
    aiNodeAnim &channel = *scene->mAnimations[0]->mChannels[10];
    std::for_each_n(channel.mRotationKeys, channel.mNumRotationKeys, [&](aiQuatKey &key) { key.mValue = key.mValue * turn.rotation; });
    std::reverse(Node("pelvis").mChildren, Node("pelvis").mChildren + Node("pelvis").mNumChildren);
    const Model model = Prepare();
    ASSERT_EQ(NamesOf(model.joints), NamesOf(expected.joints));
    EXPECT_TRUE(IsNear(model.joints.back().world.Matrix(), expected.joints.back().world.Matrix()));
    EXPECT_TRUE(IsNear(model.clips[0].tracks.back()[3].Matrix(), expected.clips[0].tracks.back()[3].Matrix()));
}

TEST_F(utPrepareTemplate, restoresNamesMetadataAndUneditedVertices) {
    original->mRootNode->FindNode("body")->mMetaData = new aiMetadata();
    original->mRootNode->FindNode("body")->mMetaData->Add("KEY", 5);
    std::swap(scene->mMeshes[0], scene->mMeshes[1]);
    std::swap(Node("body").mMeshes[0], Node("head").mMeshes[0]);
    Node("body").mName = "Body.001";
    Node("head").mName = "renamed";
    aiMesh &body = *scene->mMeshes[1];
    body.mVertices[0].x += 0.5F;
    body.mVertices[1].x += 1e-6F;
    const Model model = Prepare();
    EXPECT_THAT(NamesOf(model.parts), ElementsAre("body", "head"));
    EXPECT_EQ(model.parts[0].metadata.Integer("KEY"), 5);
    EXPECT_EQ(model.parts[0].positions[1], expected.parts[0].positions[1]);
    EXPECT_TRUE(IsNear(model.parts[0].positions[0], body.mVertices[0]));
}

TEST_F(utPrepareTemplate, keepsAnEditedTrackAndTheOriginalsRate) {
    aiAnimation &walk = *scene->mAnimations[0];
    walk.mChannels[0]->mPositionKeys[3].mValue.x += 0.1F;
    walk.mChannels[1]->mPositionKeys[3].mValue.x += 1e-5F;
    const Model model = Prepare();
    EXPECT_NEAR(model.clips[0].At(0, 3).position.x, expected.clips[0].At(0, 3).position.x + 0.1, 1e-5);
    EXPECT_EQ(model.clips[0].At(1, 3).position, expected.clips[0].At(1, 3).position);
    walk.mTicksPerSecond = 15;
    EXPECT_EQ(Prepare().clips[0].frames, 25U);
}

TEST_F(utPrepareTemplate, namesATemplateThatCannotBeRead) {
    templates.source = nullptr;
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("out: the template cannot be used: original: no such template"));
}

TEST(utNameMatcher, prefersExactNamesAndTakesNoneTwice) {
    const std::string longName(70, 'x');
    EXPECT_THAT(MatchNames({ "a.001", "a", "B", longName.substr(0, 63), "a.2" }, { "a", longName, "b", "a" }), ElementsAre(3, 0, 2, 1, -1));
}

} // namespace Assimp::GameTest
