/** @file Qfusion's text files, line by line. */
#pragma once

#include <string_view>
#include <vector>

namespace Assimp::SKM {

struct ScriptLine {
    /// At least one.
    std::vector<std::string_view> words;
    std::string_view comment;
    unsigned number;
};

/// Each of `symbols` is a word by itself.
std::vector<ScriptLine> SplitScript(std::string_view text, std::string_view symbols = {});

} // namespace Assimp::SKM
