#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/DrawnImages.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Image/Opacity.h"
#include "AssetLib/GameCommon/Image/Resample.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

namespace Assimp::Source {

namespace {

constexpr size_t kColors = 3, kAlpha = 3;
/// The game's, between the bytes of a colour and its light.
constexpr double kLightGamma = 2.2;
constexpr size_t kSealBits = 64;
constexpr uint64_t kSealMark = 0xD7A3C15B;

/// Large enough for a seal.
Game::Pixels FitForDrawing(const Game::PixelView &image, uint32_t longestSide) {
    constexpr uint32_t kShortestSide = 8;
    Game::Pixels rgba = DecodeVtfPixels(image);
    const uint32_t width = std::clamp(rgba.width, kShortestSide, longestSide), height = std::clamp(rgba.height, kShortestSide, longestSide);
    if (width != rgba.width || height != rgba.height) {
        rgba = Game::Resample(rgba, width, height);
    }
    return rgba;
}

/// Calls `visit` with each pixel, as a word, of every `step`th strip, for as long as `wantsMore()` after a strip.
template <class Visit, class WantsMore>
void VisitStrips([[maybe_unused]] const Game::PixelView &image, [[maybe_unused]] uint32_t step, [[maybe_unused]] Visit visit,
        [[maybe_unused]] WantsMore wantsMore) {
#ifndef ASSIMP_BUILD_NO_GAME_IMAGES
    const Game::RawBytes room = Game::StripFor(image);
    for (uint32_t top = 0; top < image.height && wantsMore(); top += step * Game::kStripRows) {
        const Game::RgbaSpan strip = Game::DecodeStrip(image, top, room.data());
        for (const uint8_t *pixel = strip.begin; pixel != strip.end; pixel += Game::kRgbaSize) {
            visit(Game::Load<uint32_t>(pixel));
        }
    }
#endif
}

/// The shares of red, green and blue, as a word like the pixel's.
uint32_t SharesOf(uint32_t pixel, LightMask::Channel channel) {
    constexpr uint32_t kEachColor = 0x10101;
    if (channel == LightMask::Channel::Color) {
        return pixel & ~Game::kAlphaBits;
    }
    return ((channel == LightMask::Channel::Alpha ? pixel : ~pixel) >> Game::kAlphaShift) * kEachColor;
}

/// What a share of the light and a tint make of a colour.
class Dimmer {
public:
    explicit Dimmer(const Game::Float3 &tint) {
        for (size_t share = 0; share <= UINT8_MAX; ++share) {
            const double ofShare = std::pow(static_cast<double>(share) / UINT8_MAX, 1 / kLightGamma);
            for (size_t color = 0; color < kColors; ++color) {
                const double factor = tint[color] > 0 && share > 0 ? ofShare * std::pow(tint[color], 1 / kLightGamma) : 0;
                mFactors[color][share] = static_cast<uint32_t>(std::min<double>(factor, UINT8_MAX) * kOne);
            }
        }
    }

