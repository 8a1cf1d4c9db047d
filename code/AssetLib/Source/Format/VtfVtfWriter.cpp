#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Format/VtfVtfWriter.h"

#include "AssetLib/GameCommon/Image/Dxt.h"
#include "AssetLib/GameCommon/Image/DxtEncoder.h"
#include "AssetLib/GameCommon/Image/Resample.h"
#include "AssetLib/Source/Format/Vtf.h"

#include <cmath>

namespace Assimp::Source {

namespace {

uint32_t NearestVtfSide(uint32_t side) {
    uint32_t power = Game::kBlockSide;
    while (power < kLongestVtfSide && side >= power + power / 2) {
        power *= 2;
    }
    return power;
}

Game::Pixels EncodeVtfMips(const Game::Pixels &rgba) {
    const Game::PixelFormat format = Game::IsOpaque(rgba) ? Game::PixelFormat::DXT1 : Game::PixelFormat::DXT5;
    const unsigned count = Game::FullMipCount(rgba.width, rgba.height);
    Game::ByteWriter out;
    EncodeDxt(rgba, format, out);
    Game::Pixels smaller;
    for (unsigned mip = 1; mip < count; ++mip) {
        smaller = Resample(mip == 1 ? rgba : smaller, Game::MipSide(rgba.width, mip), Game::MipSide(rgba.height, mip));
        EncodeDxt(smaller, format, out);
    }
    return { format, rgba.width, rgba.height, out.Release(), count };
}

/// The game samples the thumbnail for the colour of debris.
Game::Pixels ThumbnailOf(const Game::Pixels &rgba) {
    constexpr uint32_t kLongestSide = 16;
    const unsigned mip = Game::FullMipCount(rgba.width / kLongestSide, rgba.height / kLongestSide) - 1;
    return Resample(rgba, Game::MipSide(rgba.width, mip), Game::MipSide(rgba.height, mip));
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
    out.U32(7);
    out.U32(2);
    out.U32(kHeaderSize);
    out.U16(blocks.width);
    out.U16(blocks.height);
    out.U32(flags | (blocks.format == Game::PixelFormat::DXT1 ? 0 : Vtf::kHasAlpha));
    out.U16(1); // frames
    out.Zeros(6); // first frame, padding
    out.Write(ReflectivityOf(thumbnail));
    out.Zeros(4); // padding
    out.F32(1); // bump scale
    out.I32(VtfFormatNumber(blocks.format));
    out.U8(blocks.mipCount);
    out.I32(VtfFormatNumber(Game::PixelFormat::DXT1));
    out.U8(thumbnail.width);
    out.U8(thumbnail.height);
    out.U16(1); // depth
    out.Align(kHeaderSize);
    EncodeDxt(thumbnail, Game::PixelFormat::DXT1, out);
    size_t end = blocks.bytes.size();
    for (size_t mip = blocks.mipCount; mip-- > 0;) {
        const auto size = static_cast<size_t>(Game::ImageSize(blocks.format, blocks.width, blocks.height, mip));
        end -= size;
        out.Append(Game::ByteView(&blocks.bytes[end], size));
    }
    return out.Release();
}

} // namespace

Game::Bytes WriteVtf(const Game::Pixels &image, uint32_t flags) {
    const uint32_t width = NearestVtfSide(image.width), height = NearestVtfSide(image.height);
    Game::Pixels rgba = Game::ToRgba(image);
    if (width != image.width || height != image.height) {
        rgba = Resample(rgba, width, height);
    } else if (Game::IsBlockFormat(image.format) && image.mipCount == Game::FullMipCount(width, height)) {
        return WriteVtfFile(image, ThumbnailOf(rgba), flags);
    }
    return WriteVtfFile(EncodeVtfMips(rgba), ThumbnailOf(rgba), flags);
}

} // namespace Assimp::Source

#endif
