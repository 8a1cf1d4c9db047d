#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/Source/Export/SourceExportTest.h"

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

/// The hand-made model with all that only the game needs.
class utSourceRestore : public SourceExportTest {
protected:
    utSourceRestore() {
        AddClipsAndSequences();
        AddFace();
        RawFile &mdl = model.mdl;
        const size_t hitbox = mdl.Table(mdl.Table(0, 172, 1, 12), 4, 1, 68), attachment = mdl.Table(0, 240, 1, 92), arm = model.bones + 216;
        mdl.Put(hitbox, 1, 7, -1.F, -2.F, -3.F, 1.F, 2.F, 3.F);
        mdl.Put(attachment + 4, 0x10000, 1, 1.F, 0.F, 0.F, 5.F, 0.F, 1.F, 0.F, 0.F, 0.F, 0.F, 1.F, 0.F);
        mdl.Text(attachment, 0, "Arm");
        mdl.Put(mdl.Table(mdl.Table(0, 284, 1, 16), 8, 1, 28), 1, 0.5F);
        mdl.Text(mdl.Table(0, 300, 1, 20), 0, "aim");
        mdl.Put(arm + 160, 0x40004, 5);
        mdl.Put(mdl.Block(arm, 168, 140), 1, 12.F);
        mdl.Text(arm, 176, "flesh");
        mdl.Text(0, 312, "prop_data{}");
        mdl.Put(316, 11);
        model.vtx.Text(model.vtx.Table(model.replacements + 8, 0, 1, 6), 2, "plywood");
    }

    void AddClipsAndSequences() {
        RawFile &mdl = model.mdl;
        const std::vector<size_t> animations = model.AddAnimations({ "a_left", "a_right", "@nod" }, 2);
        model.StartData(animations[0]);
        mdl.Append(0_b, 0x02_b, 0_h, 32768_h, 32768_h, 27969_h);
        mdl.Put(mdl.Table(animations[0], 20, 1, 44), 1, 64);
        mdl.Put(animations[2] + 12, 5);
        model.StartData(animations[2]);
        mdl.Append(0_b, 0x1C_b, 0_h, 12_h, 0_h, 0_h, 6_h, 0_h, 0_h, 2_b, 2_b, 0_h, 50_h);
        const size_t aim = mdl.Table(0, 188, 2, 212), nod = aim + 212;
        mdl.Text(aim, 4, "aim");
        mdl.Text(aim, 8, "ACT_IDLE");
        mdl.Put(aim + 68, 2, 1);
        mdl.Put(mdl.Block(aim, 60, 4), 0_h, 1_h);
        mdl.Text(mdl.Table(aim, 24, 1, 80), 76, "AE_STEP");
        mdl.Put(mdl.Table(aim, 148, 1, 24), 1_h);
        mdl.Text(nod, 4, "nod");
        mdl.Put(nod + 12, 5);
        mdl.Put(nod + 68, 1, 1);
        mdl.Put(mdl.Block(nod, 60, 2), 2_h);
        mdl.Put(mdl.Block(nod, 156, 8), 1.F, 0.25F);
    }

    void AddFace() {
        RawFile &mdl = model.mdl;
        const size_t names = mdl.Table(0, 260, 2, 4), flex = mdl.Table(model.bodyMesh, 16, 1, 60);
        mdl.Text(names, 0, "unused");
        mdl.Text(names + 4, 0, "lid");
        mdl.Put(flex, 1, -11.F, -10.F, 0.F, 0.5F);
        mdl.Put(mdl.Table(flex, 20, 1, 16), 3_h, 0_h, 0x3C00_h);
        mdl.Text(mdl.Table(0, 268, 1, 20), 4, "blink");
        const size_t rule = mdl.Table(0, 276, 1, 12);
        mdl.Put(rule, 1);
        mdl.Put(mdl.Table(rule, 4, 3, 8), 2, 0, 1, 0.5F, 6, 0);
        mdl.Put(mdl.Table(model.bodyModel, 100, 1, 172) + 4, 1, 0.75F);
        mdl.Put(model.bodyMesh + 24, 1);
    }

    /// As an editor gives it back.
    std::unique_ptr<aiScene> LoadWithoutMetadata() {
        Load();
        std::unique_ptr<aiScene> scene(importer.GetOrphanedScene());
        Strip(*scene->mRootNode);
        return scene;
    }

    static void Strip(aiNode &node) {
        delete std::exchange(node.mMetaData, nullptr);
        std::for_each_n(node.mChildren, node.mNumChildren, [](aiNode *child) { Strip(*child); });
    }

