#include "AssetLib/GameCommon/Core/TextTokenizer.h"

#include <algorithm>
#include <cstdint>

namespace Assimp::Game {

std::vector<Token> Tokenize(std::string_view text, std::string_view symbols) {
    std::vector<Token> tokens;
    unsigned line = 1;
    const auto isBlank = [&](size_t at) { return static_cast<uint8_t>(text[at]) <= ' '; };
    const auto isSymbol = [&](size_t at) { return symbols.find(text[at]) != std::string_view::npos; };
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
            at = add(Token::Kind::Quoted, at + 1, text.find_first_of("\"\n", at + 1));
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
