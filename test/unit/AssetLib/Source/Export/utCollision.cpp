#include "AssetLib/Source/Export/SourceExportTest.h"

#include "Support/Figure.h"

#include <cstring>

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

class utCollision : public SourceExportTest {
protected:
    static constexpr const char *kPhy = "game/models/out.phy";

    /// The figure, with a copy of its body for collisions: a tube for each of ten bones.
    static std::unique_ptr<aiScene> MakeRagdoll() {
        FigureShape shape;
        shape.height = 72;
        std::unique_ptr<aiScene> scene = MakeFigure(shape);
        auto *node = new aiNode("ucx_body.001");
        node->mMeshes = new unsigned[node->mNumMeshes = 1]{ 0 };
        scene->mRootNode->addChildren(1, &node);
        return scene;
    }

    /// Writes the ragdoll, and loads it for an export to "mod/out.mdl" with itself as the template.
    const aiScene &StartFromRagdoll(bool withMeshes) {
        RoundTrip(*MakeRagdoll());
        exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, kTarget);
        reader.SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_COLLISION, withMeshes);
        return reader.Load(kTarget);
    }

    std::string TextOf(const std::string &path) const { return { files.at(path).begin(), files.at(path).end() }; }

    static void SetText(const aiScene &scene, const char *node, const char *key, const char *text) {
        aiMetadata &metadata = *NodeNamed(scene, node).mMetaData;
        if (!metadata.Set(key, aiString(text))) {
            metadata.Add(key, aiString(text));
        }
    }
};

TEST_F(utCollision, MeshesAreNotDrawnAndComeBackOnTheirBones) {
    EXPECT_EQ(PosedTriangles(RoundTrip(*MakeRagdoll())).size(), 11U * 4 * 6 * 2);
    EXPECT_EQ(Written(".phy").Int(8), 10);
    reader.SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_COLLISION, true);
    const aiMesh &shin = MeshNamed(reader.Load(kTarget), "UCX_shin_l_00");
    EXPECT_THAT(WeightsOf(shin, 0), ElementsAre(std::pair<const std::string, float>("shin_l", 1)));
    // The figure's left shin runs from 19.2 inches down to the ground, 5 inches to the side.
    for (unsigned v = 0; v < shin.mNumVertices; ++v) {
        EXPECT_TRUE(std::abs(shin.mVertices[v].y - 5) < 3.5 && shin.mVertices[v].z < 19.5 && shin.mVertices[v].z > -0.5);
    }
}

TEST_F(utCollision, SettingsComeFromTheMeshes) {
    const aiScene &scene = StartFromRagdoll(true);
    SetText(scene, "UCX_shin_l_00", AI_METADATA_SOURCE_SOLID_JOINT, "0 0 0 -5 120 0.5 0 0 0");
    SetText(scene, "UCX_shin_l_00", AI_METADATA_SOURCE_SOLID_SURFACE, "metal");
    NodeNamed(scene, "UCX_shin_l_00").mMetaData->Set(AI_METADATA_SOURCE_SOLID_MASS, 7.25F);
    SetText(scene, "UCX_pelvis_00", AI_METADATA_SOURCE_SOLID_CENTRE, "0.5 0.5 0.125");
    exporter.Save(scene, "mdl", "mod/out.mdl");
    EXPECT_THAT(TextOf("mod/out.phy"), HasSubstr("\"parent\" \"thigh_l\"\n\"mass\" \"7.250000\"\n\"surfaceprop\" \"metal\""));
    EXPECT_THAT(TextOf("mod/out.phy"), HasSubstr("\"ymin\" \"-5.000000\"\n\"ymax\" \"120.000000\"\n\"yfriction\" \"0.500000\""));
    SetText(scene, "UCX_shin_l_00", AI_METADATA_SOURCE_SOLID_JOINT, "1 2 3");
    EXPECT_THAT(exporter.ErrorOf(scene, "mdl", "mod/out.mdl"), HasSubstr("must be 9 numbers, not \"1 2 3\""));
    aiString centre;
    NodeNamed(reader.Load("mod/out.mdl"), "UCX_pelvis_00").mMetaData->Get(AI_METADATA_SOURCE_SOLID_CENTRE, centre);
    EXPECT_STREQ(centre.C_Str(), "0.5 0.5 0.125");
}

