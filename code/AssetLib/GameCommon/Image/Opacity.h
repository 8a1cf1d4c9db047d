/** @file Changes to the alpha of RGBA8 images, for formats that can only take it as opacity. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Game {

void DropAlpha(Pixels &rgba);

/// Makes an image that is added to its background into one that is blended over it: black becomes clear.
/// Over black, both give the same colour.
void LightToOpacity(Pixels &rgba);

/// The way back, to an opaque image.
void OpacityToLight(Pixels &rgba);

} // namespace Assimp::Game
