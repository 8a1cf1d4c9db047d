#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Export/PreparationFixture.h"
#include "AssetLib/GameCommon/Export/VertexLocator.h"
#include "Support/Conversions.h"

#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

class utPrepareParts : public PreparationFixture {
protected:
    /// Makes the scene one mesh of polygons, each with vertices of its own, and with the UVs (x, y).
    aiMesh &SetPolygons(const std::vector<std::vector<aiVector3D>> &polygons) {
        scene = std::make_unique<aiScene>();
        scene->mRootNode = new aiNode("flat");
        scene->mRootNode->mMeshes = new unsigned[scene->mRootNode->mNumMeshes = 1]{ 0 };
        scene->mMeshes = new aiMesh *[scene->mNumMeshes = 1] { new aiMesh() };
        aiMesh &mesh = *scene->mMeshes[0];
        mesh.mVertices = new aiVector3D[32];
        mesh.mTextureCoords[0] = new aiVector3D[32];
        mesh.mFaces = new aiFace[polygons.size()];
        for (const std::vector<aiVector3D> &polygon : polygons) {
            aiFace &face = mesh.mFaces[mesh.mNumFaces++];
            face.mIndices = new unsigned[polygon.size()];
            for (const aiVector3D &corner : polygon) {
                mesh.mVertices[mesh.mNumVertices] = mesh.mTextureCoords[0][mesh.mNumVertices] = corner;
                face.mIndices[face.mNumIndices++] = mesh.mNumVertices++;
            }
        }
        return mesh;
    }
};

TEST_F(utPrepareParts, triangulatesConcavePolygonsAndDropsLines) {
    SetPolygons({ { { 2, 0, 0 }, { 2, 1, 0 }, { 1, 1, 0 }, { 1, 2, 0 }, { 0, 2, 0 }, { 0, 0, 0 } }, { { 5, 5, 5 }, { 6, 6, 6 } } });
    const Warnings warnings;
    const Model model = Prepare();
    ai_real area = 0;
    for (const auto &[a, b, c] : ModelTriangles(model)) {
        EXPECT_GE(((b - a) ^ (c - a)).z, 0);
        area += ((b - a) ^ (c - a)).Length() / 2;
    }
    EXPECT_EQ(area, 3);
    EXPECT_EQ(model.parts[0].positions.size(), 6U);
    EXPECT_THAT(warnings.Text(), HasSubstr("1 points and lines"));
}

TEST_F(utPrepareParts, weldsFlatNeighboursAndKeepsCreases) {
    SetPolygons({ { { 0, 0, 0 }, { 1, 0, 0 }, { 1, 1, 0 } }, { { 0, 0, 0 }, { 1, 1, 0 }, { 0, 1, 0 } },
            { { 1, 0, 0 }, { 0, 0, 0 }, { 0, 0, -1 } } });
    const Part part = Prepare().parts[0];
    EXPECT_THAT(part.indices, ElementsAre(0, 1, 2, 0, 2, 3, 4, 5, 6));
    EXPECT_TRUE(IsNear(part.normals[0], { 0, 0, 1 }));
    EXPECT_TRUE(IsNear(part.normals[5], { 0, -1, 0 }));
    // The game's v runs down, against cross(+Z, +X).
    EXPECT_EQ(part.tangents[0], (Float4{ 1, 0, 0, -1 }));
    EXPECT_EQ(part.uvSets[0][2], (Float2{ 1, 0 }));
}

TEST_F(utPrepareParts, keepsTheFrontOfMirroredMeshes) {
    SetPolygons({ { { 0, 0, 0 }, { 1, 0, 0 }, { 1, 1, 0 } } });
    scene->mRootNode->mTransformation.a1 = -2;
    const Part part = Prepare().parts[0];
    EXPECT_THAT(part.indices, ElementsAre(0, 2, 1));
    EXPECT_TRUE(IsNear(part.normals[0], { 0, 0, 1 }));
    EXPECT_EQ(part.tangents[0], (Float4{ -1, 0, 0, 1 }));
}

