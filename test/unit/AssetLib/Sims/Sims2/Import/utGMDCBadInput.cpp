#include "AssetLib/Sims/Sims2/Sims2Samples.h"

namespace Assimp::GameTest::TS2 {

class utGMDCBadInput : public Sims2Test {
protected:
    std::string ErrorAfter(const std::function<void(Gmdc &)> &damage) {
        Gmdc gmdc = SkinnedTriangle();
        damage(gmdc);
        return ErrorOf(gmdc);
    }
};

TEST_F(utGMDCBadInput, refusesEveryCutOffFileByName) {
    const Bytes whole = SkinnedTriangle().Make();
    for (size_t size = 0; size < whole.size(); ++size) {
        EXPECT_THAT(importer.ErrorOf(Put("x.gmdc", { whole.data(), whole.data() + size })), testing::StartsWith("x.gmdc: ")) << size;
    }
}

TEST_F(utGMDCBadInput, saysWhatAForeignFileIs) {
    EXPECT_EQ(importer.ErrorOf(Put("x.simpe", MakeTxmt({}))), "x.simpe: this Sims 2 resource is of the type TXMT, not GMDC");
    EXPECT_EQ(importer.ErrorOf(Put("x.5gd", ToBytes("just some words"))), "x.5gd: this is not a Sims 2 GMDC resource");
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.version = 3; }), HasSubstr("version 3 of cGeometryDataContainer is not supported"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.version = 5; }), HasSubstr("version 5"));
    EXPECT_THAT(ErrorOf(Gmdc()), HasSubstr("the GMDC has no triangles"));
}

TEST_F(utGMDCBadInput, namesEachInconsistency) {
    EXPECT_EQ(ErrorAfter([](Gmdc &g) { g.groups[0].indices[1] = 2210; }),
            "x.gmdc: group \"frame\" uses vertex 2210, but its linkage has 3");
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.groups[0].linkage = 1; }), HasSubstr("uses linkage 1, but the GMDC has 1"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.linkages[0].elements[0] = 3; }), HasSubstr("uses element 3, but the GMDC has 3"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.linkages[0].elements[0] = 1; }), HasSubstr("linkage 0 has no positions"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.linkages[0].vertices = 0xFFFFFFFF; }), HasSubstr("needs 4294967295 positions, but has 3"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.linkages[0].aliases[0] = { 0 }; }), HasSubstr("has 3 vertices, but 1 aliases"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.linkages[0].aliases[g.elements[0].aliasClass = 0] = { 0, 1, 8 }; }),
            HasSubstr("needs 9 positions"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.elements[0].format = 1; }), HasSubstr("positions of linkage 0 cannot have the format 1"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.elements[1].format = 0; }), HasSubstr("bone indices of linkage 0 cannot have the format 0"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.groups[0].joints.pop_back(); }), HasSubstr("uses bone 1, but lists 1"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.binds.pop_back(); }), HasSubstr("uses joint 2, but the GMDC has 2 bind transforms"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.binds[2].rotation = {}; }), HasSubstr("bind transform 2 is not a rotation"));
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { Game::Store(g.elements[0].data.data(), NAN); }), HasSubstr("not a finite number"));
    const auto addMorph = [](Gmdc &g) {
        g.AddBytes(kMorphMap, 0, Bytes(12, 7));
        g.AddFloats(kDeltas, 0, 3, std::vector<float>(9, 1));
    };
    EXPECT_THAT(ErrorAfter(addMorph), HasSubstr("uses morph 7, but the GMDC names 0"));
}

TEST_F(utGMDCBadInput, boundsWhatSharedLinkagesAndNestingMultiply) {
    EXPECT_THAT(ErrorAfter([](Gmdc &g) { g.binds.resize(20000); }), HasSubstr("20000 nodes are past the limit"));
    Gmdc shared = OneTriangle();
    shared.linkages[0].vertices = 20000;
    shared.elements[0].data.resize(12 * 20000);
    shared.groups.resize(100, shared.groups[0]);
    importer.SetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, 0.01F);
    EXPECT_THAT(ErrorOf(shared), HasSubstr("would pass the limit of 7 MiB"));
    Put("x.cres", MakeCres("x_cres", { { "a" }, { "b", 0 }, { "c", 1 } }));
    EXPECT_THAT(ErrorOf(OneTriangle()), HasSubstr("3 levels of nesting are past the limit"));
}

} // namespace Assimp::GameTest::TS2
