/** @file The axes and the unit of The Sims 2. */
#pragma once

#include "AssetLib/GameCommon/Core/Family.h"

namespace Assimp::Sims2 {

inline constexpr Game::Family kFamily{ "sims2", Game::kZUpFacingY, Game::Winding::CounterClockwise, 1 };

} // namespace Assimp::Sims2
