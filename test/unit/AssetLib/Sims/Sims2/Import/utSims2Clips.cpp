#include "AssetLib/Sims/GMDCImporter.h"
#include "AssetLib/Sims/Sims2/Format/Anim.h"
#include "AssetLib/Sims/Sims2/Sims2Samples.h"

namespace Assimp::GameTest::TS2 {

class utSims2Clips : public Sims2Test {
protected:
    /// A leg of two bones of 0.5, which points along +Y from (0, 0, 1).
    utSims2Clips() {
        nodes = { { "top", -1, {}, 0 }, { "thigh", 0, { 0, 0, 1 } }, { "calf", 1, { 0, 0.5, 0 } }, { "foot", 2, { 0, 0.5, 0 } },
            { "toe", 3, { 0, 0.25, 0 } }, { "goal", 0 }, { "pole", 0, { 0, 5, 0.5 } } };
        anim.targets = { { "Top", 1, {} } };
    }

    const aiScene &LoadClip(const Gmdc &gmdc = OneTriangle()) {
        Put("x.cres", MakeCres("x_cres", nodes));
        Put("x.anim", anim.Make());
        return Load(gmdc);
    }

    void AddChannel(const char *name, uint32_t attribute, std::vector<Anim::Curve> curves) {
        anim.targets[0].channels.push_back({ name, attribute, std::move(curves) });
    }

    void AddWalk() {
        AddChannel("goal", 1, { Metres({ 0, 0, 0.25, 0 }), Metres({ 0, 0, 0.125, 0 }), Metres({ 0, 0.5, 0.375, -5 }) });
        AddChannel("goal", 0, { Degrees({ 0 }), Degrees({ 0 }), Degrees({ -90 }) });
        anim.chains = { { "thigh", "foot", "pole", "goal" } };
    }

    /// An arm of four bones of 0.25, which points along +X from (0, 0, 1). Its goal has channels but no node.
    void AddReach() {
        nodes = { { "top", -1, {}, 0 }, { "upperarm", 0, { 0, 0, 1 } }, { "bicep", 1, { 0, 0.25, 0 } },
            { "forearm", 2, { 0, 0.25, 0 } }, { "wrist", 3, { 0, 0.25, 0 } }, { "hand", 4, { 0, 0.25, 0 } },
            { "finger", 5, { 0, 0.125, 0 } }, { "pole", 0, { 0, -5, 1 } } };
        nodes[1].rotation = { -0.5, -0.5, -0.5, 0.5 };
        AddChannel("control", 1, { Metres({ 0.5 }), Metres({ 0 }), Metres({ 1 }) });
        AddChannel("control", 0, { Degrees({ 0 }), Degrees({ 90 }), Degrees({ 0 }) });
        AddChannel("controlrot", 0, { Degrees({ -90 }), Degrees({ 0 }), Degrees({ 0 }) });
        anim.chains = { { "upperarm", "hand", "pole", "control", "", 0, "controlrot" } };
    }

    static aiVector3D At(const aiScene &scene, const char *node,
            double frame) { return PlaceOf(scene, node, { scene.mAnimations[0], frame }); }

    static std::vector<float> Sample(const Anim::Curve &given) {
        Game::ByteWriter out;
        std::for_each(given.words.begin(), given.words.end(), [&](int word) { out.I16(word); });
        Game::ByteReader reader(out.View(), "x");
        Sims2::ChannelCurve curve{ given.keys, given.flags, {} };
        Sims2::ReadKeys(reader, curve);
        EXPECT_EQ(reader.Remaining(), 0U);
        return Sims2::SampleCurve(curve, 5);
    }

