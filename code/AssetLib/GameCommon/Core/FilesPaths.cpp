#include "AssetLib/GameCommon/Core/FilesPaths.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <algorithm>

namespace Assimp::Game {

namespace {

bool IsSlash(char c) {
    return c == '/' || c == '\\';
}

bool IsWindowsDevice(std::string_view name) {
    const std::string stem = ToLower(name.substr(0, name.find('.')));
    const bool isPort = MatchesPattern(stem, "com?") || MatchesPattern(stem, "lpt?");
    return (isPort && ParseInteger(stem.substr(3))) || stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

} // namespace

std::string_view FolderOf(std::string_view path) {
    return path.substr(0, static_cast<size_t>(path.rend() - std::find_if(path.rbegin(), path.rend(), IsSlash)));
}

std::string_view NameOf(std::string_view path) {
    return path.substr(FolderOf(path).size());
}

std::string_view WithoutExtension(std::string_view path) {
    const size_t dot = path.rfind('.');
    return dot != std::string_view::npos && dot > FolderOf(path).size() ? path.substr(0, dot) : path;
}

std::string_view StemOf(std::string_view path) {
    return NameOf(WithoutExtension(path));
}

std::string ExtensionOf(std::string_view path) {
    return ToLower(path.substr(std::min(WithoutExtension(path).size() + 1, path.size())));
}

std::string JoinPath(std::string_view folder, std::string_view name) {
    return std::string(folder).append(NameOf(folder).empty() ? "" : "/").append(name);
}

std::optional<std::string> ConfinePath(std::string_view path) {
    if (path.find(':') != std::string_view::npos || path.find('\0') != std::string_view::npos) {
        return std::nullopt;
    }
    std::string kept;
    kept.reserve(path.size());
    for (size_t start = 0; start < path.size();) {
        const auto end = static_cast<size_t>(std::find_if(path.begin() + start, path.end(), IsSlash) - path.begin());
        const std::string_view component = Trim(path.substr(start, end - start));
        if (component == "..") {
            if (kept.empty()) {
                return std::nullopt;
            }
            kept.resize(std::max<size_t>(FolderOf(kept).size(), 1) - 1);
        } else if (!component.empty() && component != ".") {
            kept.append(kept.empty() ? "" : "/").append(component);
        }
        start = end + 1;
    }
    return kept.empty() ? std::nullopt : std::optional(std::move(kept));
}

std::string ToFileName(std::string_view name) {
    constexpr size_t kLongest = 100;
    std::string safe(Trim(CutUtf8(ToUtf8(name), kLongest)));
    const auto isUnsafe = [](char c) {
        return static_cast<uint8_t>(c) < ' ' || std::string_view("/\\:*?\"<>|\x7F").find(c) != std::string_view::npos;
    };
    std::replace_if(safe.begin(), safe.end(), isUnsafe, '_');
    if (safe.empty() || safe.front() == '.' || IsWindowsDevice(safe)) {
        safe.insert(0, "_");
    }
    return safe.back() == '.' ? safe + "_" : safe;
}

} // namespace Assimp::Game
