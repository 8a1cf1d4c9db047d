/** @file Vertex colours between sRGB and linear light. Editors convert them, though a game may use them as plain numbers. */
#pragma once

#include <assimp/types.h>

#include <cstdint>
#include <vector>

namespace Assimp::Game {

/// Colours that are data follow a white set in our FBX and glTF. Its alpha tells which of the two an editor opened.
constexpr ai_real kAlphaOfFbxWhiteSet = ai_real(254.0 / 255);

bool AreWhite(const aiColor4D *colors, size_t count);

/// The largest difference in one channel.
ai_real ColorGap(const aiColor4D &a, const aiColor4D &b);

/// The curves of IEC 61966-2-1. Alpha stays.
aiColor4D LinearToSrgb(const aiColor4D &color);
aiColor4D SrgbToLinear(const aiColor4D &color);

/// Applies one of the curves to all `colors` if more of them then are their counterparts among `originals`.
/// Returns how many then are.
size_t UndoColorCurve(std::vector<aiColor4D> &colors, const std::vector<aiColor4D> &originals, const std::vector<uint32_t> &counterparts);

/// How far a trip through an editor may have taken one of them.
ai_real RoundingOfColors(const std::vector<aiColor4D> &colors);

} // namespace Assimp::Game
