/** @file What one import works with. */
#pragma once

#include "AssetLib/GameCommon/Core/Files.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/Importer.hpp>

namespace Assimp::Game {

struct ImportContext {
    ImportContext(std::string openedPath, IOSystem &io, const Importer &importer);
    ImportContext(const ImportContext &) = delete;
    ImportContext &operator=(const ImportContext &) = delete;

    /// The pieces of a string property that ';' separates.
    std::vector<std::string> ListProperty(const char *name) const;

    /// Whether AI_CONFIG_IMPORT_GAME_CLIPS chooses this clip.
    bool WantsClip(std::string_view name) const;
    bool WantsNoClip() const { return mClipPatterns.empty(); }
    /// Whether it names no clips in particular, as by default.
    bool WantsEveryClip() const { return mClipPatterns.size() == 1 && mClipPatterns.front() == "*"; }

    const std::string path;
    const Importer &properties;
    Budget budget;
    FileFinder files;

private:
    std::vector<std::string> mClipPatterns;
};

bool MatchesAny(std::string_view name, const std::vector<std::string> &patterns);

} // namespace Assimp::Game
