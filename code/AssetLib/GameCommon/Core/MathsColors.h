/** @file Vertex colours as both Sims formats store them. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <assimp/types.h>

#include <cmath>

namespace Assimp::Game {

/// From 0 to 1 onto 0 to 255.
inline uint8_t ToByte(double share) {
    return static_cast<uint8_t>(std::lrint(std::clamp(share, 0.0, 1.0) * 255));
}

inline Byte4 ToBgra(const aiColor4D &color) {
    return { ToByte(color.b), ToByte(color.g), ToByte(color.r), ToByte(color.a) };
}

inline aiColor4D FromBgra(const Byte4 &bytes) {
    const auto [blue, green, red, alpha] = bytes;
    return { red / 255.F, green / 255.F, blue / 255.F, alpha / 255.F };
}

} // namespace Assimp::Game
