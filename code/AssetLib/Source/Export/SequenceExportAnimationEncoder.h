/** @file Turns clips into animations: offsets from the bind pose, in sections. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

/// Adds an animation without a name, and its data, for each clip, and sets the scales of the bones.
void EncodeClips(Draft &draft, const Game::Model &model);

} // namespace Assimp::Source
