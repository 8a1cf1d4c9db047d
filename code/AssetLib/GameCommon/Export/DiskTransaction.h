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
    /// `root` must exist; folders below it are made as needed.
    explicit DiskTransaction(std::string_view root) :
            mRoot(root) {}
    DiskTransaction(const DiskTransaction &) = delete;
    DiskTransaction &operator=(const DiskTransaction &) = delete;
    ~DiskTransaction();

    /// `write` fills the draft whose path it gets, and returns the number of bytes.
    void Stage(const std::string &path, const std::function<uint64_t(const std::string &)> &write);
    void Commit();

private:
    struct Change {
        std::string name;
        std::filesystem::path target, draft, backup;
        bool isInPlace = false;
    };

    void MakeFolders(const std::string &path);

    std::string mRoot;
    std::vector<std::filesystem::path> mNewFolders;
    std::vector<Change> mChanges;
};

} // namespace Assimp::Game
