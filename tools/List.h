/** @file The verb `list`. */
#pragma once

#include "Plugin/Settings.h"

namespace Assimp::Tool {

/// Prints what properties can choose in a file. Returns the exit code.
int List(const std::string &path, bool asJson, const Plugin::Settings &settings);

} // namespace Assimp::Tool
