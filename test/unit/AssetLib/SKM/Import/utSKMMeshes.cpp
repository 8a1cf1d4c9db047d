#include "AssetLib/SKM/SKMFixture.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/SKM.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

TEST(utSKMMeshes, placesVerticesInFrameZero) {
    Files files = SkmFiles();
    TestImporter importer(files);
    const Warnings warnings;
    const aiScene &scene = importer.Load(kSkmPath);
    const aiMesh &mesh = *scene.mMeshes[0];
    EXPECT_TRUE(IsNear(mesh.mVertices[0], { 1, 0, 0 }));
    EXPECT_TRUE(IsNear(mesh.mVertices[1], { 0, 3, 2 }));
    EXPECT_TRUE(IsNear(mesh.mVertices[2], { 0, 0, 5 }));
    EXPECT_TRUE(IsNear(mesh.mNormals[1], { 1, 0, 0 }));
    EXPECT_TRUE(IsNear(mesh.mTextureCoords[0][1], { 0.5F, 0.75F, 0 }));
    EXPECT_THAT(WeightsOf(mesh, 1), ElementsAre(Pair("arm", 0.75F), Pair("root", 0.25F)));
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(scene), { { aiVector3D(0, 0, 1), aiVector3D(0, 5, 0), aiVector3D(3, 2, 0) } }, 1e-5));
    EXPECT_EQ(scene.mNumAnimations, 0U);
    EXPECT_THAT(warnings.Text(), testing::Not(HasSubstr("vertices")));
}

TEST(utSKMMeshes, keepsWeightlessBonesAndTheirNames) {
    Files files = SkmFiles();
    TestImporter importer(files);
    const aiScene &scene = importer.Load(kSkmPath);
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(scene, "0")) * aiVector3D(), { 5, 2, 0 }));
    int32_t flags = 0;
    EXPECT_TRUE(NodeNamed(scene, "0").mMetaData->Get(AI_METADATA_SKM_BONE_FLAGS, flags));
    EXPECT_EQ(flags, 1);
    EXPECT_THAT(MeshNames(scene), ElementsAre("0.2"));
    EXPECT_EQ(scene.mMeshes[0]->mNumBones, 2U);
}

TEST(utSKMMeshes, takesAnyNumberOfWeightsAndRepairsTheirSum) {
    SkmVertices vertices = UsualSkmVertices();
    vertices[0].assign(7, { { 0.1F, 0, -0.2F }, 0.1F, { 0.1F, 0, 0 }, 0 });
    vertices[2] = { { {}, 0, {}, 1 } };
    Files files = SkmFiles();
    files[kSkmPath] = MakeSkm(vertices);
    TestImporter importer(files);
    const Warnings warnings;
    const aiMesh &mesh = *importer.Load(kSkmPath).mMeshes[0];
    EXPECT_TRUE(IsNear(mesh.mVertices[0], { 1, 0, 0 }));
    EXPECT_THAT(WeightsOf(mesh, 0), ElementsAre(Pair("root", testing::FloatEq(1))));
    EXPECT_TRUE(IsNear(mesh.mVertices[2], { 0, 1, 2 }));
    EXPECT_THAT(WeightsOf(mesh, 2), ElementsAre(Pair("arm", 1)));
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("1 vertices do not sum to 1"), HasSubstr("1 vertices have no weight")));
}

TEST(utSKMMeshes, warnsWhenInfluencesDisagree) {
    SkmVertices vertices = UsualSkmVertices();
    vertices[1][0].position[0] = 1;
    Files files = SkmFiles();
    files[kSkmPath] = MakeSkm(vertices);
    const Warnings warnings;
    TestImporter(files).Load(kSkmPath);
    EXPECT_THAT(warnings.Text(), HasSubstr("not the pose that the mesh was made in"));
}

TEST(utSKMMeshes, ignoresTrailingBytesAndTheExtension) {
    Files files{ { "x", MakeSkm() }, { "x.skp", MakeSkp() } };
    files["x"].resize(2000, 7);
    files["x.skp"].push_back(7);
    TestImporter importer(files);
    EXPECT_TRUE(IsNear(importer.Load("x").mMeshes[0]->mVertices[1], { 0, 3, 2 }));
}

} // namespace Assimp::GameTest
