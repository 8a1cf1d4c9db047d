// Assimp builds its stb_image without TGA.
#include "AssetLib/GameCommon/Image/ImageFile.h"

namespace Assimp::Game {

namespace {

constexpr uint8_t kTgaIndexed = 1, kTgaColor = 2, kTgaGrey = 3, kTgaWithRuns = 8;
constexpr uint8_t kTgaRightToLeft = 0x10, kTgaTopToBottom = 0x20;

PixelFormat TgaFormat(const ByteReader &file, bool isGrey, unsigned bits) {
    switch (bits) {
    case 8: return PixelFormat::Grey8;
    case 15:
    case 16: return isGrey ? PixelFormat::GreyAlpha8 : PixelFormat::BGRX5551;
    case 24: return PixelFormat::BGR8;
    case 32: return PixelFormat::BGRA8;
    default: file.Fail("a TGA image of ", bits, " bits a pixel is not supported");
    }
}

Bytes ReadTgaPixels(ByteReader &file, uint64_t count, size_t pixelSize, bool hasRuns) {
    if (!hasRuns) {
        const ByteView plain = file.Take(count, pixelSize, "pixels");
        return { plain.begin(), plain.end() };
    }
    constexpr uint8_t kRunMark = 0x80;
    file.Require(count / kRunMark, 1 + pixelSize, "runs of pixels");
    Bytes bytes(static_cast<size_t>(count) * pixelSize);
    for (uint8_t *out = bytes.data(), *end = out + bytes.size(); out != end;) {
        const uint8_t packet = file.U8();
        const size_t size = std::min<size_t>((packet % kRunMark + 1) * pixelSize, end - out);
        const ByteView given = file.Take(packet & kRunMark ? pixelSize : size);
        for (size_t done = 0; done < size; done += given.size) {
            out = std::copy(given.begin(), given.end(), out);
        }
    }
    return bytes;
}

Bytes LookUpTgaColors(const ByteReader &file, const Bytes &indices, ByteView palette, size_t firstIndex, size_t colorSize) {
    Bytes colors(indices.size() * colorSize);
    for (size_t i = 0; i < indices.size(); ++i) {
        const size_t index = indices[i] - firstIndex;
        if (index >= palette.size / colorSize) {
            file.Fail("colour ", indices[i], " is not in the palette");
        }
        std::copy_n(palette.data + index * colorSize, colorSize, &colors[i * colorSize]);
    }
    return colors;
}

void OrientTga(Pixels &pixels, size_t pixelSize, uint8_t descriptor) {
    const size_t rowSize = pixels.width * pixelSize;
    const auto reverse = [](uint8_t *items, size_t count, size_t size) {
        for (size_t i = 0; i < count / 2; ++i) {
            std::swap_ranges(items + i * size, items + (i + 1) * size, items + (count - 1 - i) * size);
        }
    };
    if (!(descriptor & kTgaTopToBottom)) {
        reverse(pixels.bytes.data(), pixels.height, rowSize);
    }
    for (size_t y = 0; y < pixels.height && (descriptor & kTgaRightToLeft); ++y) {
        reverse(&pixels.bytes[y * rowSize], pixels.width, pixelSize);
    }
}

} // namespace

Pixels ReadTga(ByteReader file, const Budget &budget) {
    const uint8_t idSize = file.U8();
    const uint8_t hasPalette = file.U8();
    const uint8_t type = file.U8();
    const int kind = type & ~kTgaWithRuns;
    if (hasPalette > 1 || (kind != kTgaIndexed && kind != kTgaColor && kind != kTgaGrey)) {
        file.Fail("this is no JPEG, PNG, DDS, PCX or TGA image");
    }
    const uint16_t firstIndex = file.U16();
    const uint16_t paletteCount = file.U16();
    const uint8_t paletteBits = file.U8();
    file.Skip(4); // place on the screen
    const uint16_t width = file.U16();
    const uint16_t height = file.U16();
    const uint8_t bits = file.U8();
    const uint8_t descriptor = file.U8();
    file.Skip(idSize);
    const ByteView palette = file.Take(hasPalette ? paletteCount : 0, (paletteBits + 7) / 8, "colours");

    CheckImageSides(file.FileName(), width, height, budget);
    const bool isIndexed = kind == kTgaIndexed;
    if (isIndexed && bits != 8) {
        file.Fail("a TGA image with indices of ", bits, " bits is not supported");
    }
    Pixels pixels{ TgaFormat(file, kind == kTgaGrey, isIndexed ? paletteBits : bits), width, height, {} };
    const size_t pixelSize = MasksOf(pixels.format).bitsPerPixel / 8;
    pixels.bytes = ReadTgaPixels(file, uint64_t(width) * height, isIndexed ? 1 : pixelSize, (type & kTgaWithRuns) != 0);
    if (isIndexed) {
        pixels.bytes = LookUpTgaColors(file, pixels.bytes, palette, firstIndex, pixelSize);
    }
    OrientTga(pixels, pixelSize, descriptor);
    return pixels;
}

} // namespace Assimp::Game
