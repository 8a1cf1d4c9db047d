/** @file Makes the files of an export appear together or not at all. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <assimp/IOSystem.hpp>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace Assimp::Game {

/// An export property: a callback that gets the OutputFiles before anything is written. It may throw DeadlyImportError to refuse.
constexpr const char *kOutputCheckProperty = "GAME_OUTPUT_CHECK";

class OutputFiles {
public:
    /// Takes the next piece of a file.
    using Sink = std::function<void(ByteView)>;
    using Producer = std::function<void(const Sink &)>;

    struct Output {
        std::string path;
        Producer producer;
    };

    explicit OutputFiles(IOSystem &io) :
            mIO(io) {}

    /// Names that come from a scene must have passed ToFileName. The first file's folder must exist; the others' are made.
    void Add(std::string path, Bytes bytes);

    /// For a file too large to hold. `producer` runs during Commit, and maybe before, so it must own what it uses.
    void AddStreamed(std::string path, Producer producer);

    const std::vector<Output> &Outputs() const { return mOutputs; }

    /// For a dry run: fails on the files' names as Commit would, and then forgets the files.
    void Rehearse();

    /// Writes all files. On a failure, old files stay as they were.
    void Commit();

private:
    void RequireDistinctNames() const;
    std::vector<std::string> FoldersToMake(const std::string &path) const;
    void CommitToDisk() const;
    void CommitThroughIOSystem();

    IOSystem &mIO;
    std::vector<Output> mOutputs;
};

} // namespace Assimp::Game
