#include "AssetLib/Sims/Sims3/PartPackages.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Sims3.h>

namespace Assimp::GameTest::Ts3 {

class utRigChoice : public PartPackageFixture {
protected:
    /// Each rig is as high as its place in the list.
    utRigChoice() {
        Remove(kRig);
        Remove(kClip);
        for (size_t i = 0; i < rigs.size(); ++i) {
            files[rigs[i] + "Rig.grannyrig"] = MakeRig(static_cast<float>(i));
        }
    }

    std::string RigOf(const aiScene &scene) const {
        return rigs.at(static_cast<size_t>(NodeNamed(scene, "b__ROOT_bind__").mTransformation.b4));
    }

    const std::vector<std::string> rigs{ "au", "cu", "pu", "iu", "ac", "ad", "al", "ah", "ax", "cc", "cd", "ch" };
    const ResourceKey vpxy{ kVpxy, 1, 1 };
};

TEST_F(utRigChoice, sims3CaspOutranksTheName) {
    const std::map<uint32_t, std::string> cases{ { 0x2004, "cu" }, { 0x1102, "pu" }, { 0x2078, "au" }, { 0x3260, "ah" }, { 0x3204, "ch" },
        { 0x3320, "ac" }, { 0x3420, "ad" }, { 0x3520, "al" }, { 0x3504, "cd" }, { 0, "cc" } };
    for (const auto &[flags, rig] : cases) {
        resources[0].bytes = MakeSims3Casp("ccTop", vpxy, {}, flags);
        EXPECT_EQ(RigOf(Load()), rig) << flags;
    }
    EXPECT_THAT(warnings.Text(), HasSubstr("the rig is cuRig.grannyrig, that of a child; \"ccTop\" is for a child by its CASP"));
    EXPECT_THAT(warnings.Text(), Not(HasSubstr("rig-mismatched")));
}

TEST_F(utRigChoice, sims4CaspHasItsOwnNumbersForSpecies) {
    UseSims4();
    const std::vector<std::tuple<uint32_t, uint32_t, std::string>> cases{ { 4, 1, "cu" }, { 2, 1, "pu" }, { 0x80, 1, "iu" },
        { 0x60, 2, "ad" }, { 0x60, 3, "ac" }, { 4, 3, "cc" }, { 0x60, 4, "al" }, { 0x60, 5, "ax" }, { 0x60, 6, "ah" } };
    for (const auto &[age, species, rig] : cases) {
        resources[0].bytes = MakeSims4Casp(46, "yfHat", { { 0, { { kGeom, 1, 8 } } } }, {}, {}, { 1, 0x3000 | age, species });
        EXPECT_EQ(RigOf(Load()), rig) << age << " " << species;
    }
}

TEST_F(utRigChoice, nameCountsOnlyInTheGamesPattern) {
    const std::map<std::string, std::string> cases{ { "cute_dress", "au" }, { "Cute", "au" }, { "CUTE", "au" }, { "chair", "au" },
        { "pumps", "au" }, { "accessory", "au" }, { "cu", "au" }, { "cuDress", "cu" }, { "maker_puTop_Red", "pu" }, { "ahbody", "ah" } };
    for (const auto &[name, rig] : cases) {
        files[name + ".geom"] = ToFile(Square());
        EXPECT_EQ(RigOf(importer.Load(name + ".geom")), rig) << name;
    }
    EXPECT_THAT(warnings.Text(), HasSubstr("the rig is auRig.grannyrig, that of an adult; neither a CASP nor a name tells the age"));
}

TEST_F(utRigChoice, rigOfAnotherAgeIsTheLastResort) {
    files = { { "mod/cuTop.geom", ToFile(Square()) }, { "mod/auRig.grannyrig", MakeRig(0) }, { "game/cuRig.grannyrig", MakeRig(1) } };
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, "game");
    EXPECT_EQ(RigOf(importer.Load("mod/cuTop.geom")), "cu");
    EXPECT_THAT(warnings.Text(), Not(HasSubstr("rig-mismatched")));
    files.erase("game/cuRig.grannyrig");
    EXPECT_EQ(RigOf(importer.Load("mod/cuTop.geom")), "au");
    EXPECT_THAT(warnings.Text(), HasSubstr("\"cuTop\" is for a child by its name and needs cuRig"));
}

TEST_F(utRigChoice, partForAnotherBodyIsNamed) {
    resources.push_back({ { kCasp, 0, 2 }, MakeSims3Casp("bib", { kVpxy, 1, 3 }, {}, 0x3002) });
    resources.push_back({ { kVpxy, 1, 3 }, MakeVpxy({ { 1, { kCoarse } } }) });
    EXPECT_EQ(RigOf(Load()), "au");
    EXPECT_THAT(warnings.Text(), HasSubstr("\"bib\" is for a toddler by its CASP and needs puRig"));
}

TEST_F(utRigChoice, unevenScaleActsAlongTheBonesOwnAxes) {
    constexpr size_t kScaleOfRoot = 40;
    constexpr uint32_t kThree = 0x40400000;
    files["auRig.grannyrig"] = Patched(MakeRig(1), kScaleOfRoot, kThree);
    const aiScene &scene = Load();
    // The root's X points up, and the head is 0.5 along it.
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(scene, "b__Head__")) * aiVector3D(), { 0, 2.5, 0 }));
    EXPECT_TRUE(IsNear(WorldOf(NodeNamed(scene, "b__ROOT_bind__")) * aiVector3D(0, 1, 0), { -1, 1, 0 }));
    EXPECT_TRUE(IsNear(PosedTriangles(scene)[0][2], { 1, 1, 0 }));
}

} // namespace Assimp::GameTest::Ts3
