#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/MaterialFixture.h"

namespace Assimp::GameTest {

class utSourceVtf : public MaterialFixture {
protected:
    static void ExpectRefusal(const Bytes &vtf, const char *cause) {
        EXPECT_THAT([&] { Parse(vtf); }, testing::ThrowsMessage<DeadlyImportError>(testing::HasSubstr(cause)));
    }
};

TEST_F(utSourceVtf, takesTheFirstFrameOfEveryVersion) {
    for (uint32_t minor = 0; minor <= 5; ++minor) {
        EXPECT_EQ(Parse(MakeVtf({ 5, 9, 1, 2, 3, 4, 9, 9, 9, 9, 9 }, { minor, 5, 2, 2, 2 })).pixels.bytes, Bytes({ 1, 2, 3, 4, 5 }))
                << minor;
    }
}

TEST_F(utSourceVtf, knowsTheOrderOfChannels) {
    const std::map<uint32_t, Bytes> expected{ { 0, { 31, 0, 3, 4 } }, { 1, { 4, 3, 0, 31 } }, { 2, { 31, 0, 3, 255 } },
        { 3, { 3, 0, 31, 255 } }, { 4, { 255, 0, 0, 255 } }, { 5, { 31, 31, 31, 255 } }, { 6, { 31, 31, 31, 0 } }, { 8, { 0, 0, 0, 31 } },
        { 9, { 31, 0, 3, 255 } }, { 10, { 3, 0, 31, 255 } }, { 12, { 3, 0, 31, 4 } }, { 16, { 3, 0, 31, 255 } },
        { 17, { 0, 0, 255, 255 } }, { 18, { 0, 0, 255, 255 } }, { 19, { 0, 17, 255, 0 } }, { 21, { 0, 0, 255, 0 } } };
    for (const auto &[format, rgba] : expected) {
        EXPECT_EQ(Game::ToRgba(Parse(MakeVtf({ 31, 0, 3, 4 }, { 2, format })).pixels).bytes, rgba) << format;
    }
}

TEST_F(utSourceVtf, refusesWhatItCannotRead) {
    ExpectRefusal({ 'V' }, "x.vtf: this is no VTF");
    ExpectRefusal(MakeVtf({}, { 6 }), "version 7.6");
    ExpectRefusal(MakeVtf({}, { 2, 24 }), "pixel format 24");
    ExpectRefusal(MakeVtf({}, { 2, 0, 1, 1, 1, 0x4000 }), "cube maps");
    ExpectRefusal(MakeVtf({}, { 2, 0, 65535 }), "limit of 8192");
    ExpectRefusal(MakeVtf({}, { 2, 0, 8192 }), "bytes of pixels");
    ExpectRefusal(MakeVtf(Bytes(99), { 2, 0, 2, 2, 65535 }), "further frames");
    Bytes withoutImage = MakeVtf(Bytes(4), { 3 });
    withoutImage[88] = 0x31;
    ExpectRefusal(withoutImage, "no image");
}

TEST_F(utSourceVtf, givesTheMeanColoursOfRealFiles) {
    SKIP_WITHOUT_CORPUS();
    constexpr std::string_view kMark = "mean RGBA";
    size_t checked = 0;
    for (const std::string &line : Game::Split(ToText(ReadDiskFile(CorpusFile("source/manifest.tsv"))), '\n')) {
        if (line.find(kMark) == std::string::npos) {
            continue;
        }
        const std::vector<std::string> means = Game::Split(line.substr(line.find(kMark) + kMark.size()), ' ');
        const Bytes rgba = Game::ToRgba(Parse(ReadDiskFile(CorpusFile("source/" + line.substr(0, line.find('\t'))))).pixels).bytes;
        std::array<double, 4> sums{};
        for (size_t i = 0; i < rgba.size(); ++i) {
            sums[i % 4] += rgba[i];
        }
        for (size_t channel = 0; channel < sums.size(); ++channel) {
            EXPECT_NEAR(sums[channel] * 4 / static_cast<double>(rgba.size()), std::strtod(means[channel].c_str(), nullptr), 0.051) << line;
        }
        ++checked;
    }
    EXPECT_GT(checked, 0U);
}

} // namespace Assimp::GameTest