    std::vector<Node> nodes;
    Anim anim;
};

TEST_F(utSims2Clips, decodesEachKindOfKey) {
    constexpr int kSlopeOfOne = 31 << 10 | 1, kSlopeOfMinusHalf = 0x8000 | 29 << 10 | 2;
    const auto near = [](const std::vector<float> &values) { return testing::Pointwise(FloatNear(1e-4F), values); };
    EXPECT_THAT(Sample({ 0, 0, {} }), ElementsAre(0));
    EXPECT_THAT(Sample({ 1 << 2, 2, { 512, -2048 } }), ElementsAre(0.5, -2, -2, -2, -2));
    EXPECT_THAT(Sample({ 4 << 2, 1, { 0, 0x3FC0 } }), ElementsAre(1.5));
    EXPECT_THAT(Sample({ 1 | 3 << 2 | 0x20, 1, { 0x8000, -1, 0 } }), ElementsAre(-1.F / 8192));
    // A straight line, held before and after its keys.
    EXPECT_THAT(Sample({ 1, 2, { 20, 64 * 20, kSlopeOfOne, 120, 64 * 120, kSlopeOfOne } }), near({ 20, 33, 66, 100, 120 }));
    // Halfway, slopes add span / 8 x (out - in).
    EXPECT_THAT(Sample({ 2, 2, { 0, 0, 0, kSlopeOfOne, 66, 128, kSlopeOfMinusHalf, 0 } }), near({ 0, 1 + 66 * 1.5F / 8, 2, 2, 2 }));
    EXPECT_THAT(Sample({ 1 | 4 << 2, 2, { 0, 0, 0, 0, 66, 0, 0x4080, 0 } }), near({ 0, 2, 4, 4, 4 }));
    EXPECT_THROW(Sample({ 4 << 2, 1, { 0, 0x7FC0 } }), DeadlyImportError);
    EXPECT_THROW(Sample({ 3, 1, { 0, 0, 0, 0, 0 } }), DeadlyImportError);
}

TEST_F(utSims2Clips, turnsAboutXThenYThenZAndLastByTheOrientation) {
    nodes[2].orientation = { 0, 0, kHalfRoot, kHalfRoot };
    AddChannel("THIGH", 0, { Degrees({ 0, 90 }), Degrees({ 0, 90 }), Degrees({ 0, 0, -90 }) });
    AddChannel("calf", 0, { Degrees({ 0, 0, 0, 90 }), Degrees({ 0 }), Degrees({ 0 }) });
    AddChannel("top", 1, { Metres({ 0, 0, 0, 2 }), Metres({ 0 }), Metres({ 0 }) });
    AddChannel("nobody", 1, { Metres({ 1 }), Metres({ 1 }), Metres({ 1 }) });
    const aiScene &scene = LoadClip();
    const aiAnimation &clip = ClipNamed(scene, "move_anim");
    EXPECT_EQ(clip.mDuration, 3);
    EXPECT_EQ(clip.mTicksPerSecond, 30);
    EXPECT_TRUE(IsNear(At(scene, "foot", 0), { -0.5, 0.5, 1 }));
    EXPECT_TRUE(IsNear(At(scene, "calf", 1), { 0.5, 0, 1 }));
    EXPECT_TRUE(IsNear(At(scene, "calf", 2), { 0, -0.5, 1 }));
    EXPECT_TRUE(IsNear(At(scene, "foot", 3), { 1.5, -0.5, 1 }));
}

TEST_F(utSims2Clips, startsFromTheCresWhereTheBindPoseDiffers) {
    nodes[2].id = 2;
    const aiScene &scene = LoadClip(SkinnedTriangle());
    EXPECT_TRUE(IsNear(PlaceOf(scene, "calf"), { 1, 0, 0 }));
    EXPECT_TRUE(IsNear(At(scene, "calf", 0), { 0, 0.5, 1 }));
    EXPECT_TRUE(IsNear(At(scene, "foot", 0), { 0, 1, 1 }));
}

TEST_F(utSims2Clips, drivesMorphsByGroupAndChannelWithoutACres) {
    Gmdc face = OneTriangle();
    face.morphs = { { "teeth", "grow" }, { "face", "grow" } };
    face.AddBytes(kMorphMap, 0, { 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0 });
    face.AddFloats(kDeltas, 0, 3, std::vector<float>(9, 1));
    anim.targets.push_back({ "Face", 7, { { "GROW", 2, { Shares({ 0, 0.25, -0.5 }) } } } });
    Put("x.5an", anim.Make());
    const aiAnimation &clip = ClipNamed(Load(face), "move_anim");
    ASSERT_EQ(clip.mNumMorphMeshChannels, 1U);
    const aiMeshMorphKey &key = clip.mMorphMeshChannels[0]->mKeys[2];
    EXPECT_STREQ(clip.mMorphMeshChannels[0]->mName.C_Str(), "frame");
    EXPECT_EQ(key.mTime, 2);
    EXPECT_THAT(std::vector(key.mWeights, key.mWeights + key.mNumValuesAndWeights), ElementsAre(0, -0.5));
}

TEST_F(utSims2Clips, bakesLegsSoThatFeetReachTheirGoals) {
    AddWalk();
    const aiScene &scene = LoadClip();
    for (const double frame : { 0, 1, 2 }) {
        EXPECT_TRUE(IsNear(At(scene, "foot", frame), At(scene, "goal", frame)));
        EXPECT_TRUE(IsNear(At(scene, "toe", frame) - At(scene, "foot", frame), { 0.25, 0, 0 }));
    }
    // The knee is the third corner of an equilateral triangle, on the side of the pole.
    EXPECT_TRUE(IsNear(At(scene, "calf", 1), { 0, 0.4330127F, 0.75 }));
    EXPECT_TRUE(IsNear(At(scene, "foot", 3), { 0, 0, 0 }));
    importer.SetPropertyBool(AI_CONFIG_IMPORT_SIMS2_BAKE_IK, false);
    EXPECT_TRUE(IsNear(At(LoadClip(), "foot", 1), { 0, 1, 1 }));
}

TEST_F(utSims2Clips, blendsLegsByTheirWeightChannel) {
    AddWalk();
    anim.chains[0].weight = "control";
    AddChannel("control", 4, { Shares({ 0, 1 }) });
    const aiScene &scene = LoadClip();
    EXPECT_TRUE(IsNear(At(scene, "foot", 0), { 0, 1, 1 }));
    EXPECT_TRUE(IsNear(At(scene, "foot", 1), { 0, 0, 0.5 }));
}

TEST_F(utSims2Clips, bakesArmsFromGoalsThatHaveNoNode) {
    AddReach();
    const aiScene &scene = LoadClip();
    EXPECT_TRUE(IsNear(PlaceOf(scene, "hand"), { 1, 0, 1 }));
    EXPECT_TRUE(IsNear(At(scene, "hand", 0), { 0.5, 0, 1 }));
    EXPECT_TRUE(IsNear(At(scene, "forearm", 0), { 0.25, -0.4330127F, 1 }));
    // The twist turns the finger from +Y to -Z, and the goal's rotation on to -X.
    EXPECT_TRUE(IsNear(At(scene, "finger", 0), { 0.375, 0, 1 }));
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utSims2Clips, letsAnArmHangWhileItsGoalLiesOnAnObject) {
    AddReach();
    anim.chains[0].contact = "free";
    anim.chains[0].objectContact = "held";
    AddChannel("free", 3, { Shares({ 1, 0 }) });
    AddChannel("held", 3, { Shares({ 0, 1 }) });
    const aiScene &scene = LoadClip();
    EXPECT_TRUE(IsNear(At(scene, "hand", 0), { 0.5, 0, 1 }));
    // 10.2 degrees from the vertical; the forearm swings 15 degrees forwards.
    EXPECT_TRUE(IsNear(At(scene, "forearm", 1), { 0.0886F, 0, 0.5079F }, 1e-3));
    EXPECT_TRUE(IsNear(At(scene, "hand", 1), { 0.1741F, 0.1294F, 0.0326F }, 1e-3));
    EXPECT_THAT(warnings.Text(), HasSubstr("1 arms reach for something that the scene does not have"));

    AddChannel("upperarm", 0, { Degrees({ 90 }), Degrees({ 0 }), Degrees({ 0 }) });
    EXPECT_TRUE(IsNear(At(LoadClip(), "hand", 1), { 0, 0, 2 }));
}

TEST_F(utSims2Clips, handsOfARealSimReachTheirGoals) {
    SKIP_WITHOUT_CORPUS();
    TestImporter disk;
    disk.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, CorpusFile("sims2/opents2/animation.package"));
    const aiScene &scene = disk.Load(CorpusFile("sims2/smugtomato/TestMesh.package"));
    const Moment start{ &ClipNamed(scene, "a2o-exerciseMachine-benchPress-start_anim"), 0 };
    EXPECT_TRUE(IsNear(PlaceOf(scene, "l_hand", start), { -0.44F, -0.22F, 0.64F }, 0.015));
    EXPECT_TRUE(IsNear(PlaceOf(scene, "r_hand", start), { -0.45F, 0.19F, 0.64F }, 0.015));
}

