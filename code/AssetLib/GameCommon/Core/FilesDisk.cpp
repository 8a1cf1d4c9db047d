#include "AssetLib/GameCommon/Core/FilesDisk.h"

#include <assimp/DefaultIOSystem.h>

#include <filesystem>
#include <typeinfo>

namespace Assimp::Game {

namespace {

std::filesystem::path FolderOnDisk(std::string_view folder) {
    return std::filesystem::u8path(folder.empty() ? "." : folder);
}

/// u8string() changes its type in C++20.
std::string PathText(const std::filesystem::path &path) {
    const auto text = path.u8string();
    return { text.begin(), text.end() };
}

} // namespace

bool IsDisk(const IOSystem &io) {
    return typeid(io) == typeid(DefaultIOSystem);
}

bool IsFileOnDisk(const std::string &path) {
    std::error_code error;
    return std::filesystem::is_regular_file(std::filesystem::u8path(path), error);
}

std::vector<FolderEntry> ListFolderOnDisk(std::string_view folder) {
    std::vector<FolderEntry> entries;
    std::error_code error, typeError;
    for (std::filesystem::directory_iterator entry(FolderOnDisk(folder), error), end; !error && entry != end; entry.increment(error)) {
        if (const bool isFolder = entry->is_directory(typeError); isFolder || entry->is_regular_file(typeError)) {
            entries.push_back({ PathText(entry->path().filename()), isFolder });
        }
    }
    return entries;
}

std::optional<std::string> AbsoluteFolder(std::string_view folder) {
    std::error_code error;
    const std::filesystem::path absolute = std::filesystem::absolute(FolderOnDisk(folder), error);
    return error ? std::nullopt : std::optional(PathText(absolute.lexically_normal()));
}

bool IsAbsolute(std::string_view folder) {
    return FolderOnDisk(folder).is_absolute();
}

} // namespace Assimp::Game
