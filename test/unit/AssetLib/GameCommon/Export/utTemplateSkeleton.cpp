#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/PreparationFixture.h"
#include "Support/Conversions.h"

#include <assimp/commonMetaData.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;
using testing::ElementsAre;
using testing::HasSubstr;

class utTemplateSkeleton : public PreparationFixture {
protected:
    void SetUp() override {
        templates.source = original.get();
        before = Prepare(*original);
        properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "original");
    }

    void DeleteLastClip() { delete scene->mAnimations[--scene->mNumAnimations]; }

    void MarkAsFromBlender() {
        MarkAsFbx(100);
        scene->mMetaData->Add(AI_METADATA_SOURCE_GENERATOR, aiString("Blender (stable FBX IO)"));
    }

    static std::vector<std::string> EditedJoints(const Model &model) {
        std::vector<std::string> names;
        for (const Joint &joint : model.joints) {
            if (joint.isEdited) {
                names.push_back(joint.name);
            }
        }
        return names;
    }

    std::unique_ptr<aiScene> original = MakeFigure({ 4, 6, 0, 1, 13, 0, 1.8F, 7 });
    Model before;
};

TEST_F(utTemplateSkeleton, nothingIsEditedInAnUneditedScene) {
    const Warnings warnings;
    const Model model = Prepare();
    EXPECT_THAT(EditedJoints(model), ElementsAre());
    EXPECT_FALSE(model.clips[0].isEdited || model.clips[1].isEdited);
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utTemplateSkeleton, aMovedAndTurnedBoneArrivesAlone) {
    MarkAsFbx(100);
    const aiMatrix4x4 edit = Pose{ FromEuler({ 0, AI_MATH_HALF_PI_F, 0 }), { 0.25F, 0, 0 } }.Matrix();
    Node("tag_hand").mTransformation *= edit;
    const Model model = Prepare();
    EXPECT_THAT(EditedJoints(model), ElementsAre("tag_hand"));
    EXPECT_TRUE(IsNear(JointNamed(model, "tag_hand").local.Matrix(), JointNamed(before, "tag_hand").local.Matrix() * edit));
}

TEST_F(utTemplateSkeleton, aClipThatWasNotImportedFollowsAScaledTurnedAndMirroredSkeleton) {
    aiMatrix4x4 &edit = InsertAbove("figure", "edited").mTransformation;
    DeleteLastClip();
    for (const ai_real side : { ai_real(1), ai_real(-1) }) {
        edit = aiMatrix4x4(aiVector3D(side * 1.1F, 1.1F, 1.1F), FromEuler({ 0, 1, 0.5F }), { 1, 0, 0 });
        const Model model = Prepare();
        for (const size_t clip : { 0, 1 }) {
            std::vector<Triangle> expected = PosedTriangles(*original, { original->mAnimations[clip], 4 });
            for (Triangle &triangle : expected) {
                triangle = { edit * triangle[0], edit * triangle[side > 0 ? 1 : 2], edit * triangle[side > 0 ? 2 : 1] };
            }
            EXPECT_TRUE(AreSameTriangles(ModelTriangles(model, &model.clips[clip], 4), expected, 1e-4)) << side << " " << clip;
            EXPECT_TRUE(model.clips[clip].isEdited);
        }
    }
}

TEST_F(utTemplateSkeleton, aClipThatTheSceneLacksIsKeptUnlessItIsKnownToBeDeleted) {
    DeleteLastClip();
    const Warnings warnings;
    const Model model = Prepare();
    ASSERT_THAT(NamesOf(model.clips), ElementsAre("walk", "wave"));
    EXPECT_FALSE(model.clips[1].isEdited);
    EXPECT_THAT(warnings.Text(), HasSubstr("name it in EXPORT_GAME_DROP_CLIPS"));

    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_DROP_CLIPS, "wa*");
    EXPECT_EQ(Prepare().clips.size(), 1U);
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_DROP_CLIPS, "");
    aiMetadata &metadata = *(Node("figure").mMetaData = new aiMetadata());
    metadata.Add(AI_METADATA_GAME_FAMILY, aiString("sims3"));
    metadata.Add(AI_METADATA_GAME_IMPORTED_CLIPS, aiString("walk\nwave"));
    EXPECT_EQ(Prepare().clips.size(), 1U);
    EXPECT_THAT(warnings.Text(), HasSubstr("clip \"wave\" was deleted"));
}

TEST_F(utTemplateSkeleton, clipsAreKnownAfterTheArmatureWasRenamedOrTheirNamesCut) {
    MarkAsFromBlender();
    InsertAbove("pelvis", "new");
    const std::string longName = "wave" + std::string(70, 'e');
    original->mAnimations[1]->mName = longName;
    scene->mAnimations[0]->mName = "new|old|walk";
    scene->mAnimations[1]->mName = "new|" + ("old|" + longName).substr(0, 63);
    const Model model = Prepare();
    EXPECT_THAT(NamesOf(model.clips), ElementsAre("walk", longName));
    EXPECT_FALSE(model.clips[0].isEdited || model.clips[1].isEdited);
}

TEST_F(utTemplateSkeleton, aDeletedBoneIsGoneAndTold) {
    original->mRootNode->FindNode("shin_l")->addChildren(1, std::array{ new aiNode("spur") }.data());
    const Warnings warnings;
    EXPECT_EQ(Prepare().joints.size(), 12U);
    EXPECT_THAT(warnings.Text(), HasSubstr("the scene lacks the template's bone \"spur\""));
}

} // namespace Assimp::GameTest
