#include "AssetLib/Source/HandMadeModel.h"

#include "AssetLib/GameCommon/Import/Metadata.h"

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

class utSourceMeshes : public HandMadeTest {
protected:
    /// The X of each corner, which is its vertex's number in the file.
    static std::vector<int> Corners(const aiMesh &mesh) {
        std::vector<int> corners;
        for (unsigned i = 0; i < 3 * mesh.mNumFaces; ++i) {
            corners.push_back(static_cast<int>(mesh.mVertices[mesh.mFaces[i / 3].mIndices[i % 3]].x));
        }
        return corners;
    }

    static std::string MaterialOf(const aiScene &scene, const std::string &mesh) {
        return scene.mMaterials[MeshNamed(scene, mesh).mMaterialIndex]->GetName().C_Str();
    }

    /// One flex of vertex 2: it moves by (1, -2, 0.5) and its normal by (1, 0, 1).
    size_t AddFlex(size_t flex, int descriptor, int partner, uint8_t side) {
        model.mdl.Put(flex, descriptor, 0.F, 1.F, 10.F, 11.F, 0, 0, partner);
        const size_t vertex = model.mdl.Table(flex, 20, 1, 18);
        model.mdl.Put(vertex, 2_h, 255_b, side, 0x3C00_h, 0xC000_h, 0x3800_h, 0x3C00_h, 0_h, 0x3C00_h);
        return vertex;
    }

    size_t AddFlexes(int count) {
        const size_t names = model.mdl.Table(0, 260, 2, 4);
        model.mdl.Text(names, 0, "left");
        model.mdl.Text(names + 4, 0, "right");
        return model.mdl.Table(model.bodyMesh, 16, count, 60);
    }
};

TEST_F(utSourceMeshes, DefaultSceneHasTheFilesNumbers) {
    const aiScene &scene = Load();
    ASSERT_THAT(MeshNames(scene), ElementsAre("wood@body=0"));
    const aiMesh &mesh = *scene.mMeshes[0];
    EXPECT_THAT(Corners(mesh), ElementsAre(0, 2, 1, 0, 3, 2));
    EXPECT_EQ(mesh.mVertices[3], aiVector3D(3, 9, 0));
    EXPECT_EQ(mesh.mNormals[3], aiVector3D(0, 0, -1));
    EXPECT_EQ(mesh.mTextureCoords[0][2], aiVector3D(0.25, 0.75, 0));
    EXPECT_EQ(mesh.mTangents[0], aiVector3D(1, 0, 0));
    EXPECT_EQ(mesh.mBitangents[0], aiVector3D(0, 1, 0));
    EXPECT_EQ(mesh.mBitangents[1], aiVector3D(0, -1, 0));
    EXPECT_TRUE(IsNear(PosedTriangles(scene)[1][1], { 9, 0, 3 }));
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(scene, "arm")) * aiVector3D(), { 0, 1, 2 }));
    EXPECT_EQ(Game::Metadata(NodeNamed(scene, "thing").mMetaData).Text(AI_METADATA_SOURCE_SURFACE), "metal");
}

TEST_F(utSourceMeshes, OnlyTheCountedWeightsAreUsed) {
    model.vvd.Put(model.kVertices, 0.25F, 0.75F, 9.F, 1_b, 0_b, 77_b, 2_b);
    model.vvd.Put(model.kVertices + 48 + 15, 0_b);
    const aiMesh &mesh = *Load().mMeshes[0];
    EXPECT_THAT(WeightsOf(mesh, 0), ElementsAre(std::pair("arm", 0.25F), std::pair("base", 0.75F)));
    EXPECT_THAT(WeightsOf(mesh, 1), ElementsAre(std::pair("base", 1.F)));
}