TEST_F(utCollision, SolidOfADeletedBoneGoesAndItsChildJoinsTheOneAbove) {
    const aiScene &scene = StartFromRagdoll(false);
    std::string text = TextOf(kPhy);
    text.insert(text.size() - 1, "collisionrules {\n\"collisionpair\" \"2,9\"\n\"collisionpair\" \"3,9\"\n}\nnew { a { b c } }\n");
    files[kPhy] = ToBytes(text);
    // The left arm's bone goes: the spine gets its vertices and the forearm.
    auto &arm = const_cast<aiNode &>(NodeNamed(scene, "arm_l"));
    arm.mName = "forearm_l";
    arm.mTransformation *= arm.mChildren[0]->mTransformation;
    delete arm.mChildren[--arm.mNumChildren];
    const aiMesh &body = *scene.mMeshes[0];
    const auto boneNamed = [&](const char *name) {
        return *std::find_if(body.mBones, body.mBones + body.mNumBones, [&](const aiBone *bone) { return bone->mName == aiString(name); });
    };
    aiBone *const ofArm = boneNamed("arm_l");
    ofArm->mOffsetMatrix = boneNamed("spine")->mOffsetMatrix;
    ofArm->mName = "spine";
    const Warnings warnings;
    exporter.Save(scene, "mdl", "mod/out.mdl");
    EXPECT_THAT(warnings.Text(), HasSubstr("loses its solid \"arm_l\""));
    EXPECT_EQ(RawRecord{ &files.at("mod/out.phy") }.Int(8), 9);
    text = TextOf("mod/out.phy");
    EXPECT_THAT(text, HasSubstr("\"index\" \"2\"\n\"name\" \"forearm_l\"\n\"parent\" \"spine\""));
    EXPECT_THAT(text, HasSubstr("\"parent\" \"1\"\n\"child\" \"2\""));
    EXPECT_THAT(text, HasSubstr("collisionrules {\n\"collisionpair\" \"2,8\"\n}\nnew { a { b c } }\n"));
}

TEST_F(utCollision, RootSolidThatTheTextLacksHasNoBoneToBeNamedAfter) {
    const aiScene &scene = StartFromRagdoll(false);
    std::string text = TextOf(kPhy);
    files[kPhy] = ToBytes(text.replace(text.find("solid {"), 5, "other"));
    exporter.properties.SetPropertyFloat(AI_CONFIG_EXPORT_SOURCE_MASS, 50);
    exporter.Save(scene, "mdl", "mod/out.mdl");
    EXPECT_THAT(TextOf("mod/out.phy"), HasSubstr("\"rootname\" \"\""));
}

TEST_F(utCollision, DamagedFileCostsOnlyTheCollisionModel) {
    StartFromRagdoll(true);
    const Bytes sound = files.at(kPhy);
    const auto tree = static_cast<size_t>(48 + Written(".phy").Int(80));
    const std::vector<std::tuple<size_t, int32_t, const char *>> faults{ { 0, 20, "no collision model of a known kind" },
        { 8, 0, "solids, not 0" }, { 16, 1 << 30, "bytes of a solid" }, { 24, 0x10100, "of type 1" }, { 80, 0, "out of order" },
        { tree, -28, "" }, { tree + 4, 1 << 20, "convex piece" }, { 96, 1 << 20, "point" }, { 108, 0, "no triangles" },
        { 48, 0x7FC00000, "finite" }, { sound.size() - 4, 0, "has no end" } };
    for (const auto &[at, value, cause] : faults) {
        std::memcpy(&(files[kPhy] = sound)[at], &value, sizeof value);
        const Warnings warnings;
        EXPECT_EQ(reader.Load(kTarget).mNumMeshes, 2U) << at;
        EXPECT_THAT(warnings.Text(), testing::AllOf(HasSubstr("out.phy: "), HasSubstr(cause), HasSubstr("collision-model-unreadable")));
    }
}

TEST_F(utCollision, OneTooLargeToBeReadIsNotWritten) {
    exporter.properties.SetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 1e11F);
    EXPECT_THAT(exporter.ErrorOf(*MakeRagdoll(), "mdl", kTarget), HasSubstr("further than a million kilometres"));
}

