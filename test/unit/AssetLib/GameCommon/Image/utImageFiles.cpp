#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "Common/StbCommon.h"
#include "Support/DiskFiles.h"

#include <gmock/gmock.h>
#include <zlib.h>

#include <random>

namespace Assimp::GameTest {

using namespace Game;
using testing::HasSubstr;
using testing::ThrowsMessage;

class utGameImageFiles : public testing::Test {
protected:
    static Pixels Read(const Bytes &file) { return ReadImageFile({ file, "x" }, Budget()); }
    static Bytes RgbaOf(const Bytes &file) { return ToRgba(Read(file)).bytes; }

    static void ExpectRefusal(const Bytes &file, const char *cause) {
        EXPECT_THAT([&] { Read(file); }, ThrowsMessage<DeadlyImportError>(HasSubstr(cause)));
    }

    static Bytes Joined(Bytes first, const Bytes &second) {
        std::copy(second.begin(), second.end(), std::back_inserter(first));
        return first;
    }

    static Bytes Tga(uint8_t type, uint8_t width, uint8_t height, uint8_t bits, uint8_t descriptor, const Bytes &data, uint8_t colors = 0) {
        return Joined({ 1, colors != 0, type, 5, 0, colors, 0, 24, 0, 0, 0, 0, width, 0, height, 0, bits, descriptor, 'i' }, data);
    }

    /// Of 3 x 1 pixels, padded to 4.
    static Bytes Pcx(uint8_t planes, const Bytes &data) {
        Bytes header{ 10, 5, 1, 8, 1, 0, 0, 0, 3, 0, 0, 0 };
        header.resize(128);
        header[65] = planes;
        header[66] = 4;
        return Joined(header, data);
    }

