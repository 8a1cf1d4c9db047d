#include "AssetLib/GameCommon/Export/OutputFiles.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <random>
#include <unordered_set>

namespace Assimp::Game {

namespace {

namespace fs = std::filesystem;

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
        fs::path target, draft, backup;
        bool isInPlace = false;
    };

    static std::error_code MoveAsideAndRename(Change &change);

    std::vector<fs::path> mNewFolders;
    std::vector<Change> mChanges;
};

fs::path UnusedNameBeside(const fs::path &target) {
    // Making one takes as long as writing a small file.
    thread_local std::random_device random;
    return target.parent_path() / Concat(".assimp-", Hex(random(), 8), Hex(random(), 8), ".tmp");
}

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
    if (fs::path folder = PathOnDisk(path); fs::create_directory(folder, ignored)) {
        mNewFolders.push_back(std::move(folder));
    }
}

void DiskTransaction::Stage(const std::string &path, const std::function<uint64_t(const std::string &)> &write) {
    std::error_code error;
    fs::path target = PathOnDisk(path);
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

std::error_code DiskTransaction::MoveAsideAndRename(Change &change) {
    std::error_code error;
    if (fs::is_regular_file(change.target, error)) {
        fs::path backup = UnusedNameBeside(change.target);
        fs::rename(change.target, backup, error);
        if (error) {
            return error;
        }
        change.backup = std::move(backup);
    }
    fs::rename(change.draft, change.target, error);
    return error;
}

void DiskTransaction::Commit() {
    std::error_code error;
    for (Change &change : mChanges) {
        // Nothing can fail after the last rename, so that one needs no way back. But on Windows it may refuse to replace a file.
        const bool isLast = &change == &mChanges.back();
        if (isLast) {
            fs::rename(change.draft, change.target, error);
        }
        if (!isLast || error) {
            error = MoveAsideAndRename(change);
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

/// `name` is the file as the user knows it. Returns the number of bytes.
uint64_t FillStream(const Stream &stream, const std::string &name, const OutputFiles::Producer &producer) {
    if (!stream) {
        Fail(name, "the file cannot be created: is its folder there, and writable?");
    }
    uint64_t size = 0;
    producer([&](ByteView piece) {
        if (piece.size != 0 && stream->Write(piece.data, 1, piece.size) != piece.size) {
            Fail(name, kCannotWriteWhole);
        }
        size += piece.size;
    });
    return size;
}

bool IsNameOnDisk(const std::string &path) {
    std::error_code ignored;
    return fs::exists(fs::symlink_status(PathOnDisk(path), ignored));
}

/// Writes through an IOSystem, which cannot rename: old contents wait in memory until all is written.
///
/// IOSystem::CreateDirectory and DeleteFile act on the real disk unless a subclass overrides them, and nothing tells whether it
/// does. So folders are asked for only by a system that refuses a file without them, and a name that was on the disk before is
/// never deleted.
class IOSystemTransaction {
public:
    explicit IOSystemTransaction(IOSystem &io) :
            mIO(io) {}

    /// Notes the file's state, before anything is written. True if it has content.
    bool Remember(const std::string &path) {
        OldFile &old = mOldFiles[path];
        old.wasOnDisk = IsNameOnDisk(path);
        if (mIO.Exists(path.c_str()) && OpenStream(mIO, path, "rb")) {
            InputFile file(mIO, path);
            old.content = file.Read(0, file.Size(), "old file");
        }
        return old.content.has_value();
    }

    void Write(const std::string &path, const std::vector<std::string> &folders, const OutputFiles::Producer &producer) {
        Stream stream = OpenStream(mIO, path, "wb");
        if (!stream && !folders.empty()) {
            for (const std::string &folder : folders) {
                if (!IsNameOnDisk(folder)) {
                    mNewFolders.push_back(folder);
                }
                mIO.CreateDirectory(folder);
            }
            stream = OpenStream(mIO, path, "wb");
        }
        if (stream) {
            mOpened.push_back(path);
        }
        FillStream(stream, path, producer);
    }

    /// Returns the files whose old content could not be put back.
    std::vector<std::string> RollBack() {
        std::vector<std::string> lost;
        // Backwards, so that the room that new files took is free for the old ones.
        for (auto path = mOpened.rbegin(); path != mOpened.rend(); ++path) {
            if (!Restore(*path, mOldFiles[*path])) {
                lost.push_back(*path);
            }
        }
        std::error_code ignored;
        for (auto folder = mNewFolders.rbegin(); folder != mNewFolders.rend(); ++folder) {
            fs::remove(PathOnDisk(*folder), ignored);
        }
        return lost;
    }

private:
    struct OldFile {
        std::optional<RawBytes> content;
        bool wasOnDisk = false;
    };

    bool Restore(const std::string &path, const OldFile &old) {
        if (!old.content && !old.wasOnDisk && mIO.DeleteFile(path)) {
            return true;
        }
        // A new file that cannot be deleted is left empty, so that nobody takes a part for the whole.
        const Stream stream = OpenStream(mIO, path, "wb");
        const ByteView content = old.content ? ByteView(*old.content) : ByteView();
        return content.size == 0 || (stream && stream->Write(content.data, 1, content.size) == content.size);
    }

    IOSystem &mIO;
    std::map<std::string, OldFile> mOldFiles;
    std::vector<std::string> mOpened, mNewFolders;
};

/// Unless AI_CONFIG_EXPORT_BLOB_NAME is set, ExportToBlob exports to the file "$blobfile", and calls every other blob by what
/// follows the first dot of its path. So each path goes behind such a dot, where it stays whole.
void KeepPathsOfBlobs(std::vector<OutputFiles::Output> &outputs) {
    // The header that defines AI_BLOBIO_MAGIC defines a function too, and cannot be included outside Assimp.
    constexpr std::string_view kMainBlob = "$blobfile";
    if (std::none_of(outputs.begin(), outputs.end(), [&](const OutputFiles::Output &output) { return output.path == kMainBlob; })) {
        return;
    }
    for (OutputFiles::Output &output : outputs) {
        const std::string ending = output.path.substr(output.path.rfind(kMainBlob, 0) == 0 ? kMainBlob.size() : 0);
        if (!ending.empty() && ending.front() != '.') {
            output.path = Concat(kMainBlob, ".", ending);
        }
    }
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
        transaction.Stage(output.path, [&](const std::string &draft) {
            return FillStream(OpenStream(mIO, draft, "wb"), output.path, output.producer);
        });
    }
    transaction.Commit();
}

void OutputFiles::CommitThroughIOSystem() {
    KeepPathsOfBlobs(mOutputs);
    IOSystemTransaction transaction(mIO);
    for (Output &output : mOutputs) {
        if (transaction.Remember(output.path)) {
            // The producer may read the very file that opening it for writing would empty.
            ByteWriter content;
            output.producer([&](ByteView piece) { content.Append(piece); });
            output.producer = ProducerOf(content.Release());
        }
    }
    try {
        for (const Output &output : mOutputs) {
            transaction.Write(output.path, FoldersToMake(output.path), output.producer);
        }
    } catch (const std::exception &error) {
        if (const std::vector<std::string> lost = transaction.RollBack(); !lost.empty()) {
            throw DeadlyImportError(Concat(error.what(), "; the old content of ", Join(lost, ", "), " could not be put back"));
        }
        throw;
    }
}

void OutputFiles::RequireDistinctNames() const {
    std::unordered_set<std::string> paths;
    for (const Output &output : mOutputs) {
        if (!paths.insert(ToLower(output.path)).second) {
            Fail(output.path, "two files of this export would have this name");
        }
    }
}

void OutputFiles::Rehearse() {
    RequireDistinctNames();
    mOutputs.clear();
}

void OutputFiles::Commit() {
    RequireDistinctNames();
    if (mOutputs.empty()) {
        return;
    }
    if (IsDisk(mIO)) {
        CommitToDisk();
    } else {
        CommitThroughIOSystem();
    }
}

} // namespace Assimp::Game
