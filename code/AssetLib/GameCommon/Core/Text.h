/** @file Names and words: letter case, patterns, numbers, unique names and tokens. None of it depends on the locale. */
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace Assimp::Game {

// Only ASCII letters have a case here, as in the games.
std::string ToLower(std::string_view text);
bool EqualsIgnoreCase(std::string_view a, std::string_view b);
bool StartsWithIgnoreCase(std::string_view text, std::string_view start);
bool EndsWithIgnoreCase(std::string_view text, std::string_view end);

std::string_view Trim(std::string_view text);

/// The place of the first of these two characters from `start` on, else the text's size. It is much quicker than find_first_of.
size_t FindEither(std::string_view text, char one, char other, size_t start);

/// The trimmed pieces between separators, without the empty ones.
std::vector<std::string> Split(std::string_view text, char separator);
std::string Join(const std::vector<std::string> &pieces, std::string_view separator);

/// Whether `name` fits a pattern with * and ?, ignoring case.
bool MatchesPattern(std::string_view name, std::string_view pattern);

/// The number, if the whole text is one.
std::optional<int64_t> ParseInteger(std::string_view text);
std::optional<uint64_t> ParseHex(std::string_view text);
std::optional<double> ParseReal(std::string_view text);

class UniqueNames {
public:
    enum class Case {
        Matters,
        Ignored
    };

    explicit UniqueNames(Case letterCase = Case::Matters, size_t longest = 1000) :
            mCase(letterCase), mLongest(longest) {}

    /// The wanted name as valid UTF-8, cut to fit, with the first suffix that makes it new.
    std::string Take(std::string_view wanted);

private:
    std::string KeyOf(std::string_view name) const;

    Case mCase;
    size_t mLongest;
    /// For each name given out, the last suffix tried on it.
    std::unordered_map<std::string, unsigned> mLastSuffix;
};

/// Take one for every clip, in order, so that names do not depend on which clips are chosen.
class ClipNames {
public:
    std::string Take(std::string_view wanted) { return mNames.Take(wanted.empty() ? "anim" : wanted); }

private:
    UniqueNames mNames;
};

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
