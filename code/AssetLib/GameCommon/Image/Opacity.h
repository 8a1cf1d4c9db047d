/** @file Changes to the alpha of RGBA8 images, for formats that can only take it as opacity. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Game {

/// Red, green and blue.
using Rgb = std::array<uint8_t, 3>;

void DropAlpha(RgbaSpan rgba);

/// Makes the pixels opaque, with `under` showing as far as their alpha was low.
void LayOver(RgbaSpan rgba, Rgb under);

/// Makes an image that is added to its background into one that is blended over it: black becomes clear.
/// Over black, both give the same colour.
void LightToOpacity(Pixels &rgba);

/// The way back, to an opaque image.
void OpacityToLight(Pixels &rgba);

} // namespace Assimp::Game
