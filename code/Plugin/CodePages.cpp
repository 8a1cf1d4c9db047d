#include "Plugin/CodePages.h"

#ifdef _WIN32
#include "AssetLib/GameCommon/Core/Encoding.h"

#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
#else
#include <iconv.h>
#endif

#include <cstdint>

namespace Assimp::Plugin {

#ifdef _WIN32

std::optional<std::string> DecodeCodePage(std::string_view bytes, int codePage) {
    std::wstring units(bytes.size(), 0);
    const int size = static_cast<int>(bytes.size());
    const int count = MultiByteToWideChar(static_cast<UINT>(codePage), MB_ERR_INVALID_CHARS, bytes.data(), size, units.data(), size);
    if (count == 0 && size > 0) {
        return std::nullopt;
    }
    const std::string_view utf16(reinterpret_cast<const char *>(units.data()), sizeof(wchar_t) * static_cast<size_t>(count));
    return Game::Utf16ToUtf8(Game::ByteView(utf16), false);
}

#else

std::optional<std::string> DecodeCodePage(std::string_view bytes, int codePage) {
    // No byte of these code pages takes more in UTF-8.
    constexpr size_t kGrowth = 4;
    const std::string name = "CP" + std::to_string(codePage);
    std::string input(bytes), text(kGrowth * bytes.size(), 0);
    iconv_t converter = iconv_open("UTF-8", name.c_str());
    if (reinterpret_cast<intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    char *from = input.data(), *to = text.data();
    size_t left = input.size(), room = text.size();
    // The second call gives out a letter that was waiting for an accent.
    const bool isWhole = iconv(converter, &from, &left, &to, &room) == 0 && iconv(converter, nullptr, nullptr, &to, &room) == 0;
    iconv_close(converter);
    text.resize(text.size() - room);
    return isWhole ? std::optional(text) : std::nullopt;
}

#endif

} // namespace Assimp::Plugin