TEST_F(utSourceMeshes, NormalsAndTangentsWithoutDirectionGetOne) {
    model.vvd.Put(model.kVertices + 28, 0.F, 0.F, 0.F);
    model.vvd.Put(model.kTangents, NAN);
    const aiMesh &mesh = *Load().mMeshes[0];
    EXPECT_TRUE(IsNear(mesh.mNormals[0], { 0, 0, -1 }));
    EXPECT_TRUE(IsNear(mesh.mTangents[0], { 0, -1, 0 }));
    model.vvd.Put(60, 0);
    EXPECT_EQ(Load().mMeshes[0]->mTangents, nullptr);
}

TEST_F(utSourceMeshes, FixupsGiveTheOrder) {
    model.vvd.Put(model.vvd.Table(0, 48, 2, 12), 1, 5, 2, 0, 0, 5);
    EXPECT_THAT(Corners(*Load().mMeshes[0]), ElementsAre(5, 0, 6, 5, 1, 0));
}

TEST_F(utSourceMeshes, TriangleStripsAlternateAndDropRepeats) {
    model.vtx.Put(model.strip + 18, 2_b);
    model.vtx.Put(model.indices, 3_h, 2_h, 1_h, 0_h, 0_h, 0_h);
    EXPECT_THAT(Corners(*Load().mMeshes[0]), ElementsAre(0, 2, 1, 1, 2, 3));
}

TEST_F(utSourceMeshes, EveryVersionWithEitherLengthOfHeaders) {
    for (int version = 44; version <= 49; ++version) {
        for (const bool isLong : { false, true }) {
            model = HandMadeModel(version, isLong);
            // A second group is misread unless the size of the first is right.
            const size_t size = isLong ? 33 : 25, mesh = model.stripGroup - 9, groups = model.vtx.Table(mesh, 0, 2, size);
            for (const size_t group : { groups, groups + size }) {
                const auto offset = [&](size_t target) { return static_cast<int32_t>(target - group); };
                model.vtx.Put(group, 4, offset(model.indices - 36), 6, offset(model.indices), 1, offset(model.strip));
            }
            EXPECT_THAT(Corners(*Load().mMeshes[0]), ElementsAre(0, 2, 1, 0, 3, 2, 0, 2, 1, 0, 3, 2)) << version << isLong;
        }
    }
}

TEST_F(utSourceMeshes, CoarserLodHasItsOwnVerticesAndMaterials) {
    model.vtx.Text(model.vtx.Table(model.replacements + 8, 0, 1, 6), 2, "plywood");
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, 1);
    const aiScene &scene = Load();
    EXPECT_THAT(Corners(*scene.mMeshes[0]), ElementsAre(0, 3, 1));
    EXPECT_EQ(scene.mMeshes[0]->mNumVertices, 3U);
    EXPECT_EQ(MaterialOf(scene, "wood@body=0"), "plywood");
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, 2);
    EXPECT_THAT(Error(), HasSubstr("LOD 2 is asked for, but there are only 2"));
}

TEST_F(utSourceMeshes, AllLodsAndAllBodyModels) {
    importer.SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_ALL_LODS, true);
    importer.SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "*");
    const aiScene &scene = Load();
    EXPECT_THAT(MeshNames(scene), ElementsAre("wood@body=0", "felt@hat=1", "wood@body=0_lod1", "felt@hat=1_lod1"));
    EXPECT_EQ(Game::Metadata(NodeNamed(scene, "thing").mMetaData).Text(AI_METADATA_SOURCE_LOD_SWITCHES), "0 40.5");
}

TEST_F(utSourceMeshes, BodyModelsAndSkinsByProperty) {
    importer.SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "H* = 1; body=0");
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_SKIN, 1);
    const aiScene &scene = Load();
    EXPECT_THAT(Corners(MeshNamed(scene, "felt@hat=1")), ElementsAre(4, 6, 5));
    EXPECT_EQ(MaterialOf(scene, "wood@body=0"), "steel");
    importer.SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "hat=2");
    EXPECT_THAT(Error(), HasSubstr("in \"hat\", model 2 is asked for"));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "shoes=1");
    EXPECT_THAT(Error(), HasSubstr("one of: body, hat"));
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_SKIN, 2);
    EXPECT_THAT(Error(), HasSubstr("skin 2 is asked for"));
}