TEST_F(utSims2Clips, warnsOfWhatItCannotPlay) {
    AddWalk();
    anim.chains[0].goalType = 2;
    anim.targets[0].channels.push_back({ "top", 1, { Metres({ 1 }), Metres({ 1 }), Metres({ 1 }) }, false });
    EXPECT_TRUE(IsNear(At(LoadClip(), "foot", 1), { 0, 1, 1 }));
    anim.targets[0].name = "car";
    EXPECT_EQ(LoadClip().mNumAnimations, 0U);
    anim.version = 5;
    EXPECT_EQ(LoadClip().mNumAnimations, 0U);
    for (const char *text : { "1 additive channels", "leaves 1 limbs", "drives no morph", "x.anim: version 5" }) {
        EXPECT_THAT(warnings.Text(), HasSubstr(text));
    }
}

TEST_F(utSims2Clips, doesWithoutEveryCutOffClip) {
    AddWalk();
    LoadClip();
    const Bytes whole = files["x.anim"];
    for (size_t size = 0; size < whole.size(); size += 7) {
        Put("x.anim", { whole.data(), whole.data() + size });
        EXPECT_EQ(Load(OneTriangle()).mNumAnimations, 0U);
        EXPECT_EQ(warnings.Count(), size / 7 + 1);
    }
}

