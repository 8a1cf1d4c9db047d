/** @file All that the command does differently on Windows. Text is UTF-8 everywhere else in it. */
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace Assimp::Tool {

/// Without the program's name.
std::vector<std::string> ReadArguments(int argc, char **argv);
std::optional<std::string> ReadVariable(const std::string &name);

std::filesystem::path ToPath(const std::string &text);

/// With forward slashes.
inline std::string ToText(const std::filesystem::path &path) {
    const auto text = path.generic_u8string();
    return { text.begin(), text.end() };
}

/// One spelling for the names that a file system without letter case takes for the same.
std::string FoldCase(const std::string &name);

/// As it must be typed into this system's shell.
std::string QuoteForShell(const std::string &text);

enum class StandardStream {
    Output,
    Errors
};

bool IsTerminal(StandardStream stream);
void WriteText(StandardStream stream, std::string_view text);

unsigned CountCores();

/// Lets the allocator keep large blocks for the next model. Fresh pages from the system cost a third of a batch's time.
void ReuseFreedMemory();

/// From now on Ctrl-C runs `lastWords` on a thread of its own, and then ends the process. Call it once, before any thread is made.
void CatchInterruption(void (*lastWords)());

} // namespace Assimp::Tool
