/** @file Finds and reads the companions of a model, whatever their letter case or slashes. */
#pragma once

#include "AssetLib/GameCommon/Core/FilesDisk.h"
#include "AssetLib/GameCommon/Core/FilesInputFile.h"
#include "AssetLib/GameCommon/Core/MessagesLimits.h"

#include <map>
#include <optional>
#include <unordered_map>

namespace Assimp::Game {

class FileFinder {
public:
    FileFinder(IOSystem &io, Budget &budget, std::string modelPath);

    IOSystem &IO() const { return mIO; }

    /// The file that `relativePath` names below `root`. A path that would leave the root finds nothing.
    std::optional<std::string> Find(std::string_view root, std::string_view relativePath);
    /// The same, below the folder of `path`.
    std::optional<std::string> FindBeside(std::string_view path, std::string_view name);
    /// `stem` is a path less its extension, and `ending` such as ".vvd".
    std::optional<std::string> FindWithEnding(std::string_view stem, std::string_view ending);
    /// A path from a property counts from the working folder, else from the model's. A missing file keeps its path.
    std::string FindUsersFile(const std::string &path);

    /// The sorted names in a folder. IOSystem cannot list, so only a real folder gives any.
    std::vector<std::string> FileNames(std::string_view folder);
    std::vector<std::string> FolderNames(std::string_view folder);

    /// `folder` and up to `count` folders above it, nearest first, each empty or ending in a slash.
    std::vector<std::string> Ancestors(std::string_view folder, size_t count) const;

    /// A whole file, charged to the budget.
    File Read(const std::string &path);

    /// The same, for bytes that are to be changed or written.
    Bytes ReadCopy(const std::string &path) { return ByteView(Read(path).bytes).Copy(); }
    /// A whole text file, through DecodeTextFile.
    std::string ReadText(const std::string &path);

private:
    /// Entries by lower-case name.
    using Listing = std::multimap<std::string, FolderEntry, std::less<>>;

    const Listing &List(std::string_view folder);
    std::vector<std::string> Names(std::string_view folder, bool folders);
    std::optional<std::string> FindByListing(const std::string &folder, std::string_view relativePath);
    bool IsFile(const std::string &path) const;

    IOSystem &mIO;
    Budget &mBudget;
    std::string mModelPath;
    bool mIsDisk;
    uint64_t mLookUps = 0;
    std::unordered_map<std::string, Listing> mListings;
};

} // namespace Assimp::Game
