/** @file Half floats and the three packed forms of a rotation. */
#pragma once

#include "AssetLib/GameCommon/Core/MathsPose.h"

namespace Assimp::Source {

constexpr float kLargestHalf = 65504;

/// Like the engine, it takes infinity for the largest number and NaN for 0.
inline float FromHalf(uint16_t half) {
    const uint32_t size = half & 0x7FFFU, bits = (size << 13) + ((127 - 15) << 23);
    float value = 0;
    if (size < 0x400) {
        value = static_cast<float>(size) * 0x1p-24F;
    } else if (size < 0x7C00) {
        std::memcpy(&value, &bits, sizeof value);
    } else if (size == 0x7C00) {
        value = kLargestHalf;
    }
    return (half & 0x8000) != 0 ? -value : value;
}

/// The nearest half float to a number of at most kLargestHalf.
inline uint16_t ToHalf(float value) {
    const float size = std::abs(value);
    uint32_t bits = 0;
    std::memcpy(&bits, &size, sizeof bits);
    const uint32_t half = size < 0x1p-14F ? static_cast<uint32_t>(std::lround(size * 0x1p24F)) : (bits - ((127 - 15) << 23) + 0x1000) >> 13;
    return static_cast<uint16_t>(value < 0 && half != 0 ? half | 0x8000 : half);
}

using Packed48 = std::array<uint16_t, 3>;

inline aiVector3D FromVector48(const Packed48 &packed) {
    return { FromHalf(packed[0]), FromHalf(packed[1]), FromHalf(packed[2]) };
}

/// Puts three components from place `first` of (x, y, z, w) on, and after them the one that makes the length 1.
inline aiQuaternion CompleteRotation(float a, float b, float c, bool isNegative, unsigned first = 0) {
    const float missing = std::sqrt(std::max(0.F, 1 - a * a - b * b - c * c));
    Game::Float4 q{ a, b, c, isNegative ? -missing : missing };
    std::rotate(q.rbegin(), q.rbegin() + first, q.rend());
    return Game::ToRotation(q);
}

inline aiQuaternion FromQuaternion48(const Packed48 &packed) {
    const auto wide = [](int n) { return static_cast<float>(n - 32768) / 32768; };
    return CompleteRotation(
            wide(packed[0]), wide(packed[1]), static_cast<float>((packed[2] & 0x7FFF) - 16384) / 16384, packed[2] >> 15 != 0);
}

/// The form that leaves out the largest component.
inline aiQuaternion FromQuaternion48S(const Packed48 &packed) {
    const auto part = [&](size_t i) { return static_cast<float>((packed[i] & 0x7FFF) - 16384) / 23168; };
    return CompleteRotation(part(0), part(1), part(2), packed[2] >> 15 != 0, 2U * (packed[0] >> 15) + (packed[1] >> 15));
}

inline aiQuaternion FromQuaternion64(uint64_t packed) {
    const auto part = [&](unsigned i) {
        return static_cast<float>(static_cast<int32_t>(packed >> 21 * i & 0x1FFFFF) - 1048576) / 1048576.5F;
    };
    return CompleteRotation(part(0), part(1), part(2), packed >> 63 != 0);
}

} // namespace Assimp::Source
