#include "AssetLib/GameCommon/Import/Metadata.h"
#include "Support/DiskFiles.h"
#include "Writers/Written.h"

#include <assimp/postprocess.h>
#include <assimp_game.h>

namespace Assimp::GameTest {

namespace {

constexpr double kInch = 0.0254;

double HeightOf(const aiScene &scene) {
    ai_real low = HUGE_VALF, high = -HUGE_VALF;
    for (const Triangle &triangle : PosedTriangles(scene)) {
        for (const aiVector3D &corner : triangle) {
            low = std::min(low, corner.y);
            high = std::max(high, corner.y);
        }
    }
    return high - low;
}

class utWrittenUnits : public WriterTest {
protected:
    const aiScene &WithProperties(const aiScene &scene) {
        mExporter.Save(scene, GetParam(), "out");
        return ReadBack(mWritten["out"]);
    }

    /// An FBX's unit counts, unless Assimp has put it into the root.
    static double MetresHigh(const aiScene &back) {
        const aiMatrix4x4 &root = back.mRootNode->mTransformation;
        const double unit = Game::Metadata(back.mMetaData).Real("UnitScaleFactor").value_or(0) / 100;
        return HeightOf(back) * (IsFbx() ? unit / aiVector3D(root.a1, root.b1, root.c1).Length() : 1);
    }

    static std::optional<int32_t> VersionOf(const aiScene &back) {
        return Game::Metadata(NodeNamed(back, "figure").mMetaData).Integer(AI_METADATA_GAME_METADATA_VERSION);
    }

    TestImporter mModelImporter;
    const aiScene &mFigure = mModelImporter.Load(OwnModel("SKM/figure.skm"));
    const double mInches = HeightOf(mFigure);
    Files mWritten;
    TestExporter mExporter{ mWritten };
};

} // namespace

TEST_P(utWrittenUnits, AFigureIsAsTallAsAManAndKeepsItsNumbers) {
    for (const char *units : { "auto", "metres" }) {
        mExporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, units);
        const aiScene &back = WithProperties(mFigure);
        EXPECT_NEAR(MetresHigh(back), 1.8, 0.05);
        EXPECT_EQ(VersionOf(back), 2);
        EXPECT_TRUE(IsNear(NodeNamed(back, "pelvis").mTransformation, NodeNamed(mFigure, "pelvis").mTransformation, 1e-4));
        const aiMesh &mesh = *mFigure.mMeshes[0], &meshBack = MeshNamed(back, mesh.mName.C_Str());
        EXPECT_EQ(meshBack.mVertices[meshBack.mFaces[0].mIndices[0]], mesh.mVertices[mesh.mFaces[0].mIndices[0]]);
    }
}

TEST_P(utWrittenUnits, AModelWithAttachmentsComesBackWithItsOwnBones) {
    TestImporter importer;
    const aiScene &scene = importer.Load(OwnModel("Source/models/figure.mdl"));
    auto *hat = new aiNode("hat");
    hat->mTransformation.b4 = 5;
    hat->mMetaData = new aiMetadata();
    hat->mMetaData->Add(AI_METADATA_GAME_ATTACHMENT, true);
    scene.mRootNode->FindNode("neck")->addChildren(1, &hat);
    const aiScene &back = WithProperties(scene);
    EXPECT_EQ(back.mRootNode->FindNode("figure_scale") != nullptr, !IsFbx());
    Files files;
    TestExporter(files).Save(back, "mdl", "figure.mdl");
    TestImporter again(files);
    const aiScene &result = again.Load("figure.mdl");
    EXPECT_EQ(NodeNamed(result, "pelvis").mParent->mParent, result.mRootNode);
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(result, "hat")), WorldOf(*hat), 1e-3));
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(result), PosedTriangles(scene), 1e-2));
}

TEST_P(utWrittenUnits, GameUnitsChangeOnlyGltf) {
    mExporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, "Game");
    const aiScene &back = WithProperties(mFigure);
    EXPECT_NEAR(MetresHigh(back), mInches * (IsFbx() ? kInch : 1), 1e-3);
    EXPECT_EQ(VersionOf(back), IsFbx() ? std::optional(2) : std::nullopt);
}

TEST_P(utWrittenUnits, TheScaleMultipliesEveryLength) {
    mExporter.properties.SetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 3);
    EXPECT_NEAR(MetresHigh(WithProperties(mFigure)), 3 * mInches * kInch, 1e-3);
}

TEST_P(utWrittenUnits, BadValuesAreRefused) {
    mExporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, "feet");
    EXPECT_THAT(mExporter.ErrorOf(mFigure, GetParam(), "out"), testing::HasSubstr(R"(or "game", not "feet")"));
    mExporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, "auto");
    for (const float scale : { 0.F, -1.F, NAN, HUGE_VALF }) {
        mExporter.properties.SetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, scale);
        EXPECT_THAT(mExporter.ErrorOf(mFigure, GetParam(), "out"), testing::HasSubstr("EXPORT_GAME_SCALE cannot be"));
    }
    EXPECT_TRUE(mWritten.empty());
}

// From Assimp 6.0.3 such a scene comes from our own glTF, whose extras make it look like a game's.
TEST_P(utWrittenUnits, ASceneInMetresIsNotScaledAgain) {
    Files files{ { "in.glb", Written(mFigure, "glb2") } };
    TestImporter importer(files);
    const aiScene &again = importer.Load("in.glb");
    again.mMetaData->Add(AI_METADATA_GAME_FAMILY, aiString("skm"));
    again.mMetaData->Add(AI_METADATA_GAME_METRES_PER_UNIT, float(kInch));
    EXPECT_NEAR(MetresHigh(WithProperties(again)), mInches * kInch, 1e-3);
}

TEST_P(utWrittenUnits, GlobalScaleIsFollowedWithItsFactor) {
    for (const float factor : { 1.F, 2.F }) {
        TestImporter importer;
        importer.SetPropertyFloat(AI_CONFIG_GLOBAL_SCALE_FACTOR_KEY, factor);
        const aiScene &scaled = importer.Load(OwnModel("SKM/figure.skm"), aiProcess_GlobalScale);
        ASSERT_NEAR(HeightOf(scaled), factor * mInches * kInch, 1e-3);
        EXPECT_NEAR(MetresHigh(WithProperties(scaled)), factor * mInches * kInch, 1e-3);
        for (const std::string format : { "mdl", "skm" }) {
            Files files;
            TestExporter(files).Save(scaled, format, "out." + format);
            EXPECT_NEAR(HeightOf(TestImporter(files).Load("out." + format)), factor * mInches, 1e-2) << format;
        }
    }
}

FOR_EACH_WRITER(utWrittenUnits);

} // namespace Assimp::GameTest
