#include "AssetLib/GameCommon/Image/ImageFile.h"

namespace Assimp::Game {

namespace {

constexpr size_t kPcxHeaderSize = 128, kPcxPaletteSize = 3 * 256;
constexpr uint8_t kPcxRunMark = 0xC0, kPcxLongestRun = 0x3F;

Bytes UnpackPcxRuns(ByteReader &file, uint64_t size) {
    file.Require(size / kPcxLongestRun, 1, "runs of pixels");
    Bytes bytes(static_cast<size_t>(size));
    for (size_t done = 0; done < bytes.size();) {
        const uint8_t first = file.U8();
        const bool isRun = first >= kPcxRunMark;
        const size_t count = isRun ? std::min<size_t>(first & kPcxLongestRun, bytes.size() - done) : 1;
        std::memset(&bytes[done], isRun ? file.U8() : first, count);
        done += count;
    }
    return bytes;
}

} // namespace

Pixels ReadPcx(ByteReader file, const Budget &budget) {
    file.Skip(3); // signature, version, encoding
    const uint8_t bits = file.U8();
    const auto [left, top, right, bottom] = file.Read<std::array<uint16_t, 4>>();
    file.Skip(53); // resolution, palette of 16 colours, reserved
    const size_t planes = file.U8();
    const size_t planeSize = file.U16();
    file.Skip(kPcxHeaderSize - file.Position());

    const uint32_t width = std::max(right + 1 - left, 0), height = std::max(bottom + 1 - top, 0);
    CheckImageSides(file.FileName(), width, height, budget);
    if (bits != 8 || (planes != 1 && planes != 3 && planes != 4)) {
        file.Fail("a PCX image of ", planes, " planes of ", bits, " bits is not supported");
    }
    constexpr size_t kMostPadding = 16;
    if (planeSize < width || planeSize > width + kMostPadding) {
        file.Fail("rows of ", planeSize, " bytes do not fit a width of ", width);
    }
    const Bytes rows = UnpackPcxRuns(file, uint64_t(planeSize) * planes * height);
    const uint8_t *palette = nullptr;
    if (planes == 1) {
        // It should end the file, but bytes may have been added: its mark right after the pixels comes first.
        constexpr uint8_t kPaletteMark = 12;
        file.Require(kPcxPaletteSize, 1, "bytes of the palette");
        const bool followsPixels = file.Remaining() > kPcxPaletteSize && ByteReader(file).U8() == kPaletteMark;
        file.Skip(followsPixels ? 1 : file.Remaining() - kPcxPaletteSize);
        palette = file.Take(kPcxPaletteSize).data;
    }

    Pixels pixels{ planes == 4 ? PixelFormat::RGBA8 : PixelFormat::RGB8, width, height, {} };
    pixels.bytes.resize(static_cast<size_t>(ImageSize(pixels.format, width, height)));
    uint8_t *out = pixels.bytes.data();
    for (size_t y = 0; y < height; ++y) {
        const uint8_t *row = &rows[y * planes * planeSize];
        for (size_t x = 0; x < width; ++x) {
            for (size_t channel = 0; channel < std::max<size_t>(planes, 3); ++channel) {
                *out++ = palette != nullptr ? palette[3 * size_t(row[x]) + channel] : row[channel * planeSize + x];
            }
        }
    }
    return pixels;
}

} // namespace Assimp::Game
