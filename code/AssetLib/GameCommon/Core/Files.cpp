#include "AssetLib/GameCommon/Core/Files.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/MemoryIOWrapper.h>

namespace Assimp::Game {

FileFinder::FileFinder(IOSystem &io, Budget &budget, std::string modelPath) :
        mIO(io), mBudget(budget), mModelPath(std::move(modelPath)), mIsDisk(IsDisk(io)) {}

bool FileFinder::IsFile(const std::string &path) const {
    if (mIsDisk) {
        return IsFileOnDisk(path);
    }
    // ReadFileFromMemory answers with the model's own bytes to every name that starts like the model's.
    return !StartsWithIgnoreCase(path, AI_MEMORYIO_MAGIC_FILENAME) && mIO.Exists(path.c_str());
}

const FileFinder::Listing &FileFinder::List(std::string_view folder) {
    const auto [place, isNew] = mListings.try_emplace(JoinPath(folder, ""));
    if (isNew && !StartsWithIgnoreCase(mModelPath, AI_MEMORYIO_MAGIC_FILENAME)) {
        for (FolderEntry &entry : ListFolderOnDisk(folder)) {
            std::string lowerName = ToLower(entry.name);
            place->second.emplace(std::move(lowerName), std::move(entry));
        }
    }
    return place->second;
}

std::optional<std::string> FileFinder::FindByListing(const std::string &folder, std::string_view relativePath) {
    const size_t slash = relativePath.find('/');
    const bool wantsFolder = slash != std::string_view::npos;
    const auto [first, last] = List(folder).equal_range(ToLower(relativePath.substr(0, slash)));
    for (auto match = first; match != last; ++match) {
        if (match->second.isFolder != wantsFolder) {
            continue;
        }
        mBudget.Check(mModelPath, ++mLookUps, Limits::kLookUps);
        const std::string path = JoinPath(folder, match->second.name);
        if (!wantsFolder && IsFile(path)) {
            return path;
        }
        if (auto found = wantsFolder ? FindByListing(path, relativePath.substr(slash + 1)) : std::nullopt) {
            return found;
        }
    }
    return std::nullopt;
}

std::optional<std::string> FileFinder::Find(std::string_view root, std::string_view relativePath) {
    mBudget.Check(mModelPath, ++mLookUps, Limits::kLookUps);
    const std::optional<std::string> confined = ConfinePath(relativePath);
    if (!confined) {
        return std::nullopt;
    }
    // Most look-ups find nothing, which a folder's listing tells without a system call.
    const auto known = mListings.find(JoinPath(root, ""));
    const std::string firstName = ToLower(confined->substr(0, confined->find('/')));
    if (mIsDisk && known != mListings.end() && !known->second.empty() && known->second.count(firstName) == 0) {
        return std::nullopt;
    }
    if (std::string exact = JoinPath(root, *confined); IsFile(exact)) {
        return exact;
    }
    if (auto listed = FindByListing(std::string(root), *confined); listed || mIsDisk) {
        return listed;
    }
    // An archive cannot be listed. Games keep theirs in lower case, and old tools write upper-case extensions.
    std::string upperExtension = *confined;
    for (size_t i = WithoutExtension(*confined).size(); i < upperExtension.size(); ++i) {
        char &c = upperExtension[i];
        c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    }
    for (const std::string &spelling : { ToLower(*confined), upperExtension }) {
        if (std::string path = JoinPath(root, spelling); IsFile(path)) {
            return path;
        }
    }
    return std::nullopt;
}

std::optional<std::string> FileFinder::FindBeside(std::string_view path, std::string_view name) {
    return Find(FolderOf(path), name);
}

std::optional<std::string> FileFinder::FindWithEnding(std::string_view stem, std::string_view ending) {
    return FindBeside(stem, Concat(NameOf(stem), ending));
}

std::string FileFinder::FindUsersFile(const std::string &path) {
    return mIO.Exists(path.c_str()) ? path : FindBeside(mModelPath, path).value_or(path);
}

std::vector<std::string> FileFinder::Names(std::string_view folder, bool folders) {
    std::vector<std::string> names;
    for (const auto &[lowerName, entry] : List(folder)) {
        if (entry.isFolder == folders && (folders || mIsDisk || IsFile(JoinPath(folder, entry.name)))) {
            names.push_back(entry.name);
        }
    }
    std::sort(names.begin(), names.end());
    return names;
}

std::vector<std::string> FileFinder::FileNames(std::string_view folder) {
    return Names(folder, false);
}

std::vector<std::string> FileFinder::FolderNames(std::string_view folder) {
    return Names(folder, true);
}

std::vector<std::string> FileFinder::Ancestors(std::string_view folder, size_t count) const {
    // A relative path hides the folders above it. Another IOSystem may reach the disk too.
    const std::optional<std::string> absolute = AbsoluteFolder(folder);
    const bool isOnDisk = absolute && (mIsDisk || IsFile(JoinPath(*absolute, NameOf(mModelPath))));
    std::string current = JoinPath(isOnDisk ? *absolute : folder, "");
    std::vector<std::string> folders{ current };
    while (folders.size() <= count && current.size() > 1) {
        current = FolderOf(std::string_view(current).substr(0, current.size() - 1));
        if (current.empty() && IsAbsolute(folders.back())) {
            break;
        }
        folders.push_back(current);
    }
    return folders;
}

File FileFinder::Read(const std::string &path) {
    InputFile file(mIO, path);
    mBudget.Spend(path, file.Size(), 1, "bytes of input");
    return { path, file.Read(0, file.Size(), "file") };
}

std::string FileFinder::ReadText(const std::string &path) {
    InputFile file(mIO, path);
    mBudget.Check(path, file.Size(), Limits::kTextFile);
    // Tokens and the records made of them take many times the room of their text.
    constexpr uint64_t kParsedSize = 32;
    mBudget.Spend(path, file.Size(), kParsedSize, "bytes of text");
    return DecodeTextFile(file.Read(0, file.Size(), "file"));
}

} // namespace Assimp::Game