    void ExpectSkeletonTables() const {
        const RawRecord mdl = Written(), arm = mdl.Table(156, 216).at(1), hitbox = mdl.Follow(176).Follow(8), attachment = mdl.Follow(244);
        EXPECT_THAT(mdl.Names(156, 216), ElementsAre("base", "arm"));
        EXPECT_TRUE(IsNear(arm.Vector(32), { 2, 0, 0 }));
        EXPECT_TRUE(arm.Int(164) == 5 && arm.Follow(168).Float(4) == 12 && arm.Text(176) == "flesh" && (arm.Int(160) & 0x40004) == 0x40004);
        EXPECT_TRUE(hitbox.Int(0) == 1 && hitbox.Int(4) == 7 && hitbox.Vector(20) == aiVector3D(1, 2, 3));
        EXPECT_TRUE(attachment.Text(0) == "Arm" && attachment.Int(4) == 0x10000 && attachment.Int(8) == 1);
        EXPECT_NEAR(attachment.Float(24), 5, 1e-5);
        EXPECT_EQ(mdl.Follow(288).Follow(12).Float(4), 0.5F);
        EXPECT_TRUE(mdl.Text(308) == "metal" && mdl.Text(312) == "prop_data{}" && mdl.Int(316) == 11);
    }

    void ExpectSequences() const {
        const RawRecord mdl = Written(), aim = mdl.Follow(192), nod = aim.Plus(212);
        EXPECT_THAT(mdl.Names(180, 100, 4), ElementsAre("a_left", "a_right", "@nod"));
        EXPECT_THAT(mdl.Names(188, 212, 4), ElementsAre("aim", "nod"));
        EXPECT_THAT(mdl.Names(300, 20), ElementsAre("aim"));
        EXPECT_THAT(aim.Names(24, 80, 76), ElementsAre("AE_STEP"));
        EXPECT_TRUE(aim.Text(8) == "ACT_IDLE" && aim.Follow(60).Short(2) == 1 && aim.Follow(152).Short(0) == 1);
        EXPECT_TRUE(nod.Int(12) == 5 && nod.Follow(156).Float(4) == 0.25F && mdl.Follow(184).Int(200 + 12) == 5);
        EXPECT_EQ(mdl.Follow(184).Follow(24).Int(4), 64);
    }

    void ExpectFaceAndSkins() const {
        const RawRecord mdl = Written(), body = mdl.Follow(236).Follow(12), flex = body.Follow(76).Follow(20);
        EXPECT_THAT(mdl.Names(268, 20, 4), ElementsAre("blink"));
        EXPECT_TRUE(mdl.Follow(280).Int(4) == 3 && flex.Int(0) == 1 && flex.Float(4) == -11);
        EXPECT_TRUE(body.Follow(104).Float(8) == 0.75F && body.Follow(76).Int(24) == 1);
        EXPECT_THAT(mdl.Names(204, 64), ElementsAre("wood", "felt", "steel"));
        EXPECT_TRUE(mdl.Int(224) == 2 && mdl.Follow(228).Short(4) == 2);
        EXPECT_THAT(mdl.Names(232, 16), ElementsAre("body", "hat"));
    }
};

TEST_F(utSourceRestore, MetadataBringsTheTablesBack) {
    const Warnings warnings;
    const aiScene &scene = Load();
    const aiScene &back = RoundTrip(scene, false);
    ExpectSkeletonTables();
    ExpectSequences();
    ExpectFaceAndSkins();
    EXPECT_EQ(Written(".vvd").Vector(64 + 3 * 48 + 16), aiVector3D(3, 9, 0));
    EXPECT_EQ(Written(".vvd").Float(64 + 4 * 48 + 16 + 12), -1);
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(back, {}, "lid"), PosedTriangles(scene, {}, "lid"), 1e-4));
    for (const char *clip : { "a_left", "a_right", "nod" }) {
        EXPECT_TRUE(AreSameTriangles(PosedTriangles(back, { &ClipNamed(back, clip), 1 }),
                PosedTriangles(scene, { &ClipNamed(scene, clip), 1 }), 5e-3));
    }
    EXPECT_THAT(warnings.Text(), HasSubstr("1 of the body models are not in the scene"));
    EXPECT_THAT(warnings.Text(), HasSubstr("1 of the model's 2 levels of detail"));
}

TEST_F(utSourceRestore, TemplateBringsThemBackWithTheOtherBodyModels) {
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_SKIN, 1);
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, kPath);
    reader.SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "*");
    EXPECT_THAT(MeshNames(RoundTrip(*LoadWithoutMetadata(), false)), ElementsAre("wood@body=0", "felt@hat=1"));
    ExpectSkeletonTables();
    ExpectSequences();
    ExpectFaceAndSkins();
    EXPECT_EQ(Written(".vvd").Vector(64 + 6 * 48 + 16), aiVector3D(6, 36, 0));
}

