#include "AssetLib/Sims/Sims2/Format/Gmdc.h"
#include "AssetLib/Sims/Sims2/Sims2Samples.h"

#include <assimp/postprocess.h>

namespace Assimp::GameTest::TS2 {

using utGMDCMeshes = Sims2Test;

TEST_F(utGMDCMeshes, readsEachKindOfVertexDataInEachVersion) {
    Gmdc gmdc = OneTriangle();
    gmdc.AddFloats(kNormal, 0, 3, { 0, 0, 1, 0, 0, 1, 0, 0, 1 });
    gmdc.AddFloats(kUv, 2, 2, { 5, 6, 0, 0, 0, 0 });
    gmdc.AddFloats(kUv, 0, 2, { 0, 1, 1, 1, 0, 0.25 });
    gmdc.AddBytes(kColor, 0, { 255, 0, 102, 51, 0, 0, 0, 0, 0, 0, 0, 0 });
    gmdc.AddFloats(kTangent, 0, 3, { 1, 0, 0, 1, 0, 0, 1, 0, 0 });
    for (const uint32_t version : { 1, 2, 4 }) {
        gmdc.version = version;
        gmdc.hasMarker = version == 4;
        const aiScene &scene = Load(gmdc);
        const aiMesh &mesh = MeshNamed(scene, "frame");
        EXPECT_TRUE(AreSameTriangles(PosedTriangles(scene), { { { { 0, 0, 0 }, { -1, 0, 0 }, { 0, 0, 1 } } } }, 1e-6));
        EXPECT_TRUE(IsNear(mesh.mNormals[1], { 0, 0, 1 }));
        EXPECT_TRUE(IsNear(mesh.mTextureCoords[0][2], { 0, 0.75, 0 }));
        EXPECT_TRUE(IsNear(mesh.mTextureCoords[1][0], { 5, -5, 0 }));
        EXPECT_EQ(mesh.mColors[0][0], aiColor4D(0.4F, 0, 1, 0.2F));
        EXPECT_TRUE(IsNear(mesh.mTangents[0], { 1, 0, 0 }));
        EXPECT_TRUE(IsNear(mesh.mBitangents[0], { 0, 1, 0 }));
    }
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utGMDCMeshes, followsAliasLists) {
    Gmdc gmdc = OneTriangle();
    gmdc.elements[0].aliasClass = 0;
    gmdc.AddFloats(kNormal, 0, 3, { 0, 0, -1 });
    gmdc.elements[1].aliasClass = 1;
    gmdc.linkages[0].aliases = { { { 2, 1, 0 }, { 0, 0, 0 }, {} } };
    const aiMesh &mesh = *Load(gmdc).mMeshes[0];
    EXPECT_TRUE(IsNear(mesh.mVertices[0], { 0, 1, 0 }));
    EXPECT_TRUE(IsNear(mesh.mNormals[2], { 0, 0, -1 }));
}

TEST_F(utGMDCMeshes, givesEachGroupOnlyItsVertices) {
    Gmdc gmdc;
    gmdc.linkages = { { {}, 5 } };
    gmdc.AddFloats(kPosition, 0, 3, { 0, 0, 0, 1, 0, 0, 2, 1, 0, 3, 0, 0, 4, 1, 0, 9, 9, 9 });
    gmdc.groups = { { "top", 0, { 0, 1, 2 } }, { "top", 0, { 4, 2, 3 }, {}, 5 }, { "lines", 0, { 0, 1 }, {}, -1, 1 }, { "void", 7, {} } };
    const aiScene &scene = Load(gmdc);
    ASSERT_THAT(MeshNames(scene), ElementsAre("top", "top.2"));
    const aiMesh &second = *scene.mMeshes[1];
    EXPECT_EQ(second.mNumVertices, 3U);
    EXPECT_TRUE(IsNear(second.mVertices[second.mFaces[0].mIndices[0]], { 4, 1, 0 }));
    EXPECT_EQ(second.mMaterialIndex, scene.mMeshes[0]->mMaterialIndex);
    int32_t order = 0;
    NodeNamed(scene, "top.2").mMetaData->Get(AI_METADATA_SIMS2_DRAW_ORDER, order);
    EXPECT_EQ(order, 5);
    EXPECT_THAT(warnings.Text(), HasSubstr("group \"lines\" is not made of triangles"));
}

TEST_F(utGMDCMeshes, passesOverEmptySparseUnknownAndBrokenExtras) {
    Gmdc gmdc = OneTriangle();
    gmdc.AddFloats(kNormal, 0, 3, { 0, 0, 1, 0, 0, 1, 0, 0, 1 });
    gmdc.AddFloats(kPosition, 0, 3, {});
    gmdc.AddFloats(kUv, 0, 2, { 1, 1 });
    gmdc.elements.back().items = { 2 };
    gmdc.AddBytes(0x114113C3, 0, { 1 });
    gmdc.AddFloats(kTangent, 0, 3, std::vector<float>(9, NAN));
    gmdc.AddFloats(kDeltas, 0, 3, std::vector<float>(9, 1));
    const aiMesh &mesh = *Load(gmdc).mMeshes[0];
    EXPECT_FALSE(mesh.HasTextureCoords(0) || mesh.mNumAnimMeshes > 0);
    EXPECT_EQ(mesh.mTangents[0], aiVector3D(0, 1, 0));
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("tangents"), HasSubstr("no morph indices")));
}