TEST_F(utSims2Clips, boundsFramesTimesChannels) {
    anim.ticks = 65535;
    anim.targets[0].channels.resize(30000, { "top", 1, { Metres({ 0, 1 }), Metres({}), Metres({}) } });
    Put("x.cres", MakeCres("x_cres", nodes));
    Put("x.anim", anim.Make());
    EXPECT_THAT(ErrorOf(OneTriangle()), HasSubstr("would pass the limit"));
}

TEST_F(utSims2Clips, isListedAndChosenByName) {
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "other*");
    EXPECT_EQ(LoadClip().mNumAnimations, 0U);
    Game::ImportContext model("x.gmdc", *importer.GetIOHandler(), importer), clip("x.anim", *importer.GetIOHandler(), importer);
    const std::vector<Game::Choice> choices = GMDCImporter().ListChoices(model);
    ASSERT_EQ(choices.size(), 1U);
    EXPECT_EQ(choices[0].value + ": " + choices[0].detail, "move_anim: 4 frames at 30 a second");
    EXPECT_FALSE(GMDCImporter().IsCompanion(model));
    EXPECT_TRUE(GMDCImporter().IsCompanion(clip));
}

TEST_F(utSims2Clips, feetOfARealSimReachTheirGoals) {
    SKIP_WITHOUT_CORPUS();
    TestImporter disk;
    const aiScene &scene = disk.Load(CorpusFile("sims2/extracted/afbody.5gd"));
    for (int frame = 0; frame < 66; ++frame) {
        EXPECT_TRUE(IsNear(At(scene, "l_foot", frame), At(scene, "l_foot_ikctr", frame), 1e-3)) << frame;
        EXPECT_TRUE(IsNear(At(scene, "r_foot", frame), At(scene, "r_foot_ikctr", frame), 1e-3)) << frame;
    }
    // The clip starts at ease, so the toes point forwards as they do at rest.
    EXPECT_TRUE(IsNear(At(scene, "l_toe", 0), PlaceOf(scene, "l_toe"), 0.05));
    EXPECT_TRUE(IsNear(At(scene, "r_toe", 0), PlaceOf(scene, "r_toe"), 0.05));
}

TEST_F(utSims2Clips, realSimWithoutIkHasTheBoundsThatAnotherReaderFound) {
    SKIP_WITHOUT_CORPUS();
    TestImporter disk;
    disk.SetPropertyBool(AI_CONFIG_IMPORT_SIMS2_BAKE_IK, false);
    const aiScene &scene = disk.Load(CorpusFile("sims2/extracted/afbody.5gd"));
    const std::map<double, std::array<aiVector3D, 2>> bounds{
        { 0, { { { -0.282223F, -0.236329F, 0.0031104F }, { 0.282077F, 0.260509F, 1.64953F } } } },
        { 33, { { { -0.292796F, -0.267939F, -0.0341042F }, { 0.280538F, 0.419612F, 1.78719F } } } },
        { 65, { { { -0.282154F, -0.234754F, 0.00338075F }, { 0.282189F, 0.261751F, 1.64944F } } } }
    };
    for (const auto &[frame, expected] : bounds) {
        aiVector3D low(9), high(-9);
        for (const Triangle &triangle : PosedTriangles(scene, { scene.mAnimations[0], frame })) {
            for (const aiVector3D &p : triangle) {
                low = { std::min(low.x, -p.x), std::min(low.y, p.z), std::min(low.z, p.y) };
                high = { std::max(high.x, -p.x), std::max(high.y, p.z), std::max(high.z, p.y) };
            }
        }
        EXPECT_TRUE(IsNear(low, expected[0], 1e-4)) << frame;
        EXPECT_TRUE(IsNear(high, expected[1], 1e-4)) << frame;
    }
}

} // namespace Assimp::GameTest::TS2
