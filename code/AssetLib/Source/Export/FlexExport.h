/** @file Morphs become flexes, with the controllers and rules that let the game set them. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

/// A morph that came from the game gets its descriptor and ramp back, so that the stored rules still drive it.
void AddFlexes(Draft &draft);

} // namespace Assimp::Source
