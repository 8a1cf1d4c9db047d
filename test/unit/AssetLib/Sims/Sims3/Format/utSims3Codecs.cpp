#include "AssetLib/Sims/Sims3/Format/Bgeo.h"
#include "AssetLib/Sims/Sims3/Format/ClipFile.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"
#include "AssetLib/Sims/Sims3/Format/PartFiles.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Images.h"
#include "AssetLib/Sims/Sims3/Import/GeomMesh.h"
#include "AssetLib/Sims/Sims3/PartPackages.h"
#include "Support/DiskFiles.h"

namespace Assimp::GameTest::Ts3 {

class utSims3Codecs : public testing::Test {
protected:
    Game::Pixels ImageOf(const Bytes &bytes) { return Sims3::ReadImage({ "image", Game::RawBytes(bytes) }, true, budget).Copy(); }
    std::vector<Sims3::Blend> BlendsOf(const Bytes &bytes) { return Sims3::ReadBgeo({ bytes, "BGEO" }, budget); }

    static std::string ErrorOf(const std::function<void()> &work) {
        try {
            work();
        } catch (const DeadlyImportError &error) {
            return error.what();
        }
        return "";
    }

    Game::Budget budget;
};

TEST_F(utSims3Codecs, geomIsWrittenBackByteForByte) {
    for (const uint32_t version : { 5, 12, 13, 14, 15 }) {
        PlainGeom geom = Square(version);
        geom.uvStitches = { { 1, { 2, 3 } } };
        geom.seams = { { 2, 1 } };
        geom.rays = { { 0, 1, 2 } };
        geom.states = { { 1, 2, 3, 4, 5 } };
        const Bytes bytes = Patched(ToFile(geom), 28, kGeom);
        EXPECT_EQ(Sims3::WriteGeom(Sims3::ReadGeom({ bytes, "GEOM" })), bytes) << version;
    }
}

TEST_F(utSims3Codecs, realGeomsAreWrittenBackByteForByte) {
    SKIP_WITHOUT_CORPUS();
    const std::vector<std::string> paths = CorpusFiles("sims3", { "simgeom", "geom" });
    ASSERT_FALSE(paths.empty());
    for (const std::string &path : paths) {
        const Bytes bytes = ReadDiskFile(path);
        EXPECT_TRUE(Sims3::WriteGeom(Sims3::ReadGeom({ bytes, path })) == bytes) << path;
    }
}

TEST_F(utSims3Codecs, idSurvivesFlippingAndRounding) {
    for (const uint32_t id : { 0U, 5000U, 0xFFFFFFU, 0x1000001U, 0xFFFFFFFFU }) {
        const Float2 uv = Sims3::IdToUv(id);
        EXPECT_EQ(Sims3::UvToId({ uv[0], 1 - uv[1] }), id);
        EXPECT_EQ(Sims3::UvToId({ uv[0] - 0.004F, uv[1] + 0.004F }), id);
    }
    EXPECT_FALSE(Sims3::UvToId({ 1, 0.5F }));
    EXPECT_FALSE(Sims3::UvToId({ 5000.5F, Sims3::IdToUv(0)[1] }));
}

TEST_F(utSims3Codecs, bgeoCountersRunOnThroughLods) {
    std::vector<Sims3::Blend> blends = BlendsOf(MakeBgeo());
    const Sims3::Blend &blend = Sims3::BlendFor(blends, 0x2020);
    const std::vector<Sims3::Delta> &deltas = blend.lods[1].deltas;
    ASSERT_EQ(deltas.size(), 4U);
    EXPECT_EQ(deltas[1].position, Float3());
    EXPECT_EQ(deltas[2].position, (Float3{ 0, 0, 0.1F }));
    EXPECT_EQ(deltas[2].normal, (Float3{ 0.5F, 0, 0 }));
    EXPECT_EQ(deltas[3].position, Float3());
    EXPECT_EQ(deltas[3].normal, (Float3{ 0.5F, 0, 0 }));
    EXPECT_EQ(blend.lods[2].deltas.at(0).position, (Float3{ 0, -0.2F, 0 }));
    EXPECT_EQ(&Sims3::BlendFor(blends, 0x2001), &blends[0]);
    EXPECT_THAT(ErrorOf([&] { BlendsOf(Patched(MakeBgeo(), 20, 2)); }), HasSubstr("uses delta 2, but there are 2"));
    EXPECT_THAT(ErrorOf([&] { BlendsOf(Patched(MakeBgeo(), 4, 0x600)); }), HasSubstr("not a BGEO"));
    EXPECT_THAT(ErrorOf([&] { BlendsOf(Patched(MakeBgeo(), 12, 5)); }), HasSubstr("5 LODs"));
}

TEST_F(utSims3Codecs, bgeoHoldsLodsLongerThanOneStep) {
    Sims3::Blend blend;
    blend.lods[0].deltas.assign(10000, { { 1, 0, 0 }, { 0, 1, 0 } });
    blend.lods[1] = { 20000, { { { 0, 0, -0.0126F }, {} } } };
    const Sims3::Blend read = BlendsOf(Sims3::WriteBgeo({ blend }, "BGEO")).at(0);
    EXPECT_EQ(read.lods[0].deltas.at(9999).normal, (Float3{ 0, 1, 0 }));
    EXPECT_EQ(read.lods[1].deltas.at(0).position, (Float3{ 0, 0, -0.0125F }));
    blend.lods[1].deltas[0].position[0] = 17;
    EXPECT_THAT(ErrorOf([&] { Sims3::WriteBgeo({ blend }, "BGEO"); }), HasSubstr("by 17"));
}

TEST_F(utSims3Codecs, caspOfEachSims4Version) {
    for (uint32_t version = 26; version <= 52; ++version) {
        const Bytes bytes =
                MakeSims4Casp(version, "hat", { { 0, { kFine, kTrim } }, { 3, { kCoarse } } }, { kRle2, 1, 2 }, { kImage, 3, 4 });
        const Sims3::Casp casp = Sims3::ReadCasp({ bytes, "CASP" });
        EXPECT_EQ(casp.lods, (Sims3::LodList{ { 0, { kFine, kTrim } }, { 3, { kCoarse } } })) << version;
        EXPECT_EQ(casp.normalMap, (ResourceKey{ kImage, 3, 4 })) << version;
    }
}

TEST_F(utSims3Codecs, realCaspAndRle2) {
    SKIP_WITHOUT_CORPUS();
    const Bytes bytes = ReadDiskFile(CorpusFile("sims3/ts4-human/ymShoes_AnkleWork_Brown.caspart"));
    const Sims3::Casp casp = Sims3::ReadCasp({ bytes, "CASP" });
    EXPECT_EQ(casp.lods.size(), 4U);
    EXPECT_EQ(casp.diffuse.type, kRle2);
    EXPECT_GT(ImageOf(ReadDiskFile(CorpusFile("sims3/ts4-human/ymShoes_AnkleWork_Brown.rle2"))).mipCount, 8U);
}

TEST_F(utSims3Codecs, damagedPartFilesNameTheCause) {
    const Bytes vpxy = MakeVpxy({ { 1, { kFine } } });
    EXPECT_THAT(ErrorOf([&] { Sims3::ReadVpxy({ Patched(vpxy, 61, 9), "" }); }), HasSubstr("unknown kind 9"));
    EXPECT_THAT(ErrorOf([&] { Sims3::ReadVpxy({ Patched(vpxy, 69, 9), "" }); }), HasSubstr("key 9, but has 2"));
    EXPECT_THAT(ErrorOf([&] { Sims3::ReadBbln({ MakeBbln(9, kFat), "" }); }), HasSubstr("version 9"));
}

TEST_F(utSims3Codecs, damagedClipsNameTheCause) {
    const auto errorOfClip = [](size_t offset, uint32_t value) {
        return ErrorOf([&] {
            const Bytes bytes = Patched(MakeClip("a"), 20 + offset, value);
            const Sims3::ClipFile clip = Sims3::ReadClip({ bytes, "CLIP" });
            for (const Sims3::ClipCurve &curve : clip.curves) {
                Sims3::ReadCurveKeys(clip, curve);
            }
        });
    };
    EXPECT_THAT(errorOfClip(0, 0), HasSubstr("not a clip"));
    EXPECT_THAT(errorOfClip(24, 1 << 30), HasSubstr("curves"));
    EXPECT_THAT(errorOfClip(28, 1), HasSubstr("number 1 of a table of 1"));
    EXPECT_THAT(errorOfClip(60, 0x7FC00000), HasSubstr("finite"));
    EXPECT_THAT(errorOfClip(64, 0x01770001), HasSubstr("coding 119"));
}

TEST_F(utSims3Codecs, dstPlanesRunOverAllMips) {
    Bytes dst5 = MakeDds("DST5");
    dst5.resize(dst5.size() + 40);
    const Bytes blocks = ImageOf(dst5).bytes;
    EXPECT_EQ(Bytes(blocks.begin() + 16, blocks.begin() + 32), (Bytes{ 2, 3, 24, 25, 26, 27, 28, 29, 10, 11, 12, 13, 40, 41, 42, 43 }));
    EXPECT_EQ(ImageOf(MakeDds("DST1")).bytes,
            (Bytes{ 0, 1, 2, 3, 12, 13, 14, 15, 4, 5, 6, 7, 16, 17, 18, 19, 8, 9, 10, 11, 20, 21, 22, 23 }));
    dst5.resize(150);
    EXPECT_THAT(ErrorOf([&] { ImageOf(dst5); }), HasSubstr("DST image"));
}

TEST_F(utSims3Codecs, rle2GathersBlocksFromItsStreams) {
    Bytes expected(16);
    expected.insert(expected.end(), { 30, 31, 40, 41, 42, 43, 44, 45, 10, 11, 12, 13, 20, 21, 22, 23 });
    expected.insert(expected.end(), { 0, 5, 255, 255, 255, 255, 255, 255, 14, 15, 16, 17, 24, 25, 26, 27 });
    EXPECT_EQ(ImageOf(MakeRle2()).bytes, expected);
    EXPECT_THAT(ErrorOf([&] { ImageOf(Patched(MakeRle2(), 36, 4 << 2)); }), HasSubstr("4 blocks where 3 are left"));
    EXPECT_THAT(ErrorOf([&] { ImageOf(Patched(MakeRle2(), 8, 0xFFFFFFFF)); }), HasSubstr("limit"));
}

TEST_F(utSims3Codecs, lrleFillsTiles) {
    const Game::Pixels pixels = ImageOf(MakeLrle());
    const auto at = [&](size_t x, size_t y) { return Game::Load<uint32_t>(&pixels.bytes.at((y * 8 + x) * 4)); };
    constexpr uint32_t kRed = 0xFFFF0000, kGreen = 0xFF00FF00;
    EXPECT_EQ(pixels.format, Game::PixelFormat::BGRA8);
    EXPECT_THAT((std::array{ at(0, 0), at(1, 0), at(2, 0), at(3, 3), at(4, 0), at(7, 2), at(4, 3) }),
            ElementsAre(0x04030201, kGreen, kRed, kGreen, kRed, kRed, 0x08070605));
    EXPECT_THAT(ErrorOf([&] { ImageOf(Patched(MakeLrle(), 4, 0)); }), HasSubstr("V002"));
    EXPECT_THAT(ErrorOf([&] { ImageOf(Patched(MakeLrle(), 32, 0x090A)); }), HasSubstr("colour 9 of a palette of 2"));
    EXPECT_THAT(ErrorOf([&] { ImageOf(Patched(MakeLrle(), 32, 0x7FFF)); }), HasSubstr("where 32 are left"));
}

} // namespace Assimp::GameTest::Ts3
