/** @file The games' ways of storing normal maps. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Game {

enum class NormalEncoding {
    /// As glTF and Blender expect it.
    GreenUp,
    GreenDown,
    /// X in alpha and Y, pointing up, in green.
    AlphaAndGreen
};

/// Converts an RGBA8 image in place. For GreenDown it is its own inverse.
void ToGreenUp(Pixels &rgba, NormalEncoding encoding);

} // namespace Assimp::Game
