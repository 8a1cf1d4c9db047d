#include "AssetLib/GameCommon/ClipBuilder.h"
#include "AssetLib/GameCommon/Euler.h"
#include "AssetLib/GameCommon/MeshArrays.h"
#include "AssetLib/GameCommon/SkinBuilder.h"
#include "Support/MemoryFiles.h"
#include "Support/SceneQueries.h"

#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

class utGameSceneBuilder : public testing::Test {
protected:
    Files files;
    MemoryFiles io{ files };
    Importer importer;
    ImportContext context{ "x.mdl", io, importer };
    SceneBuilder builder{ context, kSource, "root" };
    aiScene scene;
};

TEST_F(utGameSceneBuilder, letsBonesKeepTheirNames) {
    builder.AddNode("root", SceneBuilder::kModelNode, {});
    builder.AddNode("root", 0, Pose{ {}, { 1, 2, 3 } }.Matrix());
    ClipBuilder(builder, "still", 3, 30).Finish();
    builder.Finish(scene);
    EXPECT_STREQ(scene.mRootNode->mChildren[0]->mName.C_Str(), "root.3");
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(scene, "root.2")) * aiVector3D(), { 2, 3, 1 }));
    EXPECT_EQ(Metadata(scene.mRootNode->mChildren[0]->mMetaData).Text(AI_METADATA_GAME_BONE_ORDER), "root\nroot.2");
    EXPECT_EQ(ClipNamed(scene, "still").mDuration, 2);
    EXPECT_EQ(ClipNamed(scene, "still").mNumChannels, 1U);
}

TEST_F(utGameSceneBuilder, keepsOnlyUsedVerticesInTheFilesOrder) {
    const uint32_t corners[] = { 5, 1, 3 };
    const int bone = builder.AddNode("bone", SceneBuilder::kModelNode, {});
    aiMesh &mesh = builder.AddMesh("m", 0).mesh;
    MeshArrays arrays(builder, mesh, 7, 1, [&](size_t i) { return corners[i]; });
    EXPECT_THAT(arrays.FileVertices(), ElementsAre(1, 3, 5));
    EXPECT_THAT(std::vector(mesh.mFaces->mIndices, mesh.mFaces->mIndices + 3), ElementsAre(2, 1, 0));
    EXPECT_EQ(arrays.MeshVertex(4), MeshArrays::kUnused);
    SkinBuilder skin(builder, { { bone, {} } });
    skin.Add(0, 0, 0.25F);
    skin.Add(0, 0, 0.75F);
    skin.Add(1, 0, 0.F);
    skin.Finish(mesh);
    ASSERT_EQ(mesh.mBones[0]->mNumWeights, 1U);
    EXPECT_EQ(mesh.mBones[0]->mWeights[0].mWeight, 1);
}

TEST_F(utGameSceneBuilder, refusesDeepTreesAndBadRates) {
    const auto addChain = [&] {
        for (int node = SceneBuilder::kModelNode;;) {
            node = builder.AddNode("n", node, {});
        }
    };
    EXPECT_THAT(addChain, ThrowsMessage<DeadlyImportError>(HasSubstr("257 levels of nesting")));
    EXPECT_THAT([&] { ClipBuilder(builder, "c", 1, 0).Finish(); }, ThrowsMessage<DeadlyImportError>(HasSubstr("a rate of 0")));
}

TEST(utGamePose, turnsEulerAnglesBothWays) {
    const ai_real quarter = 90 * kRadiansPerDegree;
    EXPECT_TRUE(IsNear(Rotate(FromEuler({ quarter, 0, quarter }), { 0, 1, 0 }), { 0, 0, 1 }));
    EXPECT_TRUE(IsNear(ToEuler(FromEuler({ 3, -1, -2 })), { 3, -1, -2 }));
    for (const ai_real pitch : { quarter, -quarter }) {
        const Pose pole{ FromEuler({ 0.5F, pitch, 2 }), {} };
        EXPECT_TRUE(IsNear(Pose{ FromEuler(ToEuler(pole.rotation)), {} }.Matrix(), pole.Matrix()));
    }
}

} // namespace Assimp::GameTest
