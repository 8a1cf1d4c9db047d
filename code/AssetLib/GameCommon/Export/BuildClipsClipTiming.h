/** @file The name of a clip and the moments at which it is sampled. */
#pragma once

#include "AssetLib/GameCommon/Export/SceneTree.h"

namespace Assimp::Game {

struct ClipTiming {
    double firstTick = 0, ticksPerSecond = 0, seconds = 0;
    /// The rate whose frames meet the clip's keys, if there is one; else 30.
    double rate = 0;
};

/// Its own, or the usual one if it states none.
double TicksPerSecondOf(const aiAnimation &clip);

ClipTiming TimingOf(const SceneTree &tree, const aiAnimation &clip);

/// Less the names of the object and the layer, which Blender adds.
std::string_view PlainClipName(const SceneTree &tree, const aiAnimation &clip);

} // namespace Assimp::Game
