#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/ColorCurves.h"

#include "AssetLib/GameCommon/Export/EditorHabits.h"
#include "AssetLib/GameCommon/Export/Parts.h"

#include <algorithm>
#include <cmath>

namespace Assimp::Game {

bool AreWhite(const aiColor4D *colors, size_t count) {
    return std::all_of(colors, colors + count, [](const aiColor4D &color) { return ColorGap(color, { 1, 1, 1, 1 }) < ai_real(1e-4); });
}

ai_real ColorGap(const aiColor4D &a, const aiColor4D &b) {
    return std::max({ std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b), std::abs(a.a - b.a) });
}

aiColor4D LinearToSrgb(const aiColor4D &color) {
    const auto curve = [](double x) { return static_cast<float>(x <= 0.0031308 ? 12.92 * x : 1.055 * std::pow(x, 1 / 2.4) - 0.055); };
    return { curve(color.r), curve(color.g), curve(color.b), color.a };
}

aiColor4D SrgbToLinear(const aiColor4D &color) {
    const auto curve = [](double x) {
        return static_cast<float>(x <= 0.04045 ? x / 12.92 : std::pow((std::min(x, 1.0) + 0.055) / 1.055, 2.4));
    };
    return { curve(color.r), curve(color.g), curve(color.b), color.a };
}

size_t UndoColorCurve(std::vector<aiColor4D> &colors, const std::vector<aiColor4D> &originals, const std::vector<uint32_t> &counterparts) {
    const auto countAlike = [&](const std::vector<aiColor4D> &candidate) {
        const ai_real rounding = RoundingOfColors(candidate);
        size_t count = 0;
        for (size_t v = 0; v < candidate.size(); ++v) {
            count += counterparts[v] != kNoVertex && ColorGap(candidate[v], originals[counterparts[v]]) <= rounding;
        }
        return count;
    };
    const std::vector<aiColor4D> given = colors;
    size_t most = countAlike(given);
    for (const auto curve : { LinearToSrgb, SrgbToLinear }) {
        std::vector<aiColor4D> converted(given.size());
        std::transform(given.begin(), given.end(), converted.begin(), curve);
        if (const size_t count = countAlike(converted); count > most) {
            most = count;
            colors = std::move(converted);
        }
    }
    return most;
}

ai_real RoundingOfColors(const std::vector<aiColor4D> &colors) {
    // Colours that are all whole bytes still were not rounded, so there a step of one is an edit.
    constexpr ai_real kGapOfBytes = ai_real(0.05 / 255);
    const auto isWhole = [&](const aiColor4D &color) { return ColorGap(color, FromBgra(ToBgra(color))) <= kGapOfBytes; };
    return std::all_of(colors.begin(), colors.end(), isWhole) ? kGapOfBytes : kColorGapOfTrip;
}

} // namespace Assimp::Game

#endif
