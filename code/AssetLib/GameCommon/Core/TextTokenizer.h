/** @file The token syntax of Quake's and Source's text files. */
#pragma once

#include <string_view>
#include <vector>

namespace Assimp::Game {

struct Token {
    enum class Kind {
        Word,
        Quoted,
        /// One of the characters that stand for themselves, such as a brace.
        Symbol,
        /// The rest of the line after a double slash.
        Comment
    };
    Kind kind;
    std::string_view text;
    /// From 1.
    unsigned line;
};

/// Splits text from DecodeTextFile at blanks and `symbols`. A quote ends with its line; block comments are dropped.
std::vector<Token> Tokenize(std::string_view text, std::string_view symbols = {});

} // namespace Assimp::Game
