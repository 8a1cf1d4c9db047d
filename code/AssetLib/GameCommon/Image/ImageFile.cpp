#include "AssetLib/GameCommon/Image/ImageFile.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/Png.h"

#ifndef ASSIMP_BUILD_NO_GAME_IMAGES
#include "Common/StbCommon.h"
#endif

#include <assimp/texture.h>

#include <climits>
#include <memory>

namespace Assimp::Game {

const char *PortableExtension(ByteView file) {
    if (file.Has(kPngSignature)) {
        return "png";
    }
    return file.Has("\xFF\xD8\xFF") ? "jpg" : nullptr;
}

std::string_view ImageStem(std::string_view name) {
    constexpr std::array<std::string_view, 9> kExtensions{ "bmp", "dds", "jpeg", "jpg", "pcx", "png", "tga", "tif", "vtf" };
    const bool hasExtension = std::find(kExtensions.begin(), kExtensions.end(), ExtensionOf(name)) != kExtensions.end();
    return hasExtension ? StemOf(name) : NameOf(name);
}

#ifndef ASSIMP_BUILD_NO_GAME_IMAGES

namespace {

Pixels ReadPngOrJpeg(ByteView bytes, std::string_view name, const Budget &budget) {
    const auto size = static_cast<int>(std::min<size_t>(bytes.size, INT_MAX));
    int width = 0, height = 0, channels = 0;
    std::unique_ptr<stbi_uc, void (*)(void *)> rgba(nullptr, stbi_image_free);
    if (stbi_info_from_memory(bytes.data, size, &width, &height, &channels) != 0) {
        CheckImageSides(name, width, height, budget);
        rgba.reset(stbi_load_from_memory(bytes.data, size, &width, &height, &channels, kRgbaSize));
    }
    if (!rgba) {
        Fail<DamagedFileError>(name, "the PNG or JPEG image is damaged, or of a kind that is not supported");
    }
    Pixels pixels{ PixelFormat::RGBA8, static_cast<uint32_t>(width), static_cast<uint32_t>(height), {} };
    pixels.bytes.assign(rgba.get(), rgba.get() + ImageSize(pixels.format, pixels.width, pixels.height));
    return pixels;
}

// Assimp builds its stb_image without TGA.
constexpr uint8_t kTgaIndexed = 1, kTgaColor = 2, kTgaGrey = 3, kTgaWithRuns = 8;
constexpr uint8_t kTgaRightToLeft = 0x10, kTgaTopToBottom = 0x20;

PixelFormat TgaFormat(const ByteReader &file, bool isGrey, unsigned bits) {
    switch (bits) {
    case 8: return PixelFormat::Grey8;
    case 15:
    case 16: return isGrey ? PixelFormat::GreyAlpha8 : PixelFormat::BGRX5551;
    case 24: return PixelFormat::BGR8;
    case 32: return PixelFormat::BGRA8;
    default: Fail<UnsupportedFileError>(file.FileName(), "a TGA image of ", bits, " bits a pixel is not supported");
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

Pixels ReadImageFile(const ByteReader &file, const Budget &budget) {
    const ByteView bytes = ByteReader(file).Take(file.Remaining());
    if (PortableExtension(bytes) != nullptr) {
        return ReadPngOrJpeg(bytes, file.FileName(), budget);
    }
    if (bytes.Has(kDdsSignature)) {
        return ReadDds(file, budget).Copy();
    }
    // TGA has no signature, but its second byte is 0 or 1, where PCX has a version from 2 up.
    const bool isPcx = bytes.Has("\x0A") && bytes.Has("\x01", 2) && bytes.data[1] >= 2;
    return isPcx ? ReadPcx(file, budget) : ReadTga(file, budget);
}

ByteView FileOf(const aiTexture &texture) {
    return { reinterpret_cast<const uint8_t *>(texture.pcData), texture.mHeight == 0 && texture.pcData != nullptr ? texture.mWidth : 0 };
}

Pixels ReadTexture(const aiTexture &texture, std::string_view name, const Budget &budget) {
    const auto *data = reinterpret_cast<const uint8_t *>(texture.pcData);
    if (data == nullptr || texture.mHeight == 0) {
        return ReadImageFile({ FileOf(texture), name }, budget);
    }
    CheckImageSides(name, texture.mWidth, texture.mHeight, budget);
    return { PixelFormat::BGRA8, texture.mWidth, texture.mHeight,
        { data, data + ImageSize(PixelFormat::BGRA8, texture.mWidth, texture.mHeight) } };
}

Pixels ReadTga(ByteReader file, const Budget &budget) {
    const uint8_t idSize = file.U8();
    const uint8_t hasPalette = file.U8();
    const uint8_t type = file.U8();
    const int kind = type & ~kTgaWithRuns;
    if (hasPalette > 1 || (kind != kTgaIndexed && kind != kTgaColor && kind != kTgaGrey)) {
        Fail<UnsupportedFileError>(file.FileName(), "this is no JPEG, PNG, DDS, PCX or TGA image");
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
        Fail<UnsupportedFileError>(file.FileName(), "a TGA image with indices of ", bits, " bits is not supported");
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
        Fail<UnsupportedFileError>(file.FileName(), "a PCX image of ", planes, " planes of ", bits, " bits is not supported");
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

#endif

} // namespace Assimp::Game
