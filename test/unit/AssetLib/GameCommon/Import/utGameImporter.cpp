#include "AssetLib/GameCommon/Import/ClipBuilder.h"
#include "AssetLib/GameCommon/Import/MeshArrays.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SampleFamilies.h"
#include "Support/SceneQueries.h"

#include <assimp/postprocess.h>
#include <gmock/gmock.h>
#include <assimp/ProgressHandler.hpp>

namespace Assimp::GameTest {

using namespace Game;

namespace {

/// A triangle, a closed eyelid of three more that the morph "blink" opens, and 20 clips of 1000 frames.
class FaceImporter : public GameImporter {
public:
    const aiImporterDesc *GetInfo() const override { return &mDescription; }
    bool Recognises(ByteView /*start*/) const override { return true; }

    void Read(ImportContext &context, aiScene &scene) const override {
        SceneBuilder builder(context, kInchesZUp, "face");
        const int bone = builder.AddNode("bone", SceneBuilder::kModelNode, {});
        builder.AddMaterial("skin");
        const aiVector3D places[] = { { 0, 0, 0 }, { 70, 0, 0 }, { 0, 70, 0 }, { 70, 0, 0 }, { 70, 0, 0 }, { 0, 0, 0 } };
        const uint32_t corners[] = { 0, 1, 2, 1, 3, 2, 4, 3, 1, 0, 5, 2 };
        aiMesh &mesh = builder.AddMesh("lid", 0).mesh;
        MeshArrays arrays(builder, mesh, 6, 4, [&](size_t i) { return corners[i]; });
        arrays.Fill(mesh.mVertices, [&](uint32_t vertex) { return places[vertex]; });
        arrays.AddMorph("blink", false).mVertices[3].z = 5;
        arrays.FinishMorphs();
        for (int i = 0; i < 20; ++i) {
            const auto positionAt = [](size_t key) { return aiVectorKey(double(key), {}); };
            const auto rotationAt = [](size_t key) { return aiQuatKey(double(key), {}); };
            ClipBuilder clip(builder, Concat("clip", i), 1000, 30);
            clip.AddChannel(bone, 1000, positionAt, 1000, rotationAt);
            clip.Finish();
        }
        builder.Finish(scene);
    }

private:
    aiImporterDesc mDescription{ "Face", "", "", "", 0, 0, 0, 0, 0, "face" };
};

} // namespace

class utGameImporter : public testing::Test {
protected:
    utGameImporter() { importer.RegisterLoader(new FaceImporter()); }

    Files files{ { "a.face", ToBytes("face") } };
    TestImporter importer{ files };
};

TEST_F(utGameImporter, keepsTheNamesOfMorphsThroughTheQualityPreset) {
    for (const unsigned more : { 0U, unsigned(aiProcess_GlobalScale) }) {
        const aiScene &scene = importer.Load("a.face", aiProcessPreset_TargetRealtime_Quality | more);
        ASSERT_EQ(scene.mNumMeshes, 1U);
        EXPECT_EQ(scene.mMeshes[0]->mNumFaces, 4U);
        EXPECT_THAT(MorphNames(*scene.mMeshes[0]), testing::ElementsAre("blink"));
    }
}

TEST_F(utGameImporter, partsCornersByNoMoreThanRounding) {
    const aiMesh &mesh = *importer.Load("a.face").mMeshes[0];
    EXPECT_EQ(mesh.mVertices[1], aiVector3D(70, 0, 0));
    for (unsigned v = 0; v < 6; ++v) {
        EXPECT_EQ(mesh.mAnimMeshes[0]->mVertices[v] - mesh.mVertices[v], aiVector3D(0, 0, v == 3 ? 5 : 0));
    }
    EXPECT_TRUE(IsNear(mesh.mVertices[4], { 70, 0, 0 }, 1e-4));
    EXPECT_TRUE(IsNear(mesh.mVertices[5], {}, 1e-10));
}

#ifdef ASSIMP_GAME_STANDALONE
TEST(utGameImporterOnTheCorpus, keepsTheNamesOfMorphsThroughTheQualityPreset) {
    SKIP_WITHOUT_CORPUS();
    const auto namesAfter = [](unsigned steps) {
        TestImporter importer;
        importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "");
        importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
        const aiScene &scene = importer.Load(CorpusFile("source/vsh/models/player/vsh_rewrite/graymann/graymann.mdl"), steps);
        std::vector<std::string> names;
        for (unsigned m = 0; m < scene.mNumMeshes; ++m) {
            const std::vector<std::string> more = MorphNames(*scene.mMeshes[m]);
            names.insert(names.end(), more.begin(), more.end());
        }
        return names;
    };
    EXPECT_THAT(namesAfter(aiProcessPreset_TargetRealtime_Quality), testing::AllOf(testing::Not(testing::IsEmpty()), namesAfter(0)));
}
#endif

TEST_F(utGameImporter, reportsProgressThatOnlyRises) {
    struct Recorder : ProgressHandler {
        bool Update(float share) override {
            shares.push_back(share);
            return true;
        }
        std::vector<float> shares;
    };
    auto *recorder = new Recorder();
    importer.SetProgressHandler(recorder);
    ASSERT_NE(importer.ReadFile("a.face", 0), nullptr);
    const std::vector<float> &shares = recorder->shares;
    EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()));
    // Assimp gives reading the first half, and itself reports only its start and its end.
    EXPECT_EQ(std::count_if(shares.begin(), shares.end(), [](float share) { return share > 0 && share < 0.5F; }), 20);
}

TEST_F(utGameImporter, statesItsUnitToAssimpsFbxExporterAndToGlobalScale) {
    float centimetres = 0;
    ASSERT_TRUE(importer.Load("a.face").mMetaData->Get("UnitScaleFactor", centimetres));
    EXPECT_FLOAT_EQ(centimetres, 2.54F);
    EXPECT_TRUE(IsNear(importer.Load("a.face", aiProcess_GlobalScale).mMeshes[0]->mVertices[1], { 1.778F, 0, 0 }));
}

#ifdef ASSIMP_GAME_STANDALONE
TEST(utGameImporterOfEachFamily, statesItsUnitToAssimpsFbxExporter) {
    for (const auto &[name, expected] : { std::pair("Sims/figure.gmdc", 100.F), { "Sims/figure.geom", 100.F },
                 { "Source/models/figure.mdl", 2.54F }, { "SKM/figure.skm", 2.54F } }) {
        float centimetres = 0;
        EXPECT_TRUE(TestImporter().Load(OwnModel(name)).mMetaData->Get("UnitScaleFactor", centimetres)) << name;
        EXPECT_FLOAT_EQ(centimetres, expected) << name;
    }
}
#endif

} // namespace Assimp::GameTest
