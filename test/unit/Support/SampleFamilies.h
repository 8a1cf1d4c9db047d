/** @file Axes and units like those of the four families, for tests that must also build with one family alone. */
#pragma once

#include "AssetLib/GameCommon/Core/Family.h"

namespace Assimp::GameTest {

inline constexpr Game::Family kMetricZUp{ "sims2", Game::kZUpFacingY, Game::Winding::CounterClockwise, 1 };
inline constexpr Game::Family kMetricYUp{ "sims3", Game::kYUpFacingZ, Game::Winding::CounterClockwise, 1, Game::VertexColors::AreData };
inline constexpr Game::Family kInchesZUp{ "source", Game::kZUpFacingX, Game::Winding::Clockwise, Game::kMetresPerInch };
inline constexpr Game::Family kOtherInchesZUp{ "skm", Game::kZUpFacingX, Game::Winding::Clockwise, Game::kMetresPerInch };

} // namespace Assimp::GameTest
