/** @file Replaces several files on the disk at once, by renaming finished drafts. */
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace Assimp::Game {

constexpr const char *kCannotWriteWhole = "the file cannot be written whole: is the disk full?";

/// Undoes all that it did unless Commit succeeds.
class DiskTransaction {
public:
    DiskTransaction() = default;
    DiskTransaction(const DiskTransaction &) = delete;
    DiskTransaction &operator=(const DiskTransaction &) = delete;
    ~DiskTransaction();

    /// A failure shows when a file in it is staged.
    void MakeFolder(const std::string &path);

    /// `write` fills the draft whose path it gets, and returns the number of bytes.
    void Stage(const std::string &path, const std::function<uint64_t(const std::string &)> &write);
    void Commit();

private:
    struct Change {
        std::string name;
        std::filesystem::path target, draft, backup;
        bool isInPlace = false;
    };

    std::vector<std::filesystem::path> mNewFolders;
    std::vector<Change> mChanges;
};

} // namespace Assimp::Game
