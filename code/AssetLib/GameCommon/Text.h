/** @file Names and text files: letter case, encodings, patterns and numbers. None of it depends on the locale. */
#pragma once

#include "AssetLib/GameCommon/Bytes.h"

#include <assimp/types.h>

#include <optional>
#include <string>

namespace Assimp::Game {

// Only ASCII letters have a case here, as in the games.
std::string ToLower(std::string_view text);
bool EqualsIgnoreCase(std::string_view a, std::string_view b);
bool StartsWithIgnoreCase(std::string_view text, std::string_view start);
bool EndsWithIgnoreCase(std::string_view text, std::string_view end);

std::string_view Trim(std::string_view text);

/// The trimmed pieces between separators, without the empty ones.
std::vector<std::string> Split(std::string_view text, char separator);
std::string Join(const std::vector<std::string> &pieces, std::string_view separator);

/// Whether `name` fits a pattern with * and ?, ignoring case.
bool MatchesPattern(std::string_view name, std::string_view pattern);

/// The number, if the whole text is one.
std::optional<int64_t> ParseInteger(std::string_view text);
std::optional<uint64_t> ParseHex(std::string_view text);
std::optional<double> ParseReal(std::string_view text);

/// The text itself if it is valid UTF-8, else read as Windows-1252.
std::string ToUtf8(std::string_view text);
std::string Utf16ToUtf8(ByteView bytes, bool bigEndian);

/// A text file in UTF-8, UTF-16 or Windows-1252, as UTF-8 with \n for every line end.
std::string DecodeTextFile(ByteView bytes);

/// The longest start of `text` that has at most `size` bytes and splits no character.
std::string_view CutUtf8(std::string_view text, size_t size);

/// Valid UTF-8 without NUL that fits an aiString.
aiString ToAiString(std::string_view text);

inline std::string_view ToView(const aiString &text) {
    return { text.data, text.length };
}

} // namespace Assimp::Game