TEST_F(utSourceMeshes, BlankDefaultsGiveWayToTheFirstModelWithTriangles) {
    model.mdl.Put(model.bodyModel + 72, 0);
    EXPECT_THAT(MeshNames(Load()), ElementsAre("felt@hat=1"));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "hat=0");
    const Warnings warnings;
    EXPECT_EQ(Load().mNumMeshes, 0U);
    EXPECT_THAT(warnings.Text(), HasSubstr("no triangles"));
}

TEST_F(utSourceMeshes, AttachmentIsANodeOnItsBone) {
    const size_t attachment = model.mdl.Table(0, 240, 1, 92);
    model.mdl.Put(attachment + 8, 1, 1.F, 0.F, 0.F, 5.F, 0.F, 1.F, 0.F, 0.F, 0.F, 0.F, 1.F, 0.F);
    model.mdl.Text(attachment, 0, "arm");
    const aiNode &node = NodeNamed(Load(), "arm.2");
    EXPECT_TRUE(IsNear(WorldOf(node) * aiVector3D(), { 0, 1, 7 }));
    EXPECT_TRUE(Game::Metadata(node.mMetaData).IsTrue(AI_METADATA_GAME_ATTACHMENT));
}

TEST_F(utSourceMeshes, FlexesOfOneDescriptorDifferByRamp) {
    const size_t flexes = AddFlexes(3);
    AddFlex(flexes, 0, 0, 200);
    AddFlex(flexes + 60, 0, 0, 0);
    model.mdl.Put(flexes + 64, -11.F);
    model.mdl.Put(flexes + 60 + 32, 1_b);
    model.mdl.Put(AddFlex(flexes + 120, 1, 0, 0), 9_h);
    const Warnings warnings;
    const aiMesh &mesh = *Load().mMeshes[0];
    EXPECT_THAT(warnings.Text(), HasSubstr("the wrinkle weights of mesh \"wood@body=0\" are left out"));
    ASSERT_THAT(MorphNames(mesh), ElementsAre("left", "left.2"));
    EXPECT_EQ(mesh.mAnimMeshes[0]->mVertices[2], aiVector3D(3, 2, 0.5));
    EXPECT_EQ(mesh.mAnimMeshes[0]->mNormals[2], aiVector3D(1, 0, 0));
    EXPECT_EQ(mesh.mAnimMeshes[1]->mVertices[1], mesh.mVertices[1]);
}

TEST_F(utSourceMeshes, StereoFlexIsSharedOutBySide) {
    AddFlex(AddFlexes(1), 0, 1, 51);
    const aiMesh &mesh = *Load().mMeshes[0];
    EXPECT_TRUE(IsNear(MorphNamed(mesh, "left").mVertices[2], { 2.8F, 2.4F, 0.4F }));
    EXPECT_TRUE(IsNear(MorphNamed(mesh, "right").mVertices[2], { 2.2F, 3.6F, 0.1F }));
}

TEST_F(utSourceMeshes, FixedPointAndExtremeHalfDeltas) {
    const size_t vertex = AddFlex(AddFlexes(1), 0, 0, 0);
    model.mdl.Put(vertex + 4, 0x7C00_h, 0x7E00_h, 0x0001_h);
    EXPECT_EQ(Load().mMeshes[0]->mAnimMeshes[0]->mVertices[2], aiVector3D(65506, 4, 0x1p-24F));
    model.mdl.Put(vertex + 4, 4096_h, int16_t(-2048), 0_h);
    model.mdl.Put(152, 0x4000);
    EXPECT_EQ(Load().mMeshes[0]->mAnimMeshes[0]->mVertices[2], aiVector3D(3, 3.5, 0));
    model.mdl.Put(152, 0x204000);
    model.mdl.Put(392, 1.F / 1024);
    EXPECT_EQ(Load().mMeshes[0]->mAnimMeshes[0]->mVertices[2], aiVector3D(6, 2, 0));
}

} // namespace Assimp::GameTest
