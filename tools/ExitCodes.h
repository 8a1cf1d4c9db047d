/** @file The exit codes of the stock command, which our own verbs share. */
#pragma once

namespace Assimp::Tool {

constexpr int kSuccess = 0;
constexpr int kBadArguments = 1;
constexpr int kCannotLoad = 3;
constexpr int kInternalError = 9;
constexpr int kCannotConvert = 11;

} // namespace Assimp::Tool