    uint32_t operator()(uint32_t pixel, uint32_t shares) const {
        const auto dim = [&](unsigned color) {
            const uint32_t value = (pixel >> 8 * color & UINT8_MAX) * mFactors[color][shares >> 8 * color & UINT8_MAX];
            return std::min<uint32_t>((value + kOne / 2) / kOne, UINT8_MAX) << 8 * color;
        };
        return dim(0) | dim(1) | dim(2) | Game::kAlphaBits;
    }

private:
    static constexpr uint32_t kOne = 1 << 16;
    std::array<std::array<uint32_t, 256>, kColors> mFactors{};
};

double TintFactor(float tint, uint8_t alpha) {
    return 1 + (tint - 1.0) * alpha / UINT8_MAX;
}

/// Red spans the exponents from 1 to 150.
double ExponentOfRed(double red) {
    return 1 + 149 * red / UINT8_MAX;
}

size_t PlaceOfSealBit(size_t bit) {
    return bit / kColors * Game::kRgbaSize + bit % kColors;
}

/// The mark in the low half, and in the high half FNV-1a over whole pixels, less their alpha and the seal's own bits.
uint64_t SealFor(const Game::Pixels &rgba) {
    constexpr uint32_t kLowestBits = 0x10101;
    uint32_t hash = 0x811C9DC5;
    const uint8_t *bytes = rgba.bytes.data();
    for (size_t i = 0, size = rgba.bytes.size(), end = PlaceOfSealBit(kSealBits); i < size; i += Game::kRgbaSize) {
        hash = (hash ^ (Game::Load<uint32_t>(bytes + i) | Game::kAlphaBits | (i < end ? kLowestBits : 0))) * 0x1000193U;
    }
    return uint64_t(hash) << 32 | kSealMark;
}

} // namespace

Game::Pixels DecodeVtfPixels(const Game::PixelView &image) {
#ifdef ASSIMP_BUILD_NO_GAME_IMAGES
    return image.Copy();
#else
    return Game::ToRgba(image);
#endif
}

Game::Float3 TintOfVmt(const Vmt &vmt) {
    const Game::Float3 first = vmt.Color("$color").value_or(kWhite), second = vmt.Color("$color2").value_or(kWhite);
    Game::Float3 tint{};
    for (size_t color = 0; color < kColors; ++color) {
        tint[color] = std::clamp(first[color] * second[color], 0.F, 1.F);
    }
    return tint;
}

BaseLook BaseLook::Of(const Vmt &vmt) {
    return { vmt.Flag("$blendtintbybasealpha") ? TintOfVmt(vmt) : kWhite, vmt.Flag("$translucent") || vmt.Flag("$alphatest"),
        vmt.Flag("$additive") };
}

void BaseLook::Apply(Game::Pixels &rgba) const {
    for (size_t i = 0, size = maskedTint != kWhite ? rgba.bytes.size() : 0; i < size; i += Game::kRgbaSize) {
        uint8_t *pixel = &rgba.bytes[i];
        for (size_t color = 0; color < kColors; ++color) {
            pixel[color] = Game::ToByte(pixel[color] * TintFactor(maskedTint[color], pixel[kAlpha]) / UINT8_MAX);
        }
    }
    if (!alphaIsOpacity) {
        Game::DropAlpha(rgba);
    }
}

bool BaseLook::RemoveTint(Game::Pixels &rgba) const {
    bool fits = true;
    for (size_t i = 0, size = maskedTint != kWhite ? rgba.bytes.size() : 0; i < size; i += Game::kRgbaSize) {
        uint8_t *pixel = &rgba.bytes[i];
        for (size_t color = 0; color < kColors; ++color) {
            const double brightest = UINT8_MAX * TintFactor(maskedTint[color], pixel[kAlpha]);
            fits = fits && pixel[color] <= brightest + 1;
            pixel[color] = Game::ToByte(pixel[color] / std::max(brightest, 1.0));
        }
    }
    return fits;
}

bool LightMask::IsFull() const {
    if (image == nullptr) {
        return true;
    }
#ifndef ASSIMP_BUILD_NO_GAME_IMAGES
    if (channel == Channel::Alpha) {
        return Game::IsOpaque(*image);
    }
#endif
    uint32_t common = ~Game::kAlphaBits;
    const auto isFull = [&] { return common == ~Game::kAlphaBits; };
    VisitStrips(
            *image, 1, [&](uint32_t pixel) { common &= SharesOf(pixel, channel); }, isFull);
    return isFull();
}

Game::Pixels DrawGlow(const Game::Pixels &base, const LightMask &mask, const Game::Float3 &tint) {
    constexpr uint32_t kLongestSide = 2048;
    Game::Pixels glow = FitForDrawing(base, kLongestSide), shares = DecodeVtfPixels(*mask.image);
    if (shares.width > glow.width) {
        glow = Game::Resample(glow, std::min(shares.width, kLongestSide), std::clamp(shares.height, glow.height, kLongestSide));
    }
    shares = Game::Resample(shares, glow.width, glow.height);
    const Dimmer dim(tint);
    const uint8_t *share = shares.bytes.data();
    Game::ChangeWords(glow, [&](uint32_t pixel) {
        return dim(pixel, SharesOf(Game::Load<uint32_t>(std::exchange(share, share + Game::kRgbaSize)), mask.channel));
    });
    Seal(glow);
    return glow;
}

Game::Pixels MaskOfGlow(Game::Pixels glow, const Game::Pixels &base) {
    const Game::Pixels full = Game::Resample(base, glow.width, glow.height);
    for (size_t i = 0; i < glow.bytes.size(); ++i) {
        const double share = glow.bytes[i] / std::max<double>(full.bytes[i], 1);
        glow.bytes[i] = i % Game::kRgbaSize == kAlpha ? uint8_t(UINT8_MAX) : Game::ToByte(std::pow(share, kLightGamma));
    }
    return glow;
}

Game::Pixels DrawSpecular(const LightMask &mask, const Game::Float3 &tint) {
    constexpr uint32_t kLongestSide = 1024;
    Game::Pixels specular = FitForDrawing(*mask.image, kLongestSide);
    const Dimmer dim(tint);
    if (mask.channel == LightMask::Channel::Color) {
        Game::ChangeWords(specular, [&](uint32_t pixel) { return dim(UINT32_MAX, pixel); });
    } else {
        std::array<uint32_t, 256> byAlpha{};
        for (uint32_t alpha = 0; alpha < byAlpha.size(); ++alpha) {
            byAlpha[alpha] = dim(UINT32_MAX, SharesOf(alpha << Game::kAlphaShift, mask.channel));
        }
        Game::ChangeWords(specular, [&](uint32_t pixel) { return byAlpha[pixel >> Game::kAlphaShift]; });
    }
    Seal(specular);
    return specular;
}

Game::Pixels DrawRoughness(const Game::PixelView &exponents) {
    constexpr uint32_t kLongestSide = 1024;
    std::array<uint8_t, 256> roughness{};
    for (size_t red = 0; red < roughness.size(); ++red) {
        roughness[red] = Game::ToByte(std::pow(2 / (ExponentOfRed(static_cast<double>(red)) + 2), 0.25));
    }
    Game::Pixels rgba = FitForDrawing(exponents, kLongestSide);
    Game::ChangeWords(rgba, [&](uint32_t pixel) { return roughness[pixel & UINT8_MAX] * 0x10101U | Game::kAlphaBits; });
    return rgba;
}

float MeanExponent(const Game::PixelView &exponents) {
    // Some strips tell the mean well enough, and an import that decodes nothing else stays quick.
    constexpr uint32_t kMostStrips = 16;
    uint64_t sum = 0, count = 0;
    const auto add = [&](uint32_t pixel) { sum += pixel & UINT8_MAX, ++count; };
    VisitStrips(exponents, exponents.height / Game::kStripRows / kMostStrips | 1, add, [] { return true; });
    return static_cast<float>(ExponentOfRed(static_cast<double>(sum) / static_cast<double>(count)));
}

void Seal(Game::Pixels &rgba) {
    const uint64_t seal = SealFor(rgba);
    for (size_t bit = 0; bit < kSealBits; ++bit) {
        uint8_t &byte = rgba.bytes[PlaceOfSealBit(bit)];
        byte = static_cast<uint8_t>((byte & ~1U) | (seal >> bit & 1));
    }
}

SealState SealOf(const Game::Pixels &rgba) {
    uint64_t found = 0;
    for (size_t bit = 0; bit < kSealBits && PlaceOfSealBit(bit) < rgba.bytes.size(); ++bit) {
        found |= uint64_t(rgba.bytes[PlaceOfSealBit(bit)] & 1U) << bit;
    }
    if ((found & UINT32_MAX) != kSealMark) {
        return SealState::Absent;
    }
    return found == SealFor(rgba) ? SealState::Intact : SealState::Edited;
}

} // namespace Assimp::Source

#endif
