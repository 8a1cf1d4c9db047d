/** @file Lines for the user: results on standard output; warnings, errors and Assimp's log on standard error. */
#pragma once

#include "Options.h"

#include <assimp/GameFormats/Warnings.h>

namespace Assimp::Tool {

/// Valid UTF-8 without control codes.
std::string ForTerminal(const std::string &text);

/// "1 mesh", "2 meshes".
std::string CountedNoun(size_t count, const char *one, const char *many);

/// `lines` lacks the last line end. Names in it must have passed ForTerminal, if they could hold a line end.
void PrintLines(const std::string &lines);
void PrintError(const std::string &lines);

/// Prints nothing where the options show Assimp's log, which has the warnings too.
void PrintWarnings(const GameWarnings &warnings, const Options &options);

/// Keeps Assimp's log while it lives, if the options ask for one. Make it after the importers, whose registration fills pages.
class AssimpLog {
public:
    explicit AssimpLog(const Options &options);
    ~AssimpLog();
    AssimpLog(const AssimpLog &) = delete;
    AssimpLog &operator=(const AssimpLog &) = delete;
};

} // namespace Assimp::Tool
