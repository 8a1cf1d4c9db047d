/** @file What an IOSystem cannot tell, asked of the disk itself. Paths are UTF-8. */
#pragma once

#include <assimp/IOSystem.hpp>

#include <optional>
#include <string>
#include <vector>

namespace Assimp::Game {

/// Whether `io` is Assimp's plain access to the disk.
bool IsDisk(const IOSystem &io);

/// IOSystem::Exists says yes to a folder, and waits for ever on a pipe.
bool IsFileOnDisk(const std::string &path);

struct FolderEntry {
    std::string name;
    bool isFolder;
};

/// The files and folders in a folder, which may be "" for the working one. None if it cannot be read.
std::vector<FolderEntry> ListFolderOnDisk(std::string_view folder);

/// Without dots. Nothing if the working folder is gone.
std::optional<std::string> AbsoluteFolder(std::string_view folder);
bool IsAbsolute(std::string_view folder);

} // namespace Assimp::Game