TEST_F(utGMDCMeshes, gathersEachMorphFromItsSlots) {
    Gmdc gmdc = OneTriangle();
    gmdc.morphs = { { "face", "nose" }, { "idle", "" }, { "", "" }, { "a", "same" }, { "b", "same" } };
    gmdc.AddFloats(kNormal, 0, 3, { 0, 0, 1, 0, 0, 1, 0, 0, 1 });
    gmdc.AddBytes(kMorphMap, 0, { 0, 2, 0, 0, 4, 0, 0, 0, 0, 0, 0, 0 });
    gmdc.AddFloats(kDeltas, 0, 3, { 1, 0, 0, 0, 0, 3, 0, 0, 1 });
    gmdc.AddFloats(kDeltas, 1, 3, { 0, 2, 0, 0, 4, 0, 0, 0, 5 });
    gmdc.AddFloats(kNormalDeltas, 0, 3, { 1, 0, 0, 0, 0, 0, 0, 0, 0 });
    const aiMesh &mesh = *Load(gmdc).mMeshes[0];
    ASSERT_THAT(MorphNames(mesh), ElementsAre("nose", "morph2", "b::same"));
    const aiAnimMesh &nose = *mesh.mAnimMeshes[0];
    EXPECT_THAT(std::vector(nose.mVertices, nose.mVertices + 3),
            ElementsAre(aiVector3D(1, 0, 0), aiVector3D(1, 4, 0), aiVector3D(0, 1, 6)));
    EXPECT_TRUE(IsNear(nose.mNormals[0], { kHalfRoot, 0, kHalfRoot }));
    EXPECT_TRUE(IsNear(mesh.mAnimMeshes[1]->mVertices[0], { 0, 2, 0 }));
    EXPECT_TRUE(IsNear(mesh.mAnimMeshes[1]->mNormals[0], { 0, 0, 1 }));
}

TEST_F(utGMDCMeshes, loadsHullsOnlyWhenAsked) {
    Gmdc gmdc = SkinnedTriangle();
    gmdc.hull = { { { 0, 0, 0 }, { 2, 0, 0 }, { 0, 2, 0 } }, { 0, 1, 2 } };
    gmdc.jointHulls = { {}, {}, gmdc.hull };
    EXPECT_THAT(MeshNames(Load(gmdc)), ElementsAre("frame"));
    importer.SetPropertyBool(AI_CONFIG_IMPORT_SIMS2_HULLS, true);
    const aiScene &scene = Load(gmdc);
    ASSERT_THAT(MeshNames(scene), ElementsAre("frame", "static_hull", "joint2_hull"));
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(scene, "joint2_hull")) * scene.mMeshes[2]->mVertices[1], { -1, 0, -2 }));
}

TEST_F(utGMDCMeshes, isKnownByContent) {
    Bytes bytes = SkinnedTriangle().Make();
    bytes.insert(bytes.end(), 9, 0xFF);
    for (const char *path : { "A B/X.5GD", "x.simpe", "x.bin", "x" }) {
        EXPECT_EQ(importer.Load(Put(path, bytes), aiProcessPreset_TargetRealtime_MaxQuality).mNumMeshes, 1U) << path;
    }
    EXPECT_NE(TestImporter().ReadFileFromMemory(bytes.data(), bytes.size(), aiProcess_ValidateDataStructure), nullptr);
}

TEST_F(utGMDCMeshes, codecWritesEachVersionBackByteForByte) {
    Gmdc gmdc = SkinnedTriangle();
    gmdc.name = std::string(200, 'n');
    gmdc.morphs = { { "a", "b" } };
    gmdc.elements[1].items = { 1, 2 };
    gmdc.linkages[0].aliases[2] = { 0, 0, 1 };
    gmdc.jointHulls = { {}, { { { 1, 2, 3 } }, { 0, 0, 0 } } };
    for (const uint32_t version : { 1, 2, 4 }) {
        gmdc.version = version;
        gmdc.hasMarker = version != 2;
        Bytes bytes = gmdc.Make();
        bytes.push_back(42);
        EXPECT_EQ(Sims2::WriteGeometry(Sims2::ReadGeometry({ bytes, "x" })), bytes);
    }
}

TEST_F(utGMDCMeshes, codecWritesTheCorpusBackByteForByte) {
    SKIP_WITHOUT_CORPUS();
    const std::vector<std::string> paths = CorpusFiles("sims2", { "gmdc", "5gd", "simpe" });
    ASSERT_FALSE(paths.empty());
    for (const std::string &path : paths) {
        const Bytes bytes = ReadDiskFile(path);
        EXPECT_TRUE(Sims2::WriteGeometry(Sims2::ReadGeometry({ bytes, path })) == bytes) << path;
    }
}

} // namespace Assimp::GameTest::TS2
