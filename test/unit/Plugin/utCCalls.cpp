#include "Plugin/Formats.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <assimp_game.h>
#include <gmock/gmock.h>

#include <memory>

namespace Assimp::GameTest {

using testing::HasSubstr;

class utCCalls : public testing::Test {
protected:
    std::vector<std::string> Kinds() const {
        std::vector<std::string> kinds;
        while (const aiGameWarning *warning = aiGameGetWarning(context, kinds.size())) {
            kinds.emplace_back(warning->mKind);
        }
        EXPECT_EQ(kinds.size(), aiGameGetWarningCount(context));
        return kinds;
    }

    const std::unique_ptr<aiGameContext, void (*)(aiGameContext *)> owner{ aiGameCreateContext(), aiGameReleaseContext };
    aiGameContext *const context = owner.get();
    const std::string model = OwnModel("SKM/figure.skm");
    const ScratchFolder folder;
};

TEST_F(utCCalls, scenesOutliveLaterImportsAndGetTheirSteps) {
    const aiScene *plain = aiGameImportFile(context, model.c_str(), 0);
    const aiScene *scaled = aiGameImportFile(context, model.c_str(), aiProcess_GlobalScale);
    ASSERT_TRUE(plain != nullptr && scaled != nullptr);
    EXPECT_NEAR(scaled->mMeshes[0]->mVertices[0].Length() / plain->mMeshes[0]->mVertices[0].Length(), 0.0254, 1e-6);
    aiGameReleaseScene(context, scaled);
    EXPECT_EQ(aiGameExportScene(context, plain, "skm", folder.Path("out.skm").c_str(), 0), aiReturn_SUCCESS);
    EXPECT_EQ(folder.Contents().count("out.skp"), 1U);
}

TEST_F(utCCalls, anFbxThatWasReadInMetresKeepsItsSize) {
    const std::string fbx = folder.Path("a.fbx"), skm = folder.Path("a.skm");
    const aiScene *original = aiGameImportFile(context, model.c_str(), 0);
    ASSERT_EQ(aiGameExportScene(context, original, "fbx", fbx.c_str(), 0), aiReturn_SUCCESS);
    const aiScene *inMetres = aiGameImportFile(context, fbx.c_str(), aiProcess_GlobalScale);
    ASSERT_EQ(aiGameExportScene(context, inMetres, "skm", skm.c_str(), 0), aiReturn_SUCCESS);
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(*aiGameImportFile(context, skm.c_str(), 0)), PosedTriangles(*original), 1e-2));
}

TEST(utSceneSource, theUsersWordStands) {
    const Plugin::SceneSource source{ "read/a.fbx", aiProcess_GlobalScale };
    ExportProperties unset, set;
    set.SetPropertyString(AI_CONFIG_EXPORT_GAME_SCENE_PATH, "mine/a.fbx");
    set.SetPropertyBool(AI_CONFIG_EXPORT_GAME_GLOBAL_SCALED, false);
    source.AddTo(unset);
    source.AddTo(set);
    EXPECT_EQ(unset.GetPropertyString(AI_CONFIG_EXPORT_GAME_SCENE_PATH), "read/a.fbx");
    EXPECT_TRUE(unset.GetPropertyBool(AI_CONFIG_EXPORT_GAME_GLOBAL_SCALED));
    EXPECT_EQ(set.GetPropertyString(AI_CONFIG_EXPORT_GAME_SCENE_PATH), "mine/a.fbx");
    EXPECT_FALSE(set.GetPropertyBool(AI_CONFIG_EXPORT_GAME_GLOBAL_SCALED));
}

TEST_F(utCCalls, warningsAndErrorsAreThoseOfTheLastJob) {
    const aiScene *scene = aiGameImportFile(context, model.c_str(), 0);
    EXPECT_EQ(aiGameSetPropertyInteger(context, AI_CONFIG_GAME_STRICT, 1), aiReturn_SUCCESS);
    EXPECT_EQ(aiGameExportScene(context, scene, "gmdc", folder.Path("out.gmdc").c_str(), 0), aiReturn_FAILURE);
    EXPECT_THAT(aiGameGetErrorString(context), HasSubstr("GAME_STRICT allows no loss"));
    EXPECT_THAT(Kinds(), testing::Contains("clip-dropped"));
    EXPECT_EQ(aiGameExportScene(context, scene, "fbx", folder.Path("out.fbx").c_str(), 0), aiReturn_SUCCESS);
    EXPECT_STREQ(aiGameGetErrorString(context), "");
    EXPECT_THAT(Kinds(), testing::IsEmpty());
}

TEST_F(utCCalls, aPropertyOfTheWrongTypeIsRefused) {
    EXPECT_EQ(aiGameSetPropertyString(context, AI_CONFIG_IMPORT_GAME_LOD, "1"), aiReturn_FAILURE);
    EXPECT_STREQ(aiGameGetErrorString(context), "IMPORT_GAME_LOD is of type integer, not string");
    EXPECT_EQ(aiGameSetPropertyFloat(context, AI_CONFIG_GAME_STRICT, 1), aiReturn_FAILURE);
    EXPECT_EQ(aiGameSetPropertyInteger(context, AI_CONFIG_IMPORT_GAME_CLIPS, 1), aiReturn_FAILURE);
    EXPECT_EQ(aiGameSetPropertyInteger(context, AI_CONFIG_EXPORT_GAME_SCALE, -2), aiReturn_SUCCESS);
    const aiScene *scene = aiGameImportFile(context, model.c_str(), 0);
    EXPECT_EQ(aiGameExportScene(context, scene, "fbx", folder.Path("out.fbx").c_str(), 0), aiReturn_FAILURE);
    EXPECT_THAT(aiGameGetErrorString(context), HasSubstr("-2"));
}

TEST_F(utCCalls, nullsAndUnknownNamesAreErrors) {
    EXPECT_EQ(aiGameImportFile(nullptr, model.c_str(), 0), nullptr);
    EXPECT_EQ(aiGameImportFile(context, nullptr, 0), nullptr);
    EXPECT_STREQ(aiGameGetErrorString(context), "the path is null");
    EXPECT_EQ(aiGameImportFile(context, "nowhere.mdl", 0), nullptr);
    EXPECT_THAT(aiGameGetErrorString(context), HasSubstr("nowhere.mdl"));
    EXPECT_EQ(aiGameExportScene(context, nullptr, "fbx", "out.fbx", 0), aiReturn_FAILURE);
    EXPECT_EQ(aiGameSetPropertyString(context, AI_CONFIG_IMPORT_GAME_CLIPS, nullptr), aiReturn_FAILURE);
    EXPECT_EQ(aiGameExportScene(context, aiGameImportFile(context, model.c_str(), 0), "nonsense", "out", 0), aiReturn_FAILURE);
    EXPECT_THAT(aiGameGetErrorString(context), HasSubstr("nonsense"));
}

} // namespace Assimp::GameTest
