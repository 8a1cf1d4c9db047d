/** @file The axes and the unit of Qfusion. */
#pragma once

#include "AssetLib/GameCommon/Core/Family.h"

namespace Assimp::SKM {

inline constexpr Game::Family kFamily{ "skm", Game::kZUpFacingX, Game::Winding::Clockwise, Game::kMetresPerInch };

} // namespace Assimp::SKM
