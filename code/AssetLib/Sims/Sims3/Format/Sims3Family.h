/** @file The axes and the unit of The Sims 3 and 4. */
#pragma once

#include "AssetLib/GameCommon/Core/Family.h"

namespace Assimp::Sims3 {

inline constexpr Game::Family kFamily{ "sims3", Game::kYUpFacingZ, Game::Winding::CounterClockwise, /*metresPerUnit=*/1,
    Game::VertexColors::AreData };

} // namespace Assimp::Sims3