TEST_F(utPrepareParts, keepsTheLargestWeights) {
    scene = MakeFigure({ 4, 6, 11 });
    rules.weightsPerVertex = 2;
    const Warnings warnings;
    const Model model = Prepare();
    const Weights &slots = model.parts[1].weights[0];
    EXPECT_THAT(slots.weights, ElementsAre(testing::FloatEq(5 / 7.F), testing::FloatEq(2 / 7.F), 0, 0));
    EXPECT_EQ(model.joints[slots.joints[0]].name + model.joints[slots.joints[1]].name, "neckspine");
    EXPECT_THAT(warnings.Text(), HasSubstr("126 of mesh \"body\" are left out, the largest 0.125 (and 1 more like this: head)"));
}

TEST_F(utPrepareParts, givesMorphsDeltasAndNormals) {
    aiAnimMesh &belly = *scene->mMeshes[0]->mAnimMeshes[0];
    delete[] std::exchange(belly.mNormals, nullptr);
    const Part part = Prepare().parts[0];
    size_t bent = 0;
    for (size_t v = 0; v < part.positions.size(); ++v) {
        EXPECT_TRUE(IsNear(part.positions[v] + part.morphs[0].positions[v], belly.mVertices[v]));
        EXPECT_NEAR((part.normals[v] + part.morphs[0].normals[v]).Length(), 1, 1e-4);
        bent += part.morphs[0].normals[v].Length() > 0.05F;
    }
    EXPECT_GT(bent, 3U);
    --belly.mNumVertices;
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("morph \"belly\" has 349 vertices, but its mesh has 350"));
}

TEST_F(utPrepareParts, refusesBrokenMeshes) {
    aiMesh &mesh = *scene->mMeshes[0];
    mesh.mBones[0]->mWeights[0].mVertexId = 999;
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("to vertex 999 of 350"));
    mesh.mVertices[1].y = NAN;
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("a position of mesh \"body\""));
    mesh.mFaces[0].mIndices[0] = 350;
    EXPECT_THAT(ErrorOfPreparing(), HasSubstr("uses vertex 350, but has 350"));
}

TEST_F(utPrepareParts, splitsWithinEveryLimitAndJoinsAgain) {
    Model model = Prepare();
    const std::vector<Triangle> whole = ModelTriangles(model);
    const Part head = model.parts[1];
    model.parts = SplitPart(model.parts[0], { 50, 60, 3 });
    for (const Part &piece : model.parts) {
        EXPECT_TRUE(piece.positions.size() <= 50 && piece.TriangleCount() <= 60 && UsedJoints(piece).size() <= 3);
    }
    EXPECT_LE(model.parts.size(), 12U);
    Part joined = head;
    for (const Part &piece : model.parts) {
        AppendPart(joined, piece);
    }
    model.parts = { joined };
    EXPECT_TRUE(AreSameTriangles(ModelTriangles(model), whole, 1e-6));
    ASSERT_EQ(joined.morphs.size(), 1U);
    EXPECT_EQ(joined.morphs[0].normals.size(), joined.positions.size());
    EXPECT_THAT(std::vector(joined.morphs[0].positions.begin(), joined.morphs[0].positions.begin() + 35), Each(aiVector3D()));
}

TEST_F(utPrepareParts, findsTheNearestPointAsASearchOfAllDoes) {
    const std::vector<aiVector3D> points = Prepare().parts[0].positions;
    const NearestPoint tree(points);
    for (const aiVector3D &point : points) {
        const aiVector3D place(point.z + 0.1F, point.y, point.x);
        std::vector<ai_real> gaps(points.size());
        std::transform(points.begin(), points.end(), gaps.begin(), [&](const aiVector3D &other) { return (other - place).SquareLength(); });
        EXPECT_EQ(gaps[tree.Find(place)], *std::min_element(gaps.begin(), gaps.end()));
        EXPECT_EQ(tree.Within(place, 0.25F).size(),
                size_t(std::count_if(gaps.begin(), gaps.end(), [](ai_real gap) { return gap < 0.0625F; })));
    }
    EXPECT_EQ(NearestPoint(std::vector<aiVector3D>(2000)).Within({}, 1).size(), NearestPoint::kMostInOnePlace);
}

} // namespace Assimp::GameTest
