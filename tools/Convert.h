/** @file The verb `convert`. */
#pragma once

#include "Plugin/Settings.h"

namespace Assimp::Tool {

struct ConvertOptions {
    std::vector<std::string> inputs;
    /// An extension or a format id.
    std::string format;
    std::string folder;
    /// The files to take from folders. None for the game models.
    std::vector<std::string> extensions;
    bool update = false;
    /// 0 for one a core.
    unsigned jobs = 0;
};

/// Returns the exit code.
int Convert(const ConvertOptions &options, const Plugin::Settings &settings);

} // namespace Assimp::Tool
