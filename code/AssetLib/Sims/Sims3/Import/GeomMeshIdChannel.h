/** @file Vertex IDs travel through scenes and editors as the last UV set. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <cmath>
#include <optional>

namespace Assimp::Sims3 {

// Editors keep neither the names of UV sets nor the direction of v. So u is the ID, and v marks the set: it lies
// kIdMark from 0.5, to either side. The bits of an ID that a float cannot hold add to that distance.
constexpr float kIdMark = 1024;
constexpr unsigned kExactFloatBits = 24;

inline Game::Float2 IdToUv(uint32_t id) {
    const uint32_t high = id >> kExactFloatBits;
    return { static_cast<float>(id - (high << kExactFloatBits)), 0.5F + kIdMark + static_cast<float>(high) };
}

/// Nothing for a real UV, and for one that an editor has made up or interpolated.
inline std::optional<uint32_t> UvToId(const Game::Float2 &uv) {
    const auto isWhole = [](float number, unsigned bits) {
        constexpr float kRounding = 0.02F;
        const float whole = std::round(number);
        return whole >= 0 && whole < static_cast<float>(1U << bits) && std::abs(number - whole) < kRounding;
    };
    const float low = uv[0], high = std::abs(uv[1] - 0.5F) - kIdMark;
    if (!isWhole(low, kExactFloatBits) || !isWhole(high, 32 - kExactFloatBits)) {
        return std::nullopt;
    }
    return static_cast<uint32_t>(std::round(high)) << kExactFloatBits | static_cast<uint32_t>(std::round(low));
}

} // namespace Assimp::Sims3