TEST_F(utSourceRestore, LodsKeepTheirSwitchPointsAndMaterials) {
    for (TestImporter *each : { &importer, &reader }) {
        each->SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_ALL_LODS, true);
        each->SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "*");
    }
    const aiScene &scene = Load();
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(RoundTrip(scene, false)), PosedTriangles(scene), 1e-4));
    EXPECT_TRUE(Written(".vvd").Int(16) == 7 && Written(".vvd").Int(20) == 6 && Written(".vvd").Int(48) == 3);
    EXPECT_EQ(Written(".dx90.vtx").Follow(32).Follow(4).Follow(4).Float(20), 40.5F);
    EXPECT_THAT(Written(".dx90.vtx").Follow(24).Plus(8).Names(0, 6, 2), ElementsAre("plywood"));
    EXPECT_THAT(
            MeshNames(RoundTrip(*LoadWithoutMetadata(), false)), testing::IsSupersetOf({ "wood@body=0", "felt@hat=1", "felt@hat=1_lod1" }));
}

TEST_F(utSourceRestore, WhatHungOnAMissingBoneOrClipGoesWithAWarning) {
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "a_left");
    const aiScene &scene = Load();
    const_cast<aiNode &>(NodeNamed(scene, "arm")).mName = scene.mMeshes[0]->mBones[1]->mName =
            scene.mAnimations[0]->mChannels[1]->mNodeName = "limb";
    const Warnings warnings;
    RoundTrip(scene, false);
    EXPECT_THAT(Written().Names(188, 212, 4), ElementsAre("a_left"));
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("2 of the sequences"), HasSubstr("1 of the hitboxes"),
                                         HasSubstr("IK chains are left out")));
}

TEST_F(utSourceRestore, DriversAreKeptAndOtherProceduresAreNot) {
    const size_t arm = model.bones + 216;
    model.mdl.Put(arm + 164, 2);
    model.mdl.Put(model.mdl.Table(model.mdl.Block(arm, 168, 12), 4, 1, 48), 2.5F);
    model.mdl.Put(model.bones + 164, 3);
    const Warnings warnings;
    RoundTrip(Load(), false);
    EXPECT_EQ(Written().Follow(160).Plus(216).Follow(168).Follow(8).Float(0), 2.5F);
    EXPECT_THAT(warnings.Text(), HasSubstr("procedural bone \"base\" becomes a plain one"));
}

TEST_F(utSourceRestore, ScaleReachesTheHitboxes) {
    exporter.properties.SetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 2);
    RoundTrip(Load(), false);
    EXPECT_EQ(Written().Follow(176).Follow(8).Vector(20), aiVector3D(2, 4, 6));
}

TEST_F(utSourceRestore, TheCollisionModelGetsTheNewChecksumAndLostTablesAWarning) {
    const aiScene &scene = Load();
    const std::string stem(Game::WithoutExtension(kPath));
    files[stem + ".phy"] = { 16, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 9, 9, 9, 9, 42 };
    files[kPath][248] = 3;
    files[kPath][Game::Load<uint32_t>(&files[kPath][192]) + 188] = 2;
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, kPath);
    const Warnings warnings;
    RoundTrip(scene, false);
    EXPECT_EQ(Written(".phy").Int(12), Written().Int(8));
    EXPECT_EQ(Written(".phy").Int(8), 1);
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("keeps this collision model"), HasSubstr("3 transition nodes")));
    EXPECT_THAT(warnings.Text(), HasSubstr("1 lists of activity modifiers"));
}

TEST_F(utSourceRestore, IncludedClipsAreWrittenOnlyIfEditedOrWithoutTemplate) {
    HandMadeModel lender;
    lender.AddAnimations({ "@run", "@jump" }, 3);
    files["game/models/lender.mdl"] = lender.mdl.bytes;
    model.AddIncludes({ "models/lender.mdl" });
    const aiScene &scene = Load();
    RoundTrip(scene, false);
    EXPECT_EQ(Written().Int(180), 5);
    EXPECT_THAT(Written().Names(188, 212, 4), ElementsAre("aim", "nod"));
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, kPath);
    ChannelOf(scene, "jump", "arm").mPositionKeys[0].mValue.x = 9;
    EXPECT_THAT(ClipNames(RoundTrip(scene, false)), ElementsAre("a_left", "a_right", "nod", "jump", "run"));
    EXPECT_THAT(Written().Names(180, 100, 4), ElementsAre("a_left", "a_right", "@nod", "@jump"));
}

TEST_F(utSourceRestore, DamagedGameDataIsLeftOutWithAWarning) {
    for (const char *damaged : { "zz", "07", "0100" }) {
        const aiScene &scene = Load();
        NodeNamed(scene, "thing").mMetaData->Set(AI_METADATA_SOURCE_GAME_DATA, aiString(damaged));
        const Warnings warnings;
        RoundTrip(scene);
        EXPECT_THAT(warnings.Text(), HasSubstr("made anew"));
        EXPECT_THAT(Written().Names(188, 212, 4), ElementsAre("a_left", "a_right", "nod"));
    }
}

TEST_F(utSourceRestore, SceneWithoutMeshesGivesOnlyAnMdl) {
    model.mdl.Put(232, 0);
    exporter.Save(Load(), "mdl", kTarget);
    CheckMdlRules(*Written().bytes);
    ExpectSequences();
    EXPECT_EQ(files.count("game/models/out.vvd"), 0U);
}

} // namespace Assimp::GameTest
