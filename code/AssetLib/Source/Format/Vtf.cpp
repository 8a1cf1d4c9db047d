#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/Vtf.h"

#include "AssetLib/GameCommon/Image/Dxt.h"
#include "AssetLib/GameCommon/Image/Mips.h"
#include "AssetLib/GameCommon/Image/Resample.h"

#include <cmath>

namespace Assimp::Source {

namespace {

constexpr uint32_t kVtfMajor = 7, kLastVtfMinor = 5, kWrittenVtfMinor = 2;
constexpr size_t kVtfFormatAt = 52, kVtfPadding = 4;

/// A value of ImageFormat.
struct VtfFormat {
    int32_t number;
    Game::PixelFormat format;
};

constexpr VtfFormat kVtfFormats[] = {
    { 0, Game::PixelFormat::RGBA8 },
    { 1, Game::PixelFormat::ABGR8 },
    { 2, Game::PixelFormat::RGB8 },
    { 3, Game::PixelFormat::BGR8 },
    { 4, Game::PixelFormat::RGB565 },
    { 5, Game::PixelFormat::Grey8 },
    { 6, Game::PixelFormat::GreyAlpha8 },
    { 8, Game::PixelFormat::Alpha8 },
    { 9, Game::PixelFormat::RGB8 },
    { 10, Game::PixelFormat::BGR8 },
    { 12, Game::PixelFormat::BGRA8 },
    { 13, Game::PixelFormat::DXT1 },
    { 14, Game::PixelFormat::DXT3 },
    { 15, Game::PixelFormat::DXT5 },
    { 16, Game::PixelFormat::BGRX8 },
    { 17, Game::PixelFormat::BGR565 },
    { 18, Game::PixelFormat::BGRX5551 },
    { 19, Game::PixelFormat::BGRA4444 },
    { 20, Game::PixelFormat::DXT1 },
    { 21, Game::PixelFormat::BGRA5551 },
};

Game::PixelFormat VtfPixelFormat(const Game::ByteReader &file, int32_t number) {
    for (const VtfFormat &known : kVtfFormats) {
        if (known.number == number) {
            return known.format;
        }
    }
    Game::Fail<UnsupportedFileError>(file.FileName(), "VTF pixel format ", number, " is not supported");
}

/// The minor one.
uint32_t ReadVtfVersion(Game::ByteReader &file) {
    if (file.Remaining() < Vtf::kSignature.size() || !file.Take(Vtf::kSignature.size()).Has(Vtf::kSignature)) {
        file.Fail("this is no VTF texture");
    }
    const uint32_t major = file.U32();
    const uint32_t minor = file.U32();
    if (major != kVtfMajor || minor > kLastVtfMinor) {
        Game::Fail<UnsupportedFileError>(file.FileName(), "VTF version ", major, ".", minor, " is not supported, only 7.0 to 7.5");
    }
    return minor;
}

/// From version 7.3 on, a list of resources says where the images are.
uint32_t FindVtfImages(const Game::ByteReader &file) {
    constexpr size_t kCountOffset = 68, kListOffset = 80;
    constexpr uint32_t kImagesTag = 0x30, kTagMask = 0xFFFFFF;
    const auto resources =
            file.At(kListOffset, "resources").Array<std::array<uint32_t, 2>>(file.At(kCountOffset, "header").U32(), "resources");
    for (size_t i = 0; i < resources.size(); ++i) {
        if ((resources[i][0] & kTagMask) == kImagesTag) {
            return resources[i][1];
        }
    }
    file.Fail("the VTF has no image");
}

/// The file has the smallest mip first, and all frames of one mip together.
void ReadVtfMips(Game::ByteReader images, unsigned storedMips, Vtf &vtf) {
    Game::PixelView &pixels = vtf.pixels;
    pixels.pieces.resize(storedMips);
    for (size_t mip = storedMips; mip-- > 0;) {
        const uint64_t size = Game::ImageSize(pixels.format, pixels.width, pixels.height, mip);
        pixels.pieces[mip] = images.Take(size, 1, "bytes of pixels");
        images.Take(mip == 0 ? 0 : size, vtf.frames - 1, "bytes of further frames");
    }
    pixels.pieces.resize(pixels.mipCount);
}

/// The game samples the thumbnail for the colour of debris.
Game::Pixels ThumbnailOf(const Game::Pixels &rgba) {
    constexpr uint32_t kLongestSide = 16;
    const unsigned mip = Game::FullMipCount(rgba.width / kLongestSide, rgba.height / kLongestSide) - 1;
    return Game::Resample(rgba, Game::MipSide(rgba.width, mip), Game::MipSide(rgba.height, mip));
}

/// The mean colour in linear light, which the map compiler uses for bounces.
Game::Float3 ReflectivityOf(const Game::Pixels &rgba) {
    constexpr double kGamma = 2.2;
    Game::Float3 mean{};
    for (size_t i = 0; i < rgba.bytes.size(); i += Game::kRgbaSize) {
        for (size_t channel = 0; channel < mean.size(); ++channel) {
            mean[channel] += static_cast<float>(std::pow(rgba.bytes[i + channel] / 255.0, kGamma) / (rgba.width * rgba.height));
        }
    }
    return mean;
}

Game::Bytes WriteVtfFile(const Game::Pixels &blocks, const Game::Pixels &thumbnail, uint32_t flags) {
    constexpr size_t kHeaderSize = 80;
    Game::ByteWriter out;
    out.Append(Vtf::kSignature);
    out.U32(kVtfMajor);
    out.U32(kWrittenVtfMinor);
    out.U32(kHeaderSize);
    out.U16(blocks.width);
    out.U16(blocks.height);
    out.U32(flags | (blocks.format == Game::PixelFormat::DXT1 ? 0 : Vtf::kHasAlpha));
    out.U16(1); // frames
    out.U16(0); // first frame
    out.Zeros(kVtfPadding);
    out.Write(ReflectivityOf(thumbnail));
    out.Zeros(kVtfPadding);
    out.F32(1); // bump scale
    out.I32(VtfFormatNumber(blocks.format));
    out.U8(blocks.mipCount);
    out.I32(VtfFormatNumber(Game::PixelFormat::DXT1));
    out.U8(thumbnail.width);
    out.U8(thumbnail.height);
    out.U16(1); // depth
    out.Align(kHeaderSize);
    Game::EncodeDxt(thumbnail, Game::PixelFormat::DXT1, out);
    size_t end = blocks.bytes.size();
    for (size_t mip = blocks.mipCount; mip-- > 0;) {
        const auto size = static_cast<size_t>(Game::ImageSize(blocks.format, blocks.width, blocks.height, mip));
        end -= size;
        out.Append(Game::ByteView(&blocks.bytes[end], size));
    }
    return out.Release();
}

} // namespace

Vtf ReadVtf(Game::ByteReader file, bool withMips, const Game::Budget &budget) {
    Vtf vtf;
    Game::PixelView &pixels = vtf.pixels;
    const uint32_t minor = ReadVtfVersion(file);
    const uint32_t headerSize = file.U32();
    pixels.width = file.U16();
    pixels.height = file.U16();
    vtf.flags = file.U32();
    vtf.frames = std::max<uint16_t>(file.U16(), 1);
    file = file.At(kVtfFormatAt, "header");
    pixels.format = VtfPixelFormat(file, file.I32());
    const unsigned storedMips = std::max<unsigned>(file.U8(), 1);
    const int32_t thumbnailFormat = file.I32();
    const uint8_t thumbnailWidth = file.U8();
    const uint8_t thumbnailHeight = file.U8();
    const uint16_t depth = minor >= 2 ? file.U16() : 1;

    if ((vtf.flags & Vtf::kCubeMap) || depth > 1) {
        Game::Fail<UnsupportedFileError>(file.FileName(), "cube maps and volumes are not supported");
    }
    Game::CheckImageSides(file.FileName(), pixels.width, pixels.height, budget);
    uint64_t start = minor >= 3 ? FindVtfImages(file) : headerSize;
    if (minor < 3 && thumbnailFormat != -1 && thumbnailWidth != 0 && thumbnailHeight != 0) {
        start += Game::ImageSize(VtfPixelFormat(file, thumbnailFormat), thumbnailWidth, thumbnailHeight);
    }
    pixels.mipCount = withMips ? std::min(storedMips, Game::FullMipCount(pixels.width, pixels.height)) : 1;
    ReadVtfMips(file.At(static_cast<int64_t>(start), "images"), storedMips, vtf);
    return vtf;
}

int32_t VtfFormatNumber(Game::PixelFormat format) {
    return std::find_if(std::begin(kVtfFormats), std::end(kVtfFormats), [&](const VtfFormat &known) {
        return known.format == format;
    })->number;
}

Game::Bytes WriteVtf(const Game::Pixels &image, uint32_t flags) {
    const uint32_t width = Game::NearestPowerOfTwo(image.width, kLongestVtfSide);
    const uint32_t height = Game::NearestPowerOfTwo(image.height, kLongestVtfSide);
    Game::Pixels rgba = Game::ToRgba(image);
    if (width != image.width || height != image.height) {
        rgba = Game::Resample(rgba, width, height);
    } else if (Game::IsBlockFormat(image.format) && image.mipCount == Game::FullMipCount(width, height)) {
        return WriteVtfFile(image, ThumbnailOf(rgba), flags);
    }
    const Game::PixelFormat format = Game::IsOpaque(rgba) ? Game::PixelFormat::DXT1 : Game::PixelFormat::DXT5;
    return WriteVtfFile(Game::EncodeMips(rgba, { format, Game::FullMipCount(width, height) }), ThumbnailOf(rgba), flags);
}

} // namespace Assimp::Source

#endif
