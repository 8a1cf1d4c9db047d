#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Format/SkmScriptsScriptLines.h"

#include "AssetLib/GameCommon/Core/TextTokenizer.h"

namespace Assimp::SKM {

std::vector<ScriptLine> SplitScript(std::string_view text, std::string_view symbols) {
    std::vector<ScriptLine> lines;
    for (const Game::Token &token : Game::Tokenize(text, symbols)) {
        const bool continuesLine = !lines.empty() && lines.back().number == token.line;
        if (token.kind != Game::Token::Kind::Comment) {
            (continuesLine ? lines.back() : lines.emplace_back(ScriptLine{ {}, {}, token.line })).words.push_back(token.text);
        } else if (continuesLine) {
            lines.back().comment = token.text;
        }
    }
    return lines;
}

} // namespace Assimp::SKM

#endif
