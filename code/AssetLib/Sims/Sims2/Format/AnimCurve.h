/** @file One number of an animation over time. */
#pragma once

#include "AssetLib/GameCommon/Core/BytesByteReader.h"

namespace Assimp::Sims2 {

constexpr unsigned kTicksPerSecond = 1000, kFramesPerSecond = 30;

struct Curve {
    uint16_t keyCount = 0;
    /// How the keys are coded.
    uint8_t flags = 0;
    Game::ByteView keys;
};

/// Takes and checks the keys of a curve whose count and flags are known.
void ReadKeys(Game::ByteReader &reader, Curve &curve);

/// The value at each frame, or only one if the curve has no more keys than one.
std::vector<float> SampleCurve(const Curve &curve, size_t frames);

} // namespace Assimp::Sims2
