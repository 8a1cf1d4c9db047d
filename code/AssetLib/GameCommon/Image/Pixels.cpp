#include "AssetLib/GameCommon/Image/Pixels.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Image/Dxt.h"

#include <cmath>

namespace Assimp::Game {

namespace {

/// In the order of PixelFormat.
constexpr std::array<ChannelMasks, static_cast<size_t>(PixelFormat::DXT1)> kMasks{ {
        { 32, { 0xFF, 0xFF00, 0xFF0000, 0xFF000000 } },
        { 32, { 0xFF000000, 0xFF0000, 0xFF00, 0xFF } },
        { 32, { 0xFF0000, 0xFF00, 0xFF, 0xFF000000 } },
        { 32, { 0xFF, 0xFF00, 0xFF0000, 0 } },
        { 32, { 0xFF0000, 0xFF00, 0xFF, 0 } },
        { 24, { 0xFF, 0xFF00, 0xFF0000, 0 } },
        { 24, { 0xFF0000, 0xFF00, 0xFF, 0 } },
        { 8, { 0xFF, 0xFF, 0xFF, 0 } },
        { 16, { 0xFFFF, 0xFFFF, 0xFFFF, 0 } },
        { 16, { 0xFF, 0xFF, 0xFF, 0xFF00 } },
        { 8, { 0, 0, 0, 0xFF } },
        { 16, { 0x1F, 0x7E0, 0xF800, 0 } },
        { 16, { 0xF800, 0x7E0, 0x1F, 0 } },
        { 16, { 0x7C00, 0x3E0, 0x1F, 0 } },
        { 16, { 0x7C00, 0x3E0, 0x1F, 0x8000 } },
        { 16, { 0xF00, 0xF0, 0xF, 0xF000 } },
} };

/// Takes one channel out of a pixel, and widens it to 8 bits by repeating its high bits.
class ChannelDecoder {
public:
    ChannelDecoder(uint32_t mask, uint8_t ifAbsent) {
        mValues[0] = ifAbsent;
        if (mask == 0) {
            return;
        }
        for (mMask = mask; mMask % 2 == 0 || mMask > 0xFF; mMask >>= 1) {
            ++mShift;
        }
        for (uint32_t value = 0; value <= mMask; ++value) {
            mValues[value] = static_cast<uint8_t>(std::min(value * 256 / mMask, 255U));
        }
    }

    uint8_t operator()(uint32_t pixel) const { return mValues[pixel >> mShift & mMask]; }

private:
    uint32_t mShift = 0, mMask = 0;
    std::array<uint8_t, 256> mValues{};
};

void DecodeByMasks(const Pixels &pixels, Bytes &rgba) {
    const ChannelMasks masks = MasksOf(pixels.format);
    const ChannelDecoder red(masks.rgba[0], 0), green(masks.rgba[1], 0), blue(masks.rgba[2], 0), alpha(masks.rgba[3], 255);
    const uint8_t *in = pixels.bytes.data();
    for (uint8_t *out = rgba.data(), *end = out + rgba.size(); out != end; out += kRgbaSize) {
        uint32_t pixel = 0;
        for (uint32_t shift = 0; shift < masks.bitsPerPixel; shift += 8) {
            pixel |= uint32_t(*in++) << shift;
        }
        Store(out, std::array{ red(pixel), green(pixel), blue(pixel), alpha(pixel) });
    }
}

} // namespace

unsigned FullMipCount(uint32_t width, uint32_t height) {
    unsigned count = 1;
    for (uint32_t side = std::max(width, height); side > 1; side /= 2) {
        ++count;
    }
    return count;
}

void CheckImageSides(std::string_view file, uint64_t width, uint64_t height, const Budget &budget) {
    // However far the limit is raised, sizes must not overflow.
    constexpr uint64_t kLongestSide = 1 << 16;
    if (std::min(width, height) == 0 || std::max(width, height) > kLongestSide) {
        Fail<DamagedFileError>(file, "an image cannot have ", width, " x ", height, " pixels");
    }
    budget.Check(file, std::max(width, height), Limits::kImageSide);
}

uint64_t ImageSize(PixelFormat format, uint32_t width, uint32_t height, size_t mip) {
    const uint64_t columns = MipSide(width, mip), rows = MipSide(height, mip);
    if (IsBlockFormat(format)) {
        return ((columns + kBlockSide - 1) / kBlockSide) * ((rows + kBlockSide - 1) / kBlockSide) * BlockSize(format);
    }
    return columns * rows * (MasksOf(format).bitsPerPixel / 8);
}

Pixels ToRgba(Pixels pixels) {
    Pixels rgba{ PixelFormat::RGBA8, pixels.width, pixels.height, {} };
    if (pixels.format == PixelFormat::RGBA8) {
        rgba.bytes.swap(pixels.bytes);
    }
    rgba.bytes.resize(static_cast<size_t>(ImageSize(rgba.format, rgba.width, rgba.height)));
    if (IsBlockFormat(pixels.format)) {
        DecodeDxt(pixels, rgba.bytes.data());
    } else if (pixels.format != PixelFormat::RGBA8) {
        DecodeByMasks(pixels, rgba.bytes);
    }
    return rgba;
}

bool IsOpaque(const Pixels &rgba) {
    for (size_t i = kRgbaSize - 1; i < rgba.bytes.size(); i += kRgbaSize) {
        if (rgba.bytes[i] != 255) {
            return false;
        }
    }
    return true;
}

ChannelMasks MasksOf(PixelFormat format) {
    return kMasks[static_cast<size_t>(format)];
}

std::optional<PixelFormat> FormatWithMasks(const ChannelMasks &masks) {
    for (size_t i = 0; i < kMasks.size(); ++i) {
        if (kMasks[i].bitsPerPixel == masks.bitsPerPixel && kMasks[i].rgba == masks.rgba) {
            return static_cast<PixelFormat>(i);
        }
    }
    return std::nullopt;
}

void ToGreenUp(Pixels &rgba, NormalEncoding encoding) {
    if (encoding == NormalEncoding::GreenUp) {
        return;
    }
    constexpr float kHalf = 127.5F, kMiddleByte = 128;
    for (uint8_t *pixel = rgba.bytes.data(), *end = pixel + rgba.bytes.size(); pixel != end; pixel += kRgbaSize) {
        if (encoding == NormalEncoding::GreenDown) {
            pixel[1] = static_cast<uint8_t>(255 - pixel[1]);
        } else {
            const float x = pixel[3] - kHalf, y = pixel[1] - kHalf;
            pixel[0] = pixel[3];
            pixel[2] = static_cast<uint8_t>(std::sqrt(std::max(kHalf * kHalf - x * x - y * y, 0.F)) + kMiddleByte);
            pixel[3] = 255;
        }
    }
}

} // namespace Assimp::Game
