/** @file Makes the files of an export appear together or not at all. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <assimp/IOSystem.hpp>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace Assimp::Game {

class OutputFiles {
public:
    /// Takes the next piece of a file.
    using Sink = std::function<void(ByteView)>;
    using Producer = std::function<void(const Sink &)>;

    explicit OutputFiles(IOSystem &io) :
            mIO(io) {}

    /// Names that come from a scene must have passed ToFileName. The first file's folder must exist; the others' are made.
    void Add(std::string path, Bytes bytes);

    /// For a file too large to hold. `producer` runs during Commit, so it must own what it uses.
    void AddStreamed(std::string path, Producer producer);

    /// Writes all files. On a failure, old files stay as they were.
    void Commit();

private:
    struct Output {
        std::string path;
        Producer producer;
    };

    uint64_t WriteTo(const std::string &path, const Output &output) const;
    std::vector<std::string> FoldersToMake(const std::string &path) const;
    void CommitToDisk() const;
    void CommitThroughIOSystem();

    IOSystem &mIO;
    std::vector<Output> mOutputs;
};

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
