/** @file Runs the stock assimp command with our formats. */
#pragma once

#include <string>
#include <vector>

namespace Assimp::Tool {

/// Replaces this process, so that output, signals and exit codes are the stock command's own. Throws if it cannot.
[[noreturn]] void BecomeStockCommand(std::vector<std::string> arguments);

} // namespace Assimp::Tool
