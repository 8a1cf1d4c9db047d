#include "AssetLib/GameCommon/Image/Opacity.h"

#include <algorithm>
#include <cstdint>

namespace Assimp::Game {

namespace {

uint8_t ScaleByte(unsigned value, unsigned times, unsigned over) {
    return static_cast<uint8_t>((value * times + over / 2) / over);
}

/// With no more than 16 bits, the compiler mixes more at once.
uint16_t MixChannel(uint16_t over, uint16_t under, uint16_t alpha) {
    const auto sum = static_cast<uint16_t>(over * alpha + under * (UINT8_MAX - alpha) + 128);
    // That divides by 255, to the nearest.
    return static_cast<uint16_t>(sum + (sum >> 8)) >> 8;
}

} // namespace

void DropAlpha(RgbaSpan rgba) {
    ChangeWords(rgba, [](uint32_t word) { return word | kAlphaBits; });
}

void LayOver(RgbaSpan rgba, Rgb under) {
    ChangeWords(rgba, [under](uint32_t word) {
        const auto mix = [&](unsigned channel) {
            return uint32_t(MixChannel(word >> 8 * channel & UINT8_MAX, under[channel], word >> kAlphaShift)) << 8 * channel;
        };
        return mix(0) | mix(1) | mix(2) | kAlphaBits;
    });
}

void LightToOpacity(Pixels &rgba) {
    for (uint8_t *pixel = rgba.bytes.data(), *end = pixel + rgba.bytes.size(); pixel != end; pixel += kRgbaSize) {
        const uint8_t brightest = std::max({ pixel[0], pixel[1], pixel[2] });
        for (size_t channel = 0; channel < 3 && brightest != 0; ++channel) {
            pixel[channel] = ScaleByte(pixel[channel], UINT8_MAX, brightest);
        }
        pixel[3] = ScaleByte(pixel[3], brightest, UINT8_MAX);
    }
}

void OpacityToLight(Pixels &rgba) {
    for (uint8_t *pixel = rgba.bytes.data(), *end = pixel + rgba.bytes.size(); pixel != end; pixel += kRgbaSize) {
        for (size_t channel = 0; channel < 3; ++channel) {
            pixel[channel] = ScaleByte(pixel[channel], pixel[3], UINT8_MAX);
        }
        pixel[3] = UINT8_MAX;
    }
}

} // namespace Assimp::Game