    static Bytes With(Bytes file, size_t place, uint8_t value) {
        file[place] = value;
        return file;
    }
};

TEST_F(utGameImageFiles, writesPngThatStbReads) {
    std::mt19937 random(2);
    for (const bool isOpaque : { false, true }) {
        // It is compressed in several pieces, and ends in part of a strip.
        Pixels image{ PixelFormat::RGBA8, 301, 503, Bytes(301 * 503 * 4) };
        for (size_t i = 0; i < image.bytes.size(); ++i) {
            image.bytes[i] = isOpaque && i % 4 == 3 ? 255 : static_cast<uint8_t>(random());
        }
        const Bytes png = WritePng(image);
        EXPECT_EQ(png[25], isOpaque ? 2 : 6);
        EXPECT_EQ(RgbaOf(png), image.bytes);
        // stb_image ignores checksums. That of IEND is the same in every PNG.
        EXPECT_EQ(Bytes(png.end() - 4, png.end()), Bytes({ 0xAE, 0x42, 0x60, 0x82 }));
        EXPECT_EQ(png[32], crc32(0, &png[12], 17) & 0xFF);
        ExpectRefusal({ png.begin(), png.begin() + 100 }, "is damaged");
        ExpectRefusal(With(png, 18, 0x40), "limit of 8192");
    }
}

TEST_F(utGameImageFiles, readsTgaOfEveryKind) {
    EXPECT_EQ(RgbaOf(Tga(2, 1, 2, 24, 0, { 1, 2, 3, 4, 5, 6 })), Bytes({ 6, 5, 4, 255, 3, 2, 1, 255 }));
    EXPECT_EQ(RgbaOf(Tga(2, 2, 1, 32, 0x30, { 1, 2, 3, 4, 5, 6, 7, 8 })), Bytes({ 7, 6, 5, 8, 3, 2, 1, 4 }));
    EXPECT_EQ(RgbaOf(Tga(2, 1, 1, 16, 0, { 0x1F, 0 })), Bytes({ 0, 0, 255, 255 }));
    EXPECT_EQ(Read(Tga(11, 2, 2, 8, 0x20, { 0x82, 7, 0x05, 9 })).bytes, Bytes({ 7, 7, 7, 9 }));
    EXPECT_EQ(RgbaOf(Tga(1, 1, 1, 8, 0, { 1, 2, 3, 4, 5, 6, 6 }, 2)), Bytes({ 6, 5, 4, 255 }));
}

TEST_F(utGameImageFiles, refusesBadTga) {
    ExpectRefusal(ToBytes("plain text"), "no JPEG, PNG, DDS, PCX or TGA");
    ExpectRefusal(Tga(1, 1, 1, 8, 0, { 1, 2, 3, 4 }, 1), "colour 4 is not in the palette");
    ExpectRefusal(Tga(1, 1, 1, 16, 0, { 1, 2, 3, 4 }, 1), "indices of 16 bits");
    ExpectRefusal(Tga(2, 1, 1, 7, 0, {}), "7 bits");
    ExpectRefusal(Tga(2, 0, 1, 24, 0, {}), "0 x 1 pixels");
    ExpectRefusal(Tga(10, 255, 255, 24, 0, { 0xFF, 1, 2, 3 }), "runs of pixels");
}

TEST_F(utGameImageFiles, readsPcx) {
    Bytes palette(768);
    palette[3] = 10;
    palette[8] = 20;
    const Bytes expected{ 10, 0, 0, 255, 10, 0, 0, 255, 0, 0, 20, 255 };
    EXPECT_EQ(RgbaOf(Joined(Joined(Pcx(1, { 0xC2, 1, 2, 0, 12 }), palette), { 9, 9 })), expected);
    EXPECT_EQ(RgbaOf(Joined(Pcx(1, { 0xC2, 1, 2, 0, 0, 12 }), palette)), expected);
    EXPECT_EQ(RgbaOf(Pcx(3, { 10, 10, 0xC8, 0, 20, 0 })), expected);
    ExpectRefusal(Pcx(2, {}), "2 planes");
    ExpectRefusal(With(Pcx(1, {}), 66, 2), "do not fit a width of 3");
    ExpectRefusal(Pcx(1, { 0xC4, 0 }), "palette");
}

TEST_F(utGameImageFiles, writesDdsFieldsWhereTheyBelong) {
    const Bytes dds = WriteDds({ PixelFormat::DXT5, 8, 4, Bytes(48, 7), 2 });
    ASSERT_EQ(dds.size(), 176U);
    EXPECT_EQ((Load<std::array<uint32_t, 7>>(&dds[4])), (std::array<uint32_t, 7>{ 124, 0xA1007, 4, 8, 32, 0, 2 }));
    EXPECT_TRUE(ByteView(dds).Has("DXT5", 84));
    EXPECT_EQ(Load<uint32_t>(&dds[108]), 0x401008U);
    EXPECT_EQ(Read(dds).mipCount, 2U);
    EXPECT_EQ(Read({ dds.begin(), dds.end() - 1 }).bytes, Bytes(32, 7));
    ExpectRefusal({ dds.begin(), dds.begin() + 150 }, "bytes of pixels");
    ExpectRefusal(With(dds, 87, '9'), "\"DXT9\" is not supported");
    ExpectRefusal(With(dds, 113, 2), "cube maps");
    ExpectRefusal(With(dds, 17, 0x7F), "limit of 8192");
    ExpectRefusal(With(dds, 19, 0x7F), "an image cannot have");
    ExpectRefusal(With(WriteDds({ PixelFormat::BGR8, 1, 1, Bytes(3) }), 92, 1), "red mask 00FF0001");
    EXPECT_THAT([&] { ReadDds({ With(dds, 0, 0), "x" }, Budget()); }, ThrowsMessage<DeadlyImportError>(HasSubstr("no DDS")));
}

TEST_F(utGameImageFiles, keepsEveryFormatInDds) {
    for (int number = 0; number <= static_cast<int>(PixelFormat::DXT5); ++number) {
        const auto format = static_cast<PixelFormat>(number);
        EXPECT_EQ(Read(WriteDds({ format, 3, 2, Bytes(ImageSize(format, 3, 2)) })).format, format);
    }
}

#ifdef ASSIMP_GAME_STANDALONE
TEST_F(utGameImageFiles, readsRealTgaAsStbDoes) {
    SKIP_WITHOUT_CORPUS();
    const std::vector<std::string> paths = CorpusFiles("skm", { "tga" });
    EXPECT_FALSE(paths.empty());
    for (const std::string &path : paths) {
        int width = 0, height = 0, channels = 0;
        const std::unique_ptr<stbi_uc, void (*)(void *)> rgba(stbi_load(path.c_str(), &width, &height, &channels, 4), stbi_image_free);
        EXPECT_EQ(RgbaOf(ReadDiskFile(path)), Bytes(rgba.get(), rgba.get() + width * height * 4)) << path;
    }
}
#endif

} // namespace Assimp::GameTest
