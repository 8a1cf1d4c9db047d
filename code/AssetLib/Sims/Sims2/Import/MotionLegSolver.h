/** @file Turns the IK goals of a clip into rotations of thigh, calf and foot. */
#pragma once

#include "AssetLib/Sims/Sims2/Format/Anim.h"
#include "AssetLib/Sims/Sims2/Import/Motion.h"

namespace Assimp::Sims2 {

/// Bakes a limb of two bones whose goal lies in the model's space. Returns false, and changes nothing, for any other chain.
bool BakeLeg(Motion &motion, const IkChain &chain, Game::Budget &budget, std::string_view file);

} // namespace Assimp::Sims2
