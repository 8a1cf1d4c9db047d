#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/Vmt.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <cmath>

namespace Assimp::Source {

namespace {

/// A condition such as [$X360] or [!$X360 && !$PS3], as on a PC with Windows.
bool HoldsOnPc(std::string_view condition) {
    const auto holds = [](std::string_view term) {
        const bool isNegated = term.front() == '!';
        term = Game::Trim(term.substr(isNegated));
        return isNegated != (Game::EqualsIgnoreCase(term, "$WIN32") || Game::EqualsIgnoreCase(term, "$WINDOWS"));
    };
    for (const std::string &alternative : Game::Split(condition.substr(1, condition.find(']') - 1), '|')) {
        const std::vector<std::string> terms = Game::Split(alternative, '&');
        if (std::all_of(terms.begin(), terms.end(), holds)) {
            return true;
        }
    }
    return false;
}

class VmtTokens {
public:
    explicit VmtTokens(std::string_view text) :
            mTokens(Game::Tokenize(text, "{}")) {
        const auto isComment = [](const Game::Token &token) { return token.kind == Game::Token::Kind::Comment; };
        mTokens.erase(std::remove_if(mTokens.begin(), mTokens.end(), isComment), mTokens.end());
    }

    bool AtText() const { return !AtEnd() && mTokens[mNext].kind != Game::Token::Kind::Symbol; }
    bool AtEnd() const { return mNext == mTokens.size(); }

    bool Take(std::string_view brace) {
        const bool isThere = !AtEnd() && !AtText() && mTokens[mNext].text == brace;
        mNext += isThere;
        return isThere;
    }

    /// One token, or all words of a bare [ ... ].
    std::string TakeText() {
        const Game::Token &first = mTokens[mNext++];
        std::string text(first.text);
        const bool isBracket = first.kind == Game::Token::Kind::Word && text.front() == '[';
        while (isBracket && text.back() != ']' && AtText() && mTokens[mNext].line == first.line) {
            text.append(" ").append(mTokens[mNext++].text);
        }
        return text;
    }

    /// Whether the condition that stands here holds; true if there is none.
    bool TakeCondition() {
        const std::string_view word = AtText() && mTokens[mNext].kind == Game::Token::Kind::Word ? mTokens[mNext].text : "";
        return (word.substr(0, 2) != "[$" && word.substr(0, 2) != "[!") || HoldsOnPc(TakeText());
    }

private:
    std::vector<Game::Token> mTokens;
    size_t mNext = 0;
};

std::optional<float> ParseVmtNumber(std::string_view text) {
    const std::optional<double> number = Game::ParseReal(Game::Trim(text));
    constexpr double kLargest = 1e6;
    return number && std::abs(*number) < kLargest ? std::optional(static_cast<float>(*number)) : std::nullopt;
}

} // namespace

std::string_view Vmt::Text(std::string_view key) const {
    const auto found = values.find(key);
    return found == values.end() ? std::string_view() : Game::Trim(found->second);
}

std::optional<float> Vmt::Number(std::string_view key) const {
    return ParseVmtNumber(Text(key));
}

std::optional<Game::Float3> Vmt::Color(std::string_view key) const {
    const std::string_view text = Text(key);
    std::vector<float> numbers;
    for (const Game::Token &token : Game::Tokenize(text, "[]{},")) {
        if (const std::optional<float> number = ParseVmtNumber(token.text)) {
            numbers.push_back(text.front() == '{' ? *number / 255 : *number);
        }
    }
    if (numbers.size() == 1) {
        return Game::Float3{ numbers[0], numbers[0], numbers[0] };
    }
    return numbers.size() >= 3 ? std::optional(Game::Float3{ numbers[0], numbers[1], numbers[2] }) : std::nullopt;
}

std::optional<VmtTransform> Vmt::Transform(std::string_view key) const {
    std::map<std::string, std::vector<float>> parts;
    std::string word;
    for (const Game::Token &token : Game::Tokenize(Text(key))) {
        if (const std::optional<float> number = ParseVmtNumber(token.text)) {
            parts[word].push_back(*number);
        } else {
            word = Game::ToLower(token.text);
        }
    }
    VmtTransform transform;
    bool isStated = !parts["rotate"].empty();
    transform.degrees = isStated ? parts["rotate"].front() : 0;
    for (const auto &[name, pair] :
            { std::pair("center", &transform.centre), std::pair("scale", &transform.scale), std::pair("translate", &transform.shift) }) {
        if (const std::vector<float> &numbers = parts[name]; !numbers.empty()) {
            *pair = { numbers.front(), numbers.back() };
            isStated = true;
        }
    }
    return isStated ? std::optional(transform) : std::nullopt;
}

Vmt ParseVmt(std::string_view text, std::string_view file) {
    VmtTokens tokens(text);
    if (!tokens.AtText()) {
        Game::Fail<DamagedFileError>(file, "this is no VMT: it does not start with the name of a shader");
    }
    Vmt vmt{ Game::ToLower(Game::Trim(tokens.TakeText())), {} };
    tokens.Take("{");
    // For each open block, whether its keys count. As in the game, the first of two equal keys wins.
    std::vector<bool> counts{ true };
    while (!counts.empty() && !tokens.AtEnd()) {
        if (tokens.Take("}")) {
            counts.pop_back();
            continue;
        }
        const std::string key = tokens.AtText() ? Game::ToLower(Game::Trim(tokens.TakeText())) : "";
        const bool applies = tokens.TakeCondition() && counts.back();
        if (tokens.Take("{")) {
            vmt.hasProxies = vmt.hasProxies || (applies && key == "proxies" && tokens.AtText());
            counts.push_back(applies && counts.size() == 1 && vmt.IsPatch() && (key == "insert" || key == "replace"));
        } else if (tokens.AtText()) {
            std::string value = tokens.TakeText();
            if (tokens.TakeCondition() && applies) {
                vmt.values.emplace(key, std::move(value));
            }
        }
    }
    return vmt;
}

std::string WriteVmt(std::string_view shader, const VmtLines &lines) {
    std::string text = Game::Concat("\"", shader, "\"\n{\n");
    for (const auto &[key, value] : lines) {
        text += Game::Concat("\t\"", key, "\" \"", value, "\"\n");
    }
    return text + "}\n";
}

} // namespace Assimp::Source

#endif
