/** @file What a file offers to choose from. */
#pragma once

#include "AssetLib/GameCommon/Core/Messages.h"

#include <assimp/GameFormats/Common.h>

namespace Assimp::Game {

/// Something in a file that a property can choose.
struct Choice {
    /// "model", "part", "lod", "body group", "skin" or "clip".
    std::string kind;
    std::string name;
    /// The property that chooses it, and the value to give.
    std::string property, value;
    /// A few words, such as "31 frames at 30 a second".
    std::string detail;
};

/// The name is from ClipNames.
inline Choice ClipChoice(const std::string &name, uint64_t frames, double rate) {
    return { "clip", name, AI_CONFIG_IMPORT_GAME_CLIPS, name, Concat(frames, " frames at ", rate, " a second") };
}

inline Choice LodChoice(int64_t lod, std::string detail) {
    return { "lod", Concat(lod), AI_CONFIG_IMPORT_GAME_LOD, Concat(lod), std::move(detail) };
}

} // namespace Assimp::Game
