#include "AssetLib/GameCommon/Export/OutputFiles.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <fstream>
#include <random>
#include <typeinfo>
#include <unordered_set>

namespace Assimp::Game {

namespace {

// ExportToBlob's IOSystem would make folders and delete files on the real disk. Its header cannot be included twice in 5.2.
bool IsBlobSystem(const IOSystem &io) {
    return std::string_view(typeid(io).name()).find("BlobIOSystem") != std::string_view::npos;
}

OutputFiles::Producer ProducerOf(Bytes bytes) {
    return [content = std::move(bytes)](const OutputFiles::Sink &sink) { sink(content); };
}

} // namespace

void OutputFiles::Add(std::string path, Bytes bytes) {
    AddStreamed(std::move(path), ProducerOf(std::move(bytes)));
}

void OutputFiles::AddStreamed(std::string path, Producer producer) {
    mOutputs.push_back({ std::move(path), std::move(producer) });
}

uint64_t OutputFiles::WriteTo(const std::string &path, const Output &output) const {
    const Stream stream = OpenStream(mIO, path, "wb");
    if (!stream) {
        Fail(output.path, "the file cannot be created: is its folder there, and writable?");
    }
    uint64_t size = 0;
    output.producer([&](ByteView piece) {
        if (piece.size != 0 && stream->Write(piece.data, 1, piece.size) != piece.size) {
            Fail(output.path, kCannotWriteWhole);
        }
        size += piece.size;
    });
    return size;
}

std::vector<std::string> OutputFiles::FoldersToMake(const std::string &path) const {
    std::vector<std::string> folders;
    for (size_t slash = 0; (slash = path.find('/', slash + 1)) != std::string::npos;) {
        if (mOutputs.front().path.compare(0, slash + 1, path, 0, slash + 1) != 0) {
            folders.push_back(path.substr(0, slash));
        }
    }
    return folders;
}

void OutputFiles::CommitToDisk() const {
    DiskTransaction transaction;
    for (const Output &output : mOutputs) {
        for (const std::string &folder : FoldersToMake(output.path)) {
            transaction.MakeFolder(folder);
        }
        transaction.Stage(output.path, [&](const std::string &draft) { return WriteTo(draft, output); });
    }
    transaction.Commit();
}

// An IOSystem cannot rename, so the old contents wait in memory until all is written.
void OutputFiles::CommitThroughIOSystem() {
    std::vector<std::optional<RawBytes>> oldContents;
    for (Output &output : mOutputs) {
        std::optional<RawBytes> &old = oldContents.emplace_back();
        if (mIO.Exists(output.path.c_str()) && OpenStream(mIO, output.path, "rb")) {
            InputFile file(mIO, output.path);
            old = file.Read(0, file.Size(), "old file");
            // The producer may read the very file that opening it for writing would empty.
            ByteWriter content;
            output.producer([&](ByteView piece) { content.Append(piece); });
            output.producer = ProducerOf(content.Release());
        }
    }
    size_t started = 0;
    try {
        for (const Output &output : mOutputs) {
            for (const std::string &folder : IsBlobSystem(mIO) ? std::vector<std::string>() : FoldersToMake(output.path)) {
                mIO.CreateDirectory(folder);
            }
            ++started;
            WriteTo(output.path, output);
        }
    } catch (...) {
        // Backwards, so that the room that new files took is free for the old ones.
        while (started-- > 0) {
            const std::string &path = mOutputs[started].path;
            if (const std::optional<RawBytes> &old = oldContents[started]) {
                TryOrWarn("its old content may be lost", [&] { WriteTo(path, { path, [&](const Sink &sink) { sink(*old); } }); });
            } else if (!IsBlobSystem(mIO)) {
                mIO.DeleteFile(path);
            }
        }
        throw;
    }
}

void OutputFiles::Commit() {
    std::unordered_set<std::string> paths;
    for (const Output &output : mOutputs) {
        if (!paths.insert(ToLower(output.path)).second) {
            Fail(output.path, "two files of this export would have this name");
        }
    }
    if (mOutputs.empty()) {
        return;
    }
    if (IsDisk(mIO)) {
        CommitToDisk();
    } else {
        CommitThroughIOSystem();
    }
}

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
