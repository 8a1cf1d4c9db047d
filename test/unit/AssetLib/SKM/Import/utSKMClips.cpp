#include "AssetLib/SKM/SKMFixture.h"
#include "AssetLib/SKM/SKMImporter.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/SKM.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

namespace {

/// Each clip as "name first-last@rate". The root's X tells the frame.
std::vector<std::string> DescribeSkmClips(const aiScene &scene) {
    std::vector<std::string> clips;
    for (unsigned a = 0; a < scene.mNumAnimations; ++a) {
        const aiAnimation &clip = *scene.mAnimations[a];
        const ai_real first = clip.mChannels[0]->mPositionKeys[0].mValue.x;
        clips.push_back(Game::Concat(clip.mName, " ", first, "-", first + clip.mDuration, "@", clip.mTicksPerSecond));
    }
    return clips;
}

Files TenFramesWith(std::string_view config) {
    Files files = SkmFiles({ "base_0", "run_17_0", "run_17_1", "idle_0", "idle_1", "idle_0", "7", "8", "stand", "stand" });
    if (!config.empty()) {
        files[kConfigPath] = ToBytes(config);
    }
    return files;
}

} // namespace

TEST(utSKMClips, cutsByFrameNames) {
    Files files = TenFramesWith("");
    EXPECT_THAT(DescribeSkmClips(TestImporter(files).Load(kSkmPath)),
            ElementsAre("run_17 1-2@24", "idle 3-4@24", "idle.2 5-5@24", "anim 6-7@24", "stand 8-9@24"));
    files = SkmFiles({ "run0", "run1" });
    EXPECT_THAT(DescribeSkmClips(TestImporter(files).Load(kSkmPath)), ElementsAre("run 0-1@24"));
}

TEST(utSKMClips, cutsByAnimationConfig) {
    Files files = TenFramesWith(
            "sex m\n1 2 // A first\nFPS 30\n/* 3 4\n*/3 99 0 12\t//A\n// 1 1\n50 60 // gone\n0 0\noffset 3\nisnumframes\n4 2 0 0\n4 0");
    const Warnings warnings;
    EXPECT_THAT(
            DescribeSkmClips(TestImporter(files).Load(kSkmPath)), ElementsAre("A 1-2@24", "A.2 3-9@12", "anim_3 0-0@30", "anim_4 4-5@30"));
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("clip \"gone\" has none of"), HasSubstr("line 9: \"offset\"")));
}

TEST(utSKMClips, readsRatesWithFractionsAndTellsWhatItCannotRead) {
    Files files = TenFramesWith("1 2 0 12.5 // A\n3.0 4.0 -1 15 // B\n5 6 0 12,5 // C\n7,8,0 // D\n");
    const Warnings warnings;
    EXPECT_THAT(DescribeSkmClips(TestImporter(files).Load(kSkmPath)), ElementsAre("A 1-2@12.5", "B 3-4@15", "C 5-6@24"));
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("line 3: \"12,5\" is not"), HasSubstr("line 4 is left out"),
                                         HasSubstr("3 frames are in none of the rows")));
}

TEST(utSKMClips, readsAConfigAsWindowsSavesIt) {
    Files files = TenFramesWith("");
    files[kConfigPath] = { 0xFF, 0xFE };
    for (const char c : std::string("1 2 // caf\xE9\r\n3\t4")) {
        files[kConfigPath].insert(files[kConfigPath].end(), { static_cast<uint8_t>(c), 0 });
    }
    EXPECT_THAT(ClipNames(TestImporter(files).Load(kSkmPath)), ElementsAre("caf\xC3\xA9", "anim_1"));
}

TEST(utSKMClips, obeysTheProperties) {
    Files files = TenFramesWith("1 2 // A\n");
    TestImporter importer(files);
    importer.SetPropertyFloat(AI_CONFIG_IMPORT_SKM_FRAME_RATE, 10);
    importer.SetPropertyString(AI_CONFIG_IMPORT_SKM_CUT, "strip");
    EXPECT_THAT(DescribeSkmClips(importer.Load(kSkmPath)), ElementsAre("all 0-9@10"));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SKM_CUT, "names");
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "*.2; STAND");
    EXPECT_THAT(ClipNames(importer.Load(kSkmPath)), ElementsAre("idle.2", "stand"));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SKM_CUT, "dice");
    EXPECT_THAT(importer.ErrorOf(kSkmPath), HasSubstr("must be auto, names or strip"));
}

TEST(utSKMClips, movesTheSkinAndKeepsQuaternionsOnOneSide) {
    Files files = TenFramesWith("2 5 // A\n");
    TestImporter importer(files);
    const aiScene &scene = importer.Load(kSkmPath);
    EXPECT_TRUE(IsNear(PosedTriangles(scene, { scene.mAnimations[0], 1.5 })[0][0], { 0, 0, 4.5F }));
    const aiNodeAnim &arm = *scene.mAnimations[0]->mChannels[1];
    ASSERT_EQ(arm.mNumRotationKeys, 4U);
    EXPECT_NEAR(arm.mRotationKeys[1].mValue.w, 0.70710678, 1e-6);
}

TEST(utSKMClips, makesNodesOfTagMasks) {
    Files files = TenFramesWith("tagmask \"ARM\" \"tag_gun\" 2 0 0.5 0 90 0\ntagmask nobody tag_lost 0,5");
    const Warnings warnings;
    TestImporter importer(files);
    const aiMatrix4x4 tag = WorldOf(NodeNamed(importer.Load(kSkmPath), "tag_gun"));
    EXPECT_TRUE(IsNear(tag * aiVector3D(), { 3, 2.5F, 0 }));
    EXPECT_TRUE(IsNear(tag * aiVector3D(1, 0, 0), { 3, 2.5F, -1 }));
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("no bone \"nobody\""), HasSubstr("\"0,5\" is not a usable number")));
}

TEST(utSKMClips, listsWhatCanBeChosen) {
    Files files = TenFramesWith("1 2 // A\n1 3 0 30 // A\n");
    files["models/thing/x_2.skm"] = MakeSkm();
    files["models/thing/red.skin"] = {};
    const ScratchFolder folder(files);
    TestImporter importer;
    Game::ImportContext context(folder.Path(kSkmPath), *importer.GetIOHandler(), importer);
    std::vector<std::string> found;
    for (const Game::Choice &choice : SKMImporter().ListChoices(context)) {
        found.push_back(Game::Concat(choice.kind, " ", choice.value, ": ", choice.detail));
    }
    EXPECT_THAT(found, ElementsAre("lod 0: x.skm", "lod 2: x_2.skm", "skin red: red.skin", "clip A: 2 frames at 24 a second",
                               "clip A.2: 3 frames at 30 a second"));
    EXPECT_FALSE(SKMImporter().IsCompanion(context));
    Game::ImportContext poses(folder.Path(kSkpPath), *importer.GetIOHandler(), importer);
    EXPECT_TRUE(SKMImporter().IsCompanion(poses));
}

} // namespace Assimp::GameTest
