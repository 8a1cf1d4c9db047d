#include "AssetLib/GameCommon/Core/Text.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <locale>
#include <sstream>

namespace Assimp::Game {

namespace {

char LowerLetter(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

template <class Number>
std::optional<Number> ParseWhole(std::string_view text, int base) {
    Number value = 0;
    const char *end = text.data() + text.size();
    const std::from_chars_result result = std::from_chars(text.data(), end, value, base);
    return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

} // namespace

std::string ToLower(std::string_view text) {
    std::string lower(text);
    std::transform(lower.begin(), lower.end(), lower.begin(), LowerLetter);
    return lower;
}

bool EqualsIgnoreCase(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](char x, char y) { return LowerLetter(x) == LowerLetter(y); });
}

bool StartsWithIgnoreCase(std::string_view text, std::string_view start) {
    return EqualsIgnoreCase(text.substr(0, start.size()), start);
}

bool EndsWithIgnoreCase(std::string_view text, std::string_view end) {
    return text.size() >= end.size() && EqualsIgnoreCase(text.substr(text.size() - end.size()), end);
}

std::string_view Trim(std::string_view text) {
    while (!text.empty() && static_cast<uint8_t>(text.front()) <= ' ') {
        text.remove_prefix(1);
    }
    while (!text.empty() && static_cast<uint8_t>(text.back()) <= ' ') {
        text.remove_suffix(1);
    }
    return text;
}

size_t FindEither(std::string_view text, char one, char other, size_t start) {
    const auto isEither = [&](char c) { return c == one || c == other; };
    return static_cast<size_t>(std::find_if(text.begin() + start, text.end(), isEither) - text.begin());
}

std::vector<std::string> Split(std::string_view text, char separator) {
    std::vector<std::string> pieces;
    for (size_t start = 0; start < text.size();) {
        const size_t end = std::min(text.find(separator, start), text.size());
        if (const std::string_view piece = Trim(text.substr(start, end - start)); !piece.empty()) {
            pieces.emplace_back(piece);
        }
        start = end + 1;
    }
    return pieces;
}

std::string Join(const std::vector<std::string> &pieces, std::string_view separator) {
    std::string text;
    for (const std::string &piece : pieces) {
        text.append(&piece == pieces.data() ? "" : separator).append(piece);
    }
    return text;
}

bool MatchesPattern(std::string_view name, std::string_view pattern) {
    size_t inName = 0, inPattern = 0, afterStar = 0, starEnd = 0;
    while (inName < name.size()) {
        const bool more = inPattern < pattern.size();
        if (more && pattern[inPattern] == '*') {
            afterStar = ++inPattern;
            starEnd = inName;
        } else if (more && (pattern[inPattern] == '?' || LowerLetter(pattern[inPattern]) == LowerLetter(name[inName]))) {
            ++inPattern;
            ++inName;
        } else if (afterStar != 0) {
            inPattern = afterStar;
            inName = ++starEnd;
        } else {
            return false;
        }
    }
    return pattern.find_first_not_of('*', inPattern) == std::string_view::npos;
}

std::optional<int64_t> ParseInteger(std::string_view text) {
    return ParseWhole<int64_t>(text, 10);
}

std::optional<uint64_t> ParseHex(std::string_view text) {
    return ParseWhole<uint64_t>(text, 16);
}

std::optional<double> ParseReal(std::string_view text) {
    // A stream is slow to make, and most values in the games' files are short decimals, or no numbers at all.
    if (text.empty() || text.front() > '9') {
        return std::nullopt;
    }
    constexpr size_t kExactDigits = 15;
    const size_t point = std::min(text.find('.'), text.size()), decimals = text.size() - std::min(point + 1, text.size());
    if (text.size() <= kExactDigits && text.find('-', 1) == std::string_view::npos) {
        if (const auto digits = ParseInteger(std::string(text.substr(0, point)).append(text.substr(text.size() - decimals)))) {
            return static_cast<double>(*digits) / std::pow(10.0, static_cast<double>(decimals));
        }
    }
    std::istringstream stream{ std::string(text) };
    stream.imbue(std::locale::classic());
    double value = 0;
    return stream >> value && stream.eof() ? std::optional(value) : std::nullopt;
}

std::string UniqueNames::KeyOf(std::string_view name) const {
    return mCase == Case::Ignored ? ToLower(name) : std::string(name);
}

std::string UniqueNames::Take(std::string_view wanted) {
    std::string stem = ToUtf8(wanted.substr(0, wanted.find('\0')));
    stem.resize(CutUtf8(stem, mLongest).size());
    const auto [entry, isNew] = mLastSuffix.try_emplace(KeyOf(stem), 1);
    if (isNew) {
        return stem;
    }
    // A `.2`, not `_2`: Assimp's glTF exporter makes ids of the second kind itself, and fails on a clash.
    for (unsigned &lastSuffix = entry->second;;) {
        const std::string suffix = "." + std::to_string(++lastSuffix);
        std::string name = std::string(CutUtf8(stem, mLongest - suffix.size())) + suffix;
        if (mLastSuffix.try_emplace(KeyOf(name), 1).second) {
            return name;
        }
    }
}

std::vector<Token> Tokenize(std::string_view text, std::string_view symbols) {
    std::vector<Token> tokens;
    unsigned line = 1;
    const auto isBlank = [&](size_t at) { return static_cast<uint8_t>(text[at]) <= ' '; };
    const auto isSymbol = [&](size_t at) { return std::find(symbols.begin(), symbols.end(), text[at]) != symbols.end(); };
    const auto add = [&](Token::Kind kind, size_t start, size_t end) {
        tokens.push_back({ kind, text.substr(start, end - start), line });
        return std::min(end, text.size());
    };
    for (size_t at = 0; at < text.size();) {
        if (isBlank(at)) {
            line += text[at++] == '\n';
        } else if (text.substr(at, 2) == "//") {
            at = add(Token::Kind::Comment, at + 2, text.find('\n', at));
        } else if (text.substr(at, 2) == "/*") {
            const std::string_view comment = text.substr(at, text.find("*/", at + 2) - at);
            line += static_cast<unsigned>(std::count(comment.begin(), comment.end(), '\n'));
            at += comment.size() + 2;
        } else if (text[at] == '"') {
            at = add(Token::Kind::Quoted, at + 1, FindEither(text, '"', '\n', at + 1));
            at += text.substr(at, 1) == "\"";
        } else if (isSymbol(at)) {
            at = add(Token::Kind::Symbol, at, at + 1);
        } else {
            size_t end = at;
            while (end < text.size() && !isBlank(end) && !isSymbol(end) && text[end] != '"' && text.substr(end, 2) != "//") {
                ++end;
            }
            at = add(Token::Kind::Word, at, end);
        }
    }
    return tokens;
}

} // namespace Assimp::Game
