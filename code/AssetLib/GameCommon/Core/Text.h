/** @file Names and words: letter case, patterns and numbers. None of it depends on the locale. */
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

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

} // namespace Assimp::Game
