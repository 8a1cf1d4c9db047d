/** @file Runs the stock assimp command with our formats, for the verbs that only it has. */
#pragma once

#include "Plugin/Settings.h"

namespace Assimp::Tool {

/// Replaces this process, so that output, signals and exit codes are the stock command's own. Throws if it cannot.
[[noreturn]] void BecomeStockCommand(const std::vector<std::string> &arguments, const Plugin::Settings &settings);

} // namespace Assimp::Tool