TEST_F(utCollision, BadPropertiesAreRefused) {
    const auto scene = MakeRagdoll();
    for (const auto &[name, value] : { std::pair(AI_CONFIG_EXPORT_SOURCE_COLLISION, "box"), { AI_CONFIG_EXPORT_SOURCE_SURFACE, "a\"b" },
                 { AI_CONFIG_EXPORT_SOURCE_PROP_DATA, "a\nb" }, { AI_CONFIG_EXPORT_SOURCE_ACTIVITIES, "ACT_WALK" } }) {
        TestExporter own(files);
        own.properties.SetPropertyString(name, value);
        EXPECT_THAT(own.ErrorOf(*scene, "mdl", kTarget), HasSubstr(name));
    }
    exporter.properties.SetPropertyFloat(AI_CONFIG_EXPORT_SOURCE_MASS, 0);
    EXPECT_THAT(exporter.ErrorOf(*scene, "mdl", kTarget), HasSubstr("kilograms, not 0"));
}

TEST_F(utCollision, NoneWritesNoFileAndTellsOfAnOldOne) {
    const aiScene &scene = StartFromRagdoll(true);
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_SOURCE_COLLISION, "none");
    exporter.Save(scene, "mdl", "mod/out.mdl");
    EXPECT_EQ(files.count("mod/out.phy"), 0U);
    const Warnings warnings;
    exporter.Save(scene, "mdl", kTarget);
    EXPECT_THAT(warnings.Text(), HasSubstr("[loss: collision-model-stale]"));
}

TEST_F(utCollision, PropDataJoinsTheKeyValuesThatThereAre) {
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_SOURCE_PROP_DATA, "New");
    for (const auto &[old, expected] : { std::pair<std::string, std::string>("mdlkeyvalue { a { base b } }",
                                                 "mdlkeyvalue {\nprop_data { \"base\" \"New\" } a { base b } }"),
                 { "mdlkeyvalue { prop_data { health 5 } a { base b } }",
                         "mdlkeyvalue { prop_data { \"base\" \"New\" health 5 } a { base b } }" },
                 { "mdlkeyvalue { prop_data // a\n{ base Old } }", "mdlkeyvalue { prop_data // a\n{ base New } }" },
                 { "mdlkeyvalue { a { } Prop_Data { \"base\" \"Old\" } }", "mdlkeyvalue { a { } Prop_Data { \"base\" \"New\" } }" } }) {
        model.mdl.Text(0, 312, old);
        model.mdl.Put(316, static_cast<int>(old.size()));
        RoundTrip(Load(), false);
        EXPECT_EQ(Written().Text(312), expected);
    }
}

TEST_F(utCollision, ClipsGetLoopsAndActivities) {
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_SOURCE_LOOPS, "wal*;run");
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_SOURCE_ACTIVITIES, "WALK = ACT_WALK");
    const Warnings warnings;
    const aiScene &scene = StartFromRagdoll(false);
    EXPECT_THAT(warnings.Text(), HasSubstr("no clip matches \"run\""));
    const auto describe = [](const RawRecord &mdl, size_t i) {
        const RawRecord sequence = mdl.Table(188, 212).at(i);
        return std::tuple(mdl.Table(180, 100).at(i).Int(12), sequence.Int(12), sequence.Text(8), sequence.Int(20));
    };
    EXPECT_THAT(describe(Written(), 0), testing::FieldsAre(1, 1, "ACT_WALK", 1));
    EXPECT_THAT(describe(Written(), 1), testing::FieldsAre(0, 0, "", 0));
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_SOURCE_LOOPS, "wave");
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_SOURCE_ACTIVITIES, "wave=ACT_WAVE");
    exporter.Save(scene, "mdl", "mod/out.mdl");
    EXPECT_THAT(describe({ &files.at("mod/out.mdl") }, 0), testing::FieldsAre(1, 1, "ACT_WALK", 1));
    EXPECT_THAT(describe({ &files.at("mod/out.mdl") }, 1), testing::FieldsAre(1, 1, "ACT_WAVE", 1));
}

} // namespace Assimp::GameTest
