#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/DrawnImages.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Image/Opacity.h"
#include "AssetLib/GameCommon/Image/Resample.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace Assimp::Source {

namespace {

constexpr size_t kColors = 3, kAlpha = 3;
/// The game's, between the bytes of a colour and its light.
constexpr double kLightGamma = 2.2;
constexpr size_t kSealBits = 64;
constexpr uint64_t kSealMark = 0xD7A3C15B;

/// Large enough for a seal.
Game::Pixels FitForDrawing(const Game::Pixels &rgba, uint32_t longestSide) {
    constexpr uint32_t kShortestSide = 8;
    const uint32_t width = std::clamp(rgba.width, kShortestSide, longestSide), height = std::clamp(rgba.height, kShortestSide, longestSide);
    return width == rgba.width && height == rgba.height ? rgba : Game::Resample(rgba, width, height);
}

uint8_t ShareAt(const uint8_t *pixel, LightMask::Channel channel, size_t color) {
    if (channel == LightMask::Channel::Color) {
        return pixel[color];
    }
    return channel == LightMask::Channel::Alpha ? pixel[kAlpha] : static_cast<uint8_t>(UINT8_MAX - pixel[kAlpha]);
}

/// Multiplies the light of each pixel, and seals the result.
Game::Pixels Masked(Game::Pixels rgba, const LightMask &mask, const Game::Float3 &tint) {
    std::array<std::array<double, 256>, kColors> factors{};
    for (size_t color = 0; color < kColors; ++color) {
        for (size_t share = 0; share <= UINT8_MAX; ++share) {
            factors[color][share] = std::pow(static_cast<double>(share) / UINT8_MAX * std::max(tint[color], 0.F), 1 / kLightGamma);
        }
    }
    const Game::Pixels shares = mask.image != nullptr ? Game::Resample(*mask.image, rgba.width, rgba.height) : Game::Pixels();
    for (size_t i = 0; i < rgba.bytes.size(); i += Game::kRgbaSize) {
        uint8_t *pixel = &rgba.bytes[i];
        for (size_t color = 0; color < kColors; ++color) {
            const uint8_t share = mask.image != nullptr ? ShareAt(&shares.bytes[i], mask.channel, color) : uint8_t(UINT8_MAX);
            pixel[color] = Game::ToByte(pixel[color] * factors[color][share] / UINT8_MAX);
        }
        pixel[kAlpha] = UINT8_MAX;
    }
    Seal(rgba);
    return rgba;
}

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

/// The mark in the low half, and in the high half FNV-1a of the colours less the seal's own bits.
uint64_t SealFor(const Game::Pixels &rgba) {
    uint32_t hash = 0x811C9DC5;
    const uint8_t *bytes = rgba.bytes.data();
    for (size_t i = 0, size = rgba.bytes.size(), end = PlaceOfSealBit(kSealBits); i < size; ++i) {
        if (i % Game::kRgbaSize != kAlpha) {
            hash = (hash ^ (i < end ? bytes[i] | 1U : bytes[i])) * 0x1000193U;
        }
    }
    return uint64_t(hash) << 32 | kSealMark;
}

} // namespace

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
    for (size_t i = 0; image != nullptr && i < image->bytes.size(); i += Game::kRgbaSize) {
        for (size_t color = 0; color < kColors; ++color) {
            if (ShareAt(&image->bytes[i], channel, color) != UINT8_MAX) {
                return false;
            }
        }
    }
    return true;
}

Game::Pixels DrawGlow(const Game::Pixels &base, const LightMask &mask, const Game::Float3 &tint) {
    constexpr uint32_t kLongestSide = 2048;
    Game::Pixels glow = FitForDrawing(base, kLongestSide);
    if (mask.image != nullptr && mask.image->width > glow.width) {
        glow = Game::Resample(glow, std::min(mask.image->width, kLongestSide), std::clamp(mask.image->height, glow.height, kLongestSide));
    }
    return Masked(std::move(glow), mask, tint);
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
    const Game::Pixels shares = FitForDrawing(*mask.image, kLongestSide);
    return Masked({ shares.format, shares.width, shares.height, Game::Bytes(shares.bytes.size(), UINT8_MAX) }, { &shares, mask.channel },
            tint);
}

Game::Pixels DrawRoughness(const Game::Pixels &exponents) {
    constexpr uint32_t kLongestSide = 1024;
    std::array<uint8_t, 256> roughness{};
    for (size_t red = 0; red < roughness.size(); ++red) {
        roughness[red] = Game::ToByte(std::pow(2 / (ExponentOfRed(static_cast<double>(red)) + 2), 0.25));
    }
    Game::Pixels rgba = FitForDrawing(exponents, kLongestSide);
    for (size_t i = 0; i < rgba.bytes.size(); i += Game::kRgbaSize) {
        const uint8_t grey = roughness[rgba.bytes[i]];
        Game::Store(&rgba.bytes[i], Game::Byte4{ grey, grey, grey, UINT8_MAX });
    }
    return rgba;
}

float MeanExponent(const Game::Pixels &exponents) {
    double sum = 0;
    for (size_t i = 0; i < exponents.bytes.size(); i += Game::kRgbaSize) {
        sum += exponents.bytes[i];
    }
    return static_cast<float>(ExponentOfRed(sum / exponents.width / exponents.height));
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
