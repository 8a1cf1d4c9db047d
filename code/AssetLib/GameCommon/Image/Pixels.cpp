#include "AssetLib/GameCommon/Image/Pixels.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Image/Dxt.h"

#include <cmath>
#include <numeric>
#include <utility>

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

using ChannelDecoders = std::array<ChannelDecoder, kRgbaSize>;

const ChannelDecoders &DecodersOf(PixelFormat format) {
    static const std::vector<ChannelDecoders> decoders = [] {
        std::vector<ChannelDecoders> all;
        all.reserve(kMasks.size());
        for (const ChannelMasks &masks : kMasks) {
            all.push_back({ { { masks.rgba[0], 0 }, { masks.rgba[1], 0 }, { masks.rgba[2], 0 }, { masks.rgba[3], UINT8_MAX } } });
        }
        return all;
    }();
    return decoders[static_cast<size_t>(format)];
}

void DecodeByMasks(PixelFormat format, const uint8_t *in, RgbaSpan rgba) {
    const uint32_t bits = MasksOf(format).bitsPerPixel;
    const auto [red, green, blue, alpha] = DecodersOf(format);
    for (uint8_t *out = rgba.begin; out != rgba.end; out += kRgbaSize) {
        uint32_t pixel = 0;
        for (uint32_t shift = 0; shift < bits; shift += 8) {
            pixel |= uint32_t(*in++) << shift;
        }
        Store(out, std::array{ red(pixel), green(pixel), blue(pixel), alpha(pixel) });
    }
}

/// The z of a unit normal, by 256 * y + x.
using HeightTable = std::array<uint8_t, 1 << 16>;

const HeightTable &NormalHeights() {
    static const HeightTable heights = [] {
        constexpr float kHalf = 127.5F, kMiddleByte = 128;
        HeightTable table{};
        for (size_t xy = 0; xy < table.size(); ++xy) {
            const float x = static_cast<float>(xy & 0xFF) - kHalf, y = static_cast<float>(xy >> 8) - kHalf;
            table[xy] = static_cast<uint8_t>(std::sqrt(std::max(kHalf * kHalf - x * x - y * y, 0.F)) + kMiddleByte);
        }
        return table;
    }();
    return heights;
}

} // namespace

PixelView::PixelView(const Pixels &pixels) :
        format(pixels.format), width(pixels.width), height(pixels.height), pieces{ pixels.bytes }, mipCount(pixels.mipCount) {}

PixelView::PixelView(Pixels &&pixels) :
        PixelView(std::as_const(pixels)) {
    owner = std::make_shared<const Bytes>(std::move(pixels.bytes));
}

size_t JoinedSize(const std::vector<ByteView> &pieces) {
    return std::accumulate(pieces.begin(), pieces.end(), size_t(0), [](size_t sum, ByteView piece) { return sum + piece.size; });
}

Pixels PixelView::Copy() const {
    Pixels pixels{ format, width, height, {}, mipCount };
    pixels.bytes.reserve(JoinedSize(pieces));
    for (const ByteView piece : pieces) {
        pixels.bytes.insert(pixels.bytes.end(), piece.begin(), piece.end());
    }
    return pixels;
}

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
    if (pixels.format != PixelFormat::RGBA8) {
        return ToRgba(PixelView(pixels));
    }
    pixels.bytes.resize(static_cast<size_t>(ImageSize(pixels.format, pixels.width, pixels.height)));
    pixels.mipCount = 1;
    return pixels;
}

Pixels ToRgba(const PixelView &image) {
    const size_t rowSize = image.width * kRgbaSize;
    Pixels rgba{ PixelFormat::RGBA8, image.width, image.height, Bytes(rowSize * image.height) };
    for (uint32_t top = 0; top < image.height; top += kStripRows) {
        DecodeStrip(image, top, rgba.bytes.data() + top * rowSize);
    }
    return rgba;
}

RgbaSpan DecodeStrip(const PixelView &image, uint32_t top, uint8_t *rgba) {
    static_assert(kStripRows == kBlockSide);
    const uint32_t rows = std::min(kStripRows, image.height - top);
    const RgbaSpan strip(rgba, size_t(image.width) * rows);
    const uint8_t *in = image.pieces.front().data + ImageSize(image.format, image.width, kStripRows) * (top / kStripRows);
    if (IsBlockFormat(image.format)) {
        DecodeDxt(image.format, in, image.width, rows, rgba);
    } else if (image.format == PixelFormat::RGBA8) {
        std::copy_n(in, strip.end - strip.begin, rgba);
    } else {
        DecodeByMasks(image.format, in, strip);
    }
    return strip;
}

bool IsOpaque(const PixelView &image) {
    if (IsBlockFormat(image.format) ? HasOnlyOpaqueBlocks(image) : MasksOf(image.format).rgba[3] == 0) {
        return true;
    }
    const RawBytes room = StripFor(image);
    uint32_t common = kAlphaBits;
    for (uint32_t top = 0; top < image.height && common == kAlphaBits; top += kStripRows) {
        const RgbaSpan strip = DecodeStrip(image, top, room.data());
        for (const uint8_t *pixel = strip.begin; pixel != strip.end; pixel += kRgbaSize) {
            common &= Load<uint32_t>(pixel);
        }
    }
    return common == kAlphaBits;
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

void ToGreenUp(RgbaSpan rgba, NormalEncoding encoding) {
    constexpr uint32_t kGreenBits = 0xFF00;
    if (encoding == NormalEncoding::GreenDown) {
        ChangeWords(rgba, [](uint32_t word) { return word ^ kGreenBits; });
    } else if (encoding == NormalEncoding::AlphaAndGreen) {
        const HeightTable &heights = NormalHeights();
        ChangeWords(rgba, [&heights](uint32_t word) {
            const uint32_t xy = word >> kAlphaShift | (word & kGreenBits);
            return xy | uint32_t(heights[xy]) << 16 | kAlphaBits;
        });
    }
}

} // namespace Assimp::Game
