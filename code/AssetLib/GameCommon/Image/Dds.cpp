#include "AssetLib/GameCommon/Image/Dds.h"

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Encoding.h"

namespace Assimp::Game {

namespace {

namespace DdsFlags {
// Of the header.
constexpr uint32_t kRequired = 0x1007, kPitch = 0x8, kMipCount = 0x20000, kLinearSize = 0x80000;
// Of the pixel format.
constexpr uint32_t kHasAlpha = 0x1, kOnlyAlpha = 0x2, kFourCc = 0x4, kRgb = 0x40, kLuminance = 0x20000;
// Of the two sets of capabilities.
constexpr uint32_t kTexture = 0x1000, kWithMips = 0x400008, kCubeMapOrVolume = 0x200200;
} // namespace DdsFlags

constexpr size_t kDdsReservedSize = 44, kDdsPixelFormatSize = 32, kFourCcSize = 4;

/// From PixelFormat::DXT1 on.
constexpr std::array<std::string_view, 3> kFourCcs{ "DXT1", "DXT3", "DXT5" };

PixelFormat ReadDdsPixelFormat(ByteReader &file) {
    file.Skip(sizeof(uint32_t)); // size
    const uint32_t flags = file.U32();
    const std::string_view fourCc = file.FixedString(kFourCcSize);
    ChannelMasks masks{ file.U32(), file.Read<std::array<uint32_t, 4>>() };
    if (flags & DdsFlags::kFourCc) {
        const auto known = std::find(kFourCcs.begin(), kFourCcs.end(), fourCc);
        if (known == kFourCcs.end()) {
            Fail<UnsupportedFileError>(file.FileName(), "the DDS compression \"", fourCc, "\" is not supported");
        }
        return static_cast<PixelFormat>(static_cast<int>(PixelFormat::DXT1) + (known - kFourCcs.begin()));
    }
    if (flags & DdsFlags::kLuminance) {
        masks.rgba[1] = masks.rgba[2] = masks.rgba[0];
    }
    if (!(flags & (DdsFlags::kHasAlpha | DdsFlags::kOnlyAlpha))) {
        masks.rgba[3] = 0;
    }
    const std::optional<PixelFormat> format = FormatWithMasks(masks);
    if (!format) {
        Fail<UnsupportedFileError>(file.FileName(), "DDS pixels of ", masks.bitsPerPixel, " bits with the red mask ", Hex(masks.rgba[0], 8),
                " are not supported");
    }
    return *format;
}

void WriteDdsPixelFormat(ByteWriter &out, PixelFormat format) {
    ChannelMasks masks{};
    uint32_t flags = DdsFlags::kFourCc;
    std::string_view fourCc;
    if (IsBlockFormat(format)) {
        fourCc = kFourCcs[static_cast<size_t>(format) - static_cast<size_t>(PixelFormat::DXT1)];
    } else if (masks = MasksOf(format); format == PixelFormat::Alpha8) {
        flags = DdsFlags::kOnlyAlpha;
    } else {
        flags = (masks.rgba[0] == masks.rgba[1] ? DdsFlags::kLuminance : DdsFlags::kRgb) | (masks.rgba[3] != 0 ? DdsFlags::kHasAlpha : 0);
    }
    if (flags & DdsFlags::kLuminance) {
        masks.rgba[1] = masks.rgba[2] = 0;
    }
    out.U32(kDdsPixelFormatSize);
    out.U32(flags);
    out.FixedString(fourCc, kFourCcSize);
    out.U32(masks.bitsPerPixel);
    out.Write(masks.rgba);
}

} // namespace

PixelView ReadDds(ByteReader file, const Budget &budget) {
    if (!file.Take(kDdsSignature.size()).Has(kDdsSignature)) {
        file.Fail("this is no DDS image");
    }
    PixelView pixels;
    file.Skip(2 * sizeof(uint32_t)); // header size, flags
    pixels.height = file.U32();
    pixels.width = file.U32();
    file.Skip(2 * sizeof(uint32_t)); // pitch, depth
    const uint32_t mipCount = std::min(file.U32(), FullMipCount(pixels.width, pixels.height));
    file.Skip(kDdsReservedSize);
    pixels.format = ReadDdsPixelFormat(file);
    file.Skip(sizeof(uint32_t)); // first capabilities
    if (file.U32() & DdsFlags::kCubeMapOrVolume) {
        Fail<UnsupportedFileError>(file.FileName(), "cube maps and volumes are not supported");
    }
    file.Skip(kDdsHeaderSize - file.Position());

    CheckImageSides(file.FileName(), pixels.width, pixels.height, budget);
    uint64_t size = ImageSize(pixels.format, pixels.width, pixels.height);
    for (; pixels.mipCount < mipCount; ++pixels.mipCount) {
        const uint64_t withNext = size + ImageSize(pixels.format, pixels.width, pixels.height, pixels.mipCount);
        if (withNext > file.Remaining()) {
            break;
        }
        size = withNext;
    }
    pixels.pieces = { file.Take(size, 1, "bytes of pixels") };
    return pixels;
}

Bytes WriteDdsHeader(const PixelView &pixels) {
    const bool hasBlocks = IsBlockFormat(pixels.format), hasMips = pixels.mipCount > 1;
    ByteWriter out;
    out.Append(kDdsSignature);
    out.U32(kDdsHeaderSize - kDdsSignature.size());
    out.U32(DdsFlags::kRequired | (hasBlocks ? DdsFlags::kLinearSize : DdsFlags::kPitch) | (hasMips ? DdsFlags::kMipCount : 0));
    out.U32(pixels.height);
    out.U32(pixels.width);
    out.U32(ImageSize(pixels.format, pixels.width, hasBlocks ? pixels.height : 1));
    out.U32(0); // depth
    out.U32(pixels.mipCount);
    out.Zeros(kDdsReservedSize);
    WriteDdsPixelFormat(out, pixels.format);
    out.U32(DdsFlags::kTexture | (hasMips ? DdsFlags::kWithMips : 0));
    out.Zeros(kDdsHeaderSize - out.Position());
    return out.Release();
}

Bytes WriteDds(const Pixels &pixels) {
    Bytes file = WriteDdsHeader(pixels);
    file.insert(file.end(), pixels.bytes.begin(), pixels.bytes.end());
    return file;
}

} // namespace Assimp::Game
