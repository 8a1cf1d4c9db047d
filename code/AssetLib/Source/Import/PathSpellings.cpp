#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/PathSpellings.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

#include <assimp/GameFormats/Source.h>

#include <algorithm>
#include <atomic>

namespace Assimp::Source {

namespace {

std::atomic<CodePageDecoder> &HostsDecoder() {
    static std::atomic<CodePageDecoder> decoder{ nullptr };
    return decoder;
}

int ChosenCodePage(const Game::ImportContext &context) {
    return context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_CODE_PAGE, kWesternCodePage);
}

std::optional<std::string> DecodePath(std::string_view bytes, int codePage) {
    const CodePageDecoder decode = HostsDecoder();
    std::string path, waiting;
    for (size_t start = 0; decode != nullptr && start <= bytes.size();) {
        const size_t end = std::min(bytes.find('/', start), bytes.size());
        waiting += bytes.substr(start, end - start);
        if (const std::optional<std::string> name = decode(waiting, codePage)) {
            path += *name;
            if (end == bytes.size()) {
                return path;
            }
            path += '/';
            waiting.clear();
        } else {
            // In the Asian code pages a backslash can be the second byte of a character, and was then taken for a slash.
            waiting += '\\';
        }
        start = end + 1;
    }
    return std::nullopt;
}

} // namespace

void SetCodePageDecoder(CodePageDecoder decoder) {
    HostsDecoder() = decoder;
}

void RequireKnownCodePage(const Game::ImportContext &context) {
    if (const int codePage = ChosenCodePage(context); codePage != kWesternCodePage && DecodePath("a", codePage) != "a") {
        Game::Fail(context.path, AI_CONFIG_IMPORT_SOURCE_CODE_PAGE " is ", codePage, ", but this system cannot convert such a code page");
    }
}

std::vector<std::string> SpellingsOf(const Game::ImportContext &context, std::string_view path) {
    // Four times what the game takes.
    constexpr size_t kLongestPath = 1040;
    if (path.size() > kLongestPath || Game::IsAscii(path)) {
        return { std::string(path) };
    }
    const std::string western = Game::ToUtf8(path);
    const Game::Bytes encoded = Game::EncodeText(western, Game::TextEncoding::Windows1252);
    // Letters that Windows-1252 lacks show that it was Unicode all along.
    const bool isWestern = Game::DecodeText(encoded, Game::TextEncoding::Windows1252) == western;
    const std::string bytes(isWestern ? Game::ByteView(encoded).AsText() : path);
    std::vector<std::string> spellings;
    const auto add = [&](const std::optional<std::string> &spelling) {
        if (spelling && std::find(spellings.begin(), spellings.end(), *spelling) == spellings.end()) {
            spellings.push_back(*spelling);
        }
    };
    if (const int codePage = ChosenCodePage(context); codePage != kWesternCodePage && isWestern) {
        add(DecodePath(bytes, codePage));
    }
    add(western);
    // Archives that state no encoding unpack to their very bytes.
    add(bytes);
    return spellings;
}

} // namespace Assimp::Source

#endif
