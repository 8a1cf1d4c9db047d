/** @file What a game format can hold. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Core/Family.h"

namespace Assimp::Game {

/// What it cannot hold gets a warning.
struct FormatRules {
    /// For messages, such as "SKM".
    const char *name;
    const Family &family;
    size_t weightsPerVertex = kMostWeights;
    size_t uvSets = 1;
    size_t colorSets = 0;
    bool hasTangents = false;
    bool hasMorphs = false;
    bool hasClips = false;
    /// Whether every vertex needs a joint. A rigid part then follows its node if that moves, else a root that does not.
    bool needsWeights = false;
    /// The name of that root, if one has to be made.
    const char *rootName = "root";
    /// Whether rates must be whole and at least 10 frames a second.
    bool needsWholeRates = false;
    /// A metadata key that only the joints of this format have.
    const char *jointKey = nullptr;
};

} // namespace Assimp::Game
