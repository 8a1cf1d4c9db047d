/** @file The warnings and errors of the game formats as data. It needs no logger, so each thread can have its own. */
#pragma once

#include <assimp/Exceptional.h>
#include <assimp/Exporter.hpp>
#include <assimp/Importer.hpp>

#include <string>
#include <vector>

namespace Assimp {

/// All warnings of one kind from one import or export.
struct GameWarning {
    /// A stable name, such as "texture-missing".
    std::string kind;
    /// Whether something in the input is not in the output. Otherwise it is a note.
    bool isLoss = false;
    /// The file, the cause and the remedy of the first; for repeats also their count and the first few names.
    std::string text;
    size_t count = 0;
};

using GameWarnings = std::vector<GameWarning>;

/// The property behind CollectGameWarnings.
constexpr const char *kGameWarningsProperty = "GAME_WARNINGS";

/// From now on each import of a game format, also one that fails, appends its warnings to `warnings`. Null ends that.
inline void CollectGameWarnings(Importer &importer, GameWarnings *warnings) {
    importer.SetPropertyPointer(kGameWarningsProperty, warnings);
}

#ifndef ASSIMP_BUILD_NO_EXPORT
/// The same for each export that gets these properties.
inline void CollectGameWarnings(ExportProperties &properties, GameWarnings *warnings) {
    properties.SetPropertyCallback(kGameWarningsProperty, [warnings](void * /*unused*/) { return warnings; });
}
#endif

// Importer::GetException holds one of these, or a plain DeadlyImportError for another cause, such as a missing file.

/// The file is cut off, or contradicts itself.
struct DamagedFileError : DeadlyImportError {
    using DeadlyImportError::DeadlyImportError;
};

/// The file may well be sound, but is of a version or a kind that is not read.
struct UnsupportedFileError : DeadlyImportError {
    using DeadlyImportError::DeadlyImportError;
};

/// The file is past a limit, which AI_CONFIG_GAME_LIMIT_SCALE raises.
struct LimitError : DeadlyImportError {
    using DeadlyImportError::DeadlyImportError;
};

} // namespace Assimp
