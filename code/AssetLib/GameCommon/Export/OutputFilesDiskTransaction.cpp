#include "AssetLib/GameCommon/Export/OutputFilesDiskTransaction.h"

#include "AssetLib/GameCommon/Core/EncodingHexText.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <fstream>
#include <random>

namespace Assimp::Game {

namespace fs = std::filesystem;

namespace {

fs::path UnusedNameBeside(const fs::path &target) {
    std::random_device random;
    return target.parent_path() / Concat(".assimp-", Hex(random(), 8), Hex(random(), 8), ".tmp");
}

} // namespace

DiskTransaction::~DiskTransaction() {
    std::error_code ignored;
    for (const Change &change : mChanges) {
        fs::remove(change.isInPlace ? change.target : change.draft, ignored);
        if (!change.backup.empty()) {
            fs::rename(change.backup, change.target, ignored);
        }
    }
    for (auto folder = mNewFolders.rbegin(); folder != mNewFolders.rend(); ++folder) {
        fs::remove(*folder, ignored);
    }
}

void DiskTransaction::MakeFolder(const std::string &path) {
    std::error_code ignored;
    if (fs::path folder = fs::u8path(path); fs::create_directory(folder, ignored)) {
        mNewFolders.push_back(std::move(folder));
    }
}

void DiskTransaction::Stage(const std::string &path, const std::function<uint64_t(const std::string &)> &write) {
    std::error_code error;
    fs::path target = fs::u8path(path);
    const fs::file_status old = fs::status(target, error);
    if (fs::exists(old)) {
        if (!fs::is_regular_file(old)) {
            Fail(path, "this is a folder or a device, not a file that can be replaced");
        }
        // A rename would replace a write-protected file, and a link in place of the file that it names.
        if (!std::ofstream(target, std::ios::app)) {
            Fail(path, "the file is write-protected");
        }
        if (fs::path linked = fs::canonical(target, error); !error) {
            target = std::move(linked);
        }
    }
    const fs::path &draft = mChanges.emplace_back(Change{ path, target, UnusedNameBeside(target), {}, false }).draft;
    const auto draftText = draft.u8string();
    const uint64_t size = write({ draftText.begin(), draftText.end() });
    // Assimp's streams do not report a failure of the last, buffered write.
    if (fs::file_size(draft, error) != size) {
        Fail(path, kCannotWriteWhole);
    }
    if (fs::exists(old)) {
        fs::permissions(draft, old.permissions(), error);
    }
}

void DiskTransaction::Commit() {
    std::error_code error;
    for (Change &change : mChanges) {
        // Nothing can fail after the last rename, so that one needs no way back.
        if (&change != &mChanges.back() && fs::exists(change.target, error)) {
            fs::path backup = UnusedNameBeside(change.target);
            fs::rename(change.target, backup, error);
            change.backup = error ? fs::path() : std::move(backup);
        }
        if (!error) {
            fs::rename(change.draft, change.target, error);
        }
        if (error) {
            Fail(change.name, "the file cannot be replaced: ", error.message());
        }
        change.isInPlace = true;
    }
    for (const Change &change : mChanges) {
        fs::remove(change.backup, error);
    }
    mChanges.clear();
    mNewFolders.clear();
}

} // namespace Assimp::Game
