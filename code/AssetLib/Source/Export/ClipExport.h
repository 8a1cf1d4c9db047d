/** @file Turns clips into animations. Those of a template keep their coded bytes as far as the edits allow. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

/// Adds the animations with their data, and sets the scales of the bones. Needs the bones and the IK chains.
void AddAnimations(Draft &draft, const Game::Model &model);

} // namespace Assimp::Source
