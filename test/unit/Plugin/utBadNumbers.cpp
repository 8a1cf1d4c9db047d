#include "Support/Conversions.h"
#include "Support/Figure.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/postprocess.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <set>

namespace Assimp::GameTest {

namespace {

/// One triangle on two bones. Its normals, tangents, UVs and weights have numbers that are easy to find in a file.
std::unique_ptr<aiScene> MakeMarkedTriangle() {
    auto scene = std::make_unique<aiScene>();
    scene->mMaterials = new aiMaterial *[scene->mNumMaterials = 1] { new aiMaterial };
    scene->mMeshes = new aiMesh *[scene->mNumMeshes = 1] { new aiMesh };
    aiMesh &mesh = *scene->mMeshes[0];
    mesh.mName = "patch";
    mesh.mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
    mesh.mVertices = new aiVector3D[mesh.mNumVertices = 3]{ { 0, 0, 0 }, { 4, 0, -3 }, { 0, 5, 0 } };
    mesh.mNormals = new aiVector3D[3]{ { 0.6F, 0, 0.8F }, { 0.6F, 0, 0.8F }, { 0.6F, 0, 0.8F } };
    mesh.mTextureCoords[0] = new aiVector3D[3]{ { 0.3125F, 0, 0 }, { 1, 0, 0 }, { 0.3125F, 1, 0 } };
    mesh.mNumUVComponents[0] = 2;
    mesh.mFaces = new aiFace[mesh.mNumFaces = 1];
    mesh.mFaces->mIndices = new unsigned[mesh.mFaces->mNumIndices = 3]{ 0, 1, 2 };
    mesh.mBones = new aiBone *[mesh.mNumBones = 2] { new aiBone, new aiBone };
    scene->mRootNode = new aiNode("top");
    scene->mRootNode->mMeshes = new unsigned[scene->mRootNode->mNumMeshes = 1]{ 0 };
    for (unsigned b = 0; b < 2; ++b) {
        auto *node = new aiNode(b == 0 ? "joint0" : "joint1");
        scene->mRootNode->addChildren(1, &node);
        const float weight = b == 0 ? 0.625F : 0.375F;
        mesh.mBones[b]->mName = node->mName;
        mesh.mBones[b]->mWeights = new aiVertexWeight[mesh.mBones[b]->mNumWeights = 3]{ { 0, weight }, { 1, weight }, { 2, weight } };
    }
    return scene;
}

bool IsMark(float number) {
    const auto marks = { 0.6F, 0.3125F, 0.625F, 0.6F * 0.375F };
    return std::any_of(marks.begin(), marks.end(), [&](float mark) { return std::abs(std::abs(number) - mark) < 1e-5F; });
}

/// The parameter is the extension of the file that holds the vertices.
class utBadNumbers : public testing::TestWithParam<const char *> {
protected:
    /// Notes what the import mends, and checks that the file goes back as it was, and takes an edit.
    void Trip(std::set<std::string> &mended) {
        const Warnings warnings;
        TestImporter importer(mFiles);
        const aiScene &scene = importer.Load(mPath);
        for (const std::string what : { "normals", "tangents", "UVs", "weights" }) {
            if (warnings.Text().find("some " + what + " of mesh") != std::string::npos) {
                mended.insert(what);
            }
        }
        EXPECT_THAT(warnings.Text(), testing::HasSubstr("[note: numbers-mended]"));
        Files files = mFiles;
        TestExporter exporter(files);
        exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, mPath);
        exporter.properties.SetPropertyBool(AI_CONFIG_GAME_STRICT, true);
        exporter.Save(scene, GetParam(), "out" + mPath.substr(2));
        EXPECT_EQ(files.at("out" + mPath.substr(2)), mFiles.at(mPath));

        aiMesh &mesh = *scene.mMeshes[0];
        EXPECT_TRUE(AreSameTriangles(PosedTriangles(scene), PosedTriangles(*MakeMarkedTriangle()), 1e-4));
        std::for_each_n(mesh.mVertices, mesh.mNumVertices, [](aiVector3D &position) { position *= 1.25F; });
        exporter.Save(scene, GetParam(), "out" + mPath.substr(2));
        EXPECT_TRUE(AreSameTriangles(PosedTriangles(TestImporter(files).Load("out" + mPath.substr(2))), PosedTriangles(scene), 1e-4));
    }

    Files mFiles;
    const std::string mPath = std::string("in/patch.") + GetParam();
};

} // namespace

TEST(utBadMorphs, KeepTheirNamesWhereATriangleIsClosed) {
    for (const std::string format : { "gmdc", "geom", "mdl" }) {
        const std::unique_ptr<aiScene> figure = MakeFigure();
        const aiMesh &body = *figure->mMeshes[0];
        // Where a folder cannot be listed, a GEOM finds only the game's own morphs.
        body.mAnimMeshes[0]->mName = "fat";
        body.mVertices[body.mFaces[0].mIndices[0]] = body.mVertices[body.mFaces[0].mIndices[1]];
        Files files;
        TestExporter(files).Save(*figure, format, "a." + format);
        TestImporter importer(files);
        const aiScene &scene = importer.Load("a." + format, aiProcess_FindDegenerates | aiProcess_SortByPType);
        EXPECT_EQ(scene.mMeshes[0]->mPrimitiveTypes, unsigned(aiPrimitiveType_TRIANGLE)) << format;
        EXPECT_EQ(scene.mMeshes[0]->mNumFaces, body.mNumFaces) << format;
    }
}

TEST(utBadMorphs, AreRefusedWithADeltaThatIsNoNumber) {
    constexpr float kMark = 1234;
    const std::unique_ptr<aiScene> figure = MakeFigure();
    figure->mMeshes[0]->mVertices[0] = {};
    figure->mMeshes[0]->mAnimMeshes[0]->mVertices[0] = { 0, kMark, 0 };
    Files files;
    TestExporter(files).Save(*figure, "gmdc", "a.gmdc");
    Bytes &file = files.at("a.gmdc");
    for (size_t at = 0; at + sizeof(float) <= file.size(); ++at) {
        if (std::abs(Game::Load<float>(&file[at]) - kMark) < 1e-3F) {
            Game::Store(&file[at], NAN);
        }
    }
    EXPECT_THAT(TestImporter(files).ErrorOf("a.gmdc"), testing::HasSubstr("a delta of morph \"belly\" is not a finite number"));
}

TEST_P(utBadNumbers, AreMendedAndGoBackAsTheyWere) {
    TestExporter(mFiles).Save(*MakeMarkedTriangle(), GetParam(), mPath);
    const Bytes sound = mFiles.at(mPath);
    std::set<std::string> mended;
    for (size_t at = 0; at + sizeof(float) <= sound.size(); ++at) {
        for (const float bad : { NAN, INFINITY, 1e30F }) {
            if (IsMark(Game::Load<float>(&sound[at]))) {
                SCOPED_TRACE(testing::Message() << bad << " for " << Game::Load<float>(&sound[at]) << " at " << at);
                Game::Store(&(mFiles[mPath] = sound)[at], bad);
                Trip(mended);
            }
        }
    }
    EXPECT_THAT(mended, testing::IsSupersetOf({ "normals", "UVs", "weights" }));
    EXPECT_TRUE(mended.count("tangents") == 1 || TestImporter(mFiles).Load(mPath).mMeshes[0]->mTangents == nullptr);
}

INSTANTIATE_TEST_SUITE_P(Families, utBadNumbers, testing::Values("gmdc", "geom", "skm", "vvd"));

} // namespace Assimp::GameTest
