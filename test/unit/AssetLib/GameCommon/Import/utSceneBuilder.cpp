#include "AssetLib/GameCommon/Import/ClipBuilder.h"
#include "AssetLib/GameCommon/Import/MeshArrays.h"
#include "Support/MemoryFiles.h"
#include "Support/SampleFamilies.h"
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
    SceneBuilder builder{ context, kInchesZUp, "root" };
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
    EXPECT_EQ(Metadata(scene.mRootNode->mChildren[0]->mMetaData).Text(AI_METADATA_GAME_IMPORTED_CLIPS), "still");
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

TEST_F(utGameSceneBuilder, keepsTheWeightsOfEachMeshApart) {
    constexpr uint32_t kVertices = 1500;
    const int bone = builder.AddNode("bone", SceneBuilder::kModelNode, {});
    SkinBuilder skin(builder, { { bone, {} } });
    aiMesh &large = builder.AddMesh("large", 0).mesh, &small = builder.AddMesh("small", 0).mesh;
    for (uint32_t vertex = 0; vertex < kVertices; ++vertex) {
        skin.Add(vertex, 0, static_cast<float>(vertex + 1));
    }
    skin.Finish(large);
    skin.Add(kVertices - 1, 0, 0.5F);
    skin.Finish(small);
    ASSERT_EQ(large.mBones[0]->mNumWeights, kVertices);
    for (uint32_t vertex = 0; vertex < kVertices; ++vertex) {
        ASSERT_EQ(large.mBones[0]->mWeights[vertex].mVertexId, vertex);
        ASSERT_EQ(large.mBones[0]->mWeights[vertex].mWeight, static_cast<float>(vertex + 1));
    }
    ASSERT_EQ(small.mBones[0]->mNumWeights, 1U);
    EXPECT_EQ(small.mBones[0]->mWeights[0].mWeight, 0.5F);
}

TEST_F(utGameSceneBuilder, takesTheShortWayBetweenRotations) {
    const aiQuatKey given[] = { aiQuatKey(0, { 1, 0, 0, 0 }), aiQuatKey(1, { -0.8F, 0.6F, 0, 0 }), aiQuatKey(2, { -0.8F, 0.6F, 0, 0 }) };
    const auto positionAt = [](uint32_t /*key*/) { return aiVectorKey(0, { 1, 2, 3 }); };
    const auto rotationAt = [&](uint32_t key) { return given[key]; };
    ClipBuilder clip(builder, "c", 3, 30);
    clip.AddChannel(builder.AddNode("bone", SceneBuilder::kModelNode, {}), 1, positionAt, 3, rotationAt);
    clip.Finish();
    builder.Finish(scene);
    const aiQuatKey *keys = scene.mAnimations[0]->mChannels[0]->mRotationKeys;
    EXPECT_EQ(keys[1].mValue, aiQuaternion(0.8F, -0.6F, 0, 0));
    EXPECT_EQ(keys[2].mValue, keys[1].mValue);
    EXPECT_EQ(keys[2].mTime, 2);
}

TEST_F(utGameSceneBuilder, refusesKeysThatAreNotFinite) {
    const int bone = builder.AddNode("bone", SceneBuilder::kModelNode, {});
    const auto build = [&](ai_real shift, ai_real turn) {
        const auto positionAt = [=](uint32_t key) { return aiVectorKey(key, { 0, 0, key == 1 ? shift : 0 }); };
        const auto rotationAt = [=](uint32_t key) { return aiQuatKey(key, { 1, key == 1 ? turn : 0, 0, 0 }); };
        ClipBuilder clip(builder, "c", 3, 30);
        clip.AddChannel(bone, 3, positionAt, 3, rotationAt);
        clip.Finish();
    };
    EXPECT_NO_THROW(build(1e9F, 0));
    for (const ai_real bad : { NAN, INFINITY, -INFINITY }) {
        EXPECT_THAT([&] { build(bad, 0); }, ThrowsMessage<DeadlyImportError>(HasSubstr("a key of clip \"c\"")));
        EXPECT_THAT([&] { build(0, bad); }, ThrowsMessage<DeadlyImportError>(HasSubstr("a key of clip \"c\"")));
    }
    EXPECT_THROW(build(1e16F, 0), DeadlyImportError);
}

TEST(utGameFiniteCheck, findsABadNumberInEveryPlace) {
    std::vector<ai_real> numbers(150, -kLargestUsable);
    EXPECT_TRUE(AreUsableNumbers(numbers.data(), numbers.size()));
    for (ai_real &number : numbers) {
        for (const ai_real bad : { NAN, -INFINITY, 2e15F }) {
            number = bad;
            ASSERT_FALSE(AreUsableNumbers(numbers.data(), numbers.size()));
        }
        number = 0;
    }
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

TEST_F(utGameSceneBuilder, mendsBadNumbersFromTheRestOfTheMesh) {
    const std::vector<aiVector3D> points{ { 0, 0, 0 }, { 0, 2, 0 }, { 0, 0, 2 } };
    const std::vector<Float2> uvs{ { 0, 0 }, { 0, 1 }, { 1, 0 } };
    const aiVector3D bad(NAN, 0, 0);
    SkinBuilder skin(builder, { { builder.AddNode("a", -1, {}), {} }, { builder.AddNode("b", -1, {}), {} } });
    aiMesh &mesh = builder.AddMesh("m", 0).mesh;
    MeshArrays arrays(builder, mesh, 3, 1, [](size_t i) { return i; });
    arrays.Fill(mesh.mVertices, [&](uint32_t v) { return points[v]; });
    arrays.Fill(mesh.mNormals, [&](uint32_t v) { return v == 0 ? bad : aiVector3D(-0.6F, 0.8F, 0); });
    arrays.Fill(mesh.mTangents, [&](uint32_t v) { return v == 0 ? bad : aiVector3D(0, 0, -1); });
    arrays.AddUvSet([&](uint32_t v) { return uvs[v]; });
    arrays.AddUvSet([&](uint32_t v) { return v == 0 ? Float2{ 0, INFINITY } : uvs[v]; });
    arrays.DeriveBitangents();
    const aiAnimMesh &morph = arrays.AddMorph("same", true);
    skin.Add(0, 0, 0.25F);
    skin.Add(0, 1, NAN);
    skin.Add(1, 0, 1e30F);
    skin.Add(1, 1, INFINITY);
    skin.Finish(mesh);
    builder.Finish(scene);
    // The family's triangles are clockwise.
    EXPECT_TRUE(IsNear(mesh.mNormals[0], { -1, 0, 0 }));
    EXPECT_TRUE(IsNear(morph.mNormals[0], { -1, 0, 0 }));
    EXPECT_TRUE(IsNear(mesh.mNormals[1], { -0.6F, 0.8F, 0 }));
    EXPECT_TRUE(IsNear(mesh.mTangents[0], { 0, 0, 1 }));
    EXPECT_TRUE(IsNear(mesh.mBitangents[0], { 0, -1, 0 }));
    EXPECT_TRUE(IsNear(mesh.mTangents[1], { 0, 0, -1 }));
    EXPECT_TRUE(IsNear(mesh.mTextureCoords[1][0], { 0.5F, 0.5F, 0 }));
    EXPECT_THAT(WeightsOf(mesh, 0), ElementsAre(std::pair("a", 0.25F), std::pair("b", 0.75F)));
    EXPECT_THAT(WeightsOf(mesh, 1), ElementsAre(std::pair("a", 0.5F), std::pair("b", 0.5F)));
    ASSERT_EQ(context.report.Warnings().size(), 1U);
}

} // namespace Assimp::GameTest
