
#include "AssetLib/Source/Export/FullModelTest.h"

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

class utSourceRestore : public FullModelTest {
protected:
    void ExpectSkeletonTables() const {
        const RawRecord mdl = Written(), arm = mdl.Table(156, 216).at(1), hitbox = mdl.Follow(176).Follow(8), attachment = mdl.Follow(244);
        EXPECT_THAT(mdl.Names(156, 216), ElementsAre("base", "arm"));
        EXPECT_TRUE(IsNear(arm.Vector(32), { 2, 0, 0 }));
        EXPECT_TRUE(
                arm.Int(164) == 5 && arm.Follow(168).Float(4) == 12 && arm.Text(176) == "flesh" && (arm.Int(160) & 0x40004) == 0x40004);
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
    exporter.Save(*LoadWithoutMetadata(), "mdl", kTarget);
    EXPECT_THAT(MeshNames(reader.Load(kTarget)), ElementsAre("wood@body=0", "felt@hat=1"));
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
    EXPECT_THAT(MeshNames(RoundTrip(*LoadWithoutMetadata(), false)),
            testing::IsSupersetOf({ "wood@body=0", "felt@hat=1", "felt@hat=1_lod1" }));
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

TEST_F(utSourceRestore, WhatOnlyATemplateKeepsIsALoss) {
    model.mdl.Put(248, 3);
    model.mdl.Put(RawRecord{ &model.mdl.bytes }.Follow(192).start + 188, 2);
    model.mdl.Table(0, 384, 4, 20);
    files["game/models/thing.phy"] = Bytes(16);
    const aiScene &scene = Load();
    const Warnings warnings;
    RoundTrip(scene, false);
    EXPECT_THAT(warnings.Text(), HasSubstr("transition nodes (3), lists of activity modifiers (1), sliders for flex controllers (4)"));
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("[loss: tables-need-template]"), HasSubstr("[loss: collision-model-dropped]")));
}

TEST_F(utSourceRestore, HullAndSequencesDoNotGrowByThemselves) {
    model.mdl.Put(104, -1.F, -1.F, -1.F, 1.F, 1.F, 1.F);
    // No sequence plays "a_right" now.
    model.mdl.Put(RawRecord{ &model.mdl.bytes }.Follow(192).start + 68, 1);
    exporter.Save(Load(), "mdl", kTarget);
    EXPECT_TRUE(Written().Vector(104) == aiVector3D(-1) && Written().Vector(116) == aiVector3D(1));
    EXPECT_THAT(Written().Names(188, 212, 4), ElementsAre("aim", "nod"));
}

TEST_F(utSourceRestore, NamesKeepTheirCodePage) {
    model.mdl.Text(model.bones + 216, 0, "\xE4rm");
    model.mdl.Text(0, 308, "m\xE9tal");
    const aiScene &scene = Load();
    EXPECT_EQ(NodeNamed(scene, "\xC3\xA4rm").mParent->mName, aiString("base"));
    exporter.Save(scene, "mdl", kTarget);
    EXPECT_THAT(Written().Names(156, 216), ElementsAre("base", "\xE4rm"));
    EXPECT_EQ(Written().Text(308), "m\xE9tal");
}

TEST_F(utSourceRestore, HitboxNamesCountFromTheRecordOrFromTheFile) {
    const size_t hitbox = RawRecord{ &model.mdl.bytes }.Follow(176).Follow(8).start;
    const auto name = static_cast<int>(model.mdl.Append('\0', 'h', 'e', 'a', 'd', '\0') + 1);
    model.mdl.Put(4, 44);
    for (const auto &[offset, expected] : { std::pair(name, "head"), { name - static_cast<int>(hitbox), "head" }, { 1 << 20, "" } }) {
        model.mdl.Put(hitbox + 32, offset);
        const Warnings warnings;
        RoundTrip(Load(), false);
        EXPECT_EQ(Written().Follow(176).Follow(8).Text(32), expected);
        ExpectSequences();
        EXPECT_THAT(warnings.Text(), testing::Not(HasSubstr("unreadable")));
    }
}

TEST_F(utSourceRestore, OneUnreadableTableCostsOnlyItself) {
    model.mdl.Put(292, 5, 1 << 20);
    const Warnings warnings;
    RoundTrip(Load(), false);
    ExpectSkeletonTables();
    ExpectSequences();
    EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("the mouths"), HasSubstr("[loss: mdl-table-unreadable]")));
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
    exporter.Save(scene, "mdl", kTarget);
    EXPECT_THAT(ClipNames(reader.Load(kTarget)), ElementsAre("a_left", "a_right", "nod", "jump", "run"));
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
