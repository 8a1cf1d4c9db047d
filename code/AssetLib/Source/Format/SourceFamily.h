/** @file The axes and the unit of the Source engine. */
#pragma once

#include "AssetLib/GameCommon/Core/Family.h"

namespace Assimp::Source {

inline constexpr Game::Family kFamily{ "source", Game::kZUpFacingX, Game::Winding::Clockwise, Game::kMetresPerInch };

} // namespace Assimp::Source
