#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/Archive.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Format/ArchiveDirectories.h"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <utility>

namespace Assimp::Source {

namespace {

constexpr std::string_view kVpkExtension = ".vpk", kVpkDirectoryMark = "_dir";
constexpr size_t kPartDigits = 3;
constexpr const char *kFetchAgain = "; download the archive again, or let Steam verify the game's files";

std::optional<std::string> KeyInArchive(std::string_view path) {
    return Game::ConfinePath(Game::ToLower(Game::ToUtf8(path)));
}

/// What the keys of a folder's files start with.
std::optional<std::string> PrefixInArchive(std::string_view folder) {
    const std::optional<std::string> key = KeyInArchive(Game::JoinPath(folder, "*"));
    return key ? std::optional(std::string(Game::FolderOf(*key))) : std::nullopt;
}

std::string PathOfVpkPart(std::string_view directory, unsigned part) {
    std::string_view stem = Game::WithoutExtension(directory);
    const std::string_view extension = directory.substr(stem.size());
    stem.remove_suffix(Game::EndsWithIgnoreCase(stem, kVpkDirectoryMark) ? kVpkDirectoryMark.size() : 0);
    const std::string number = std::to_string(part);
    return Game::Concat(stem, "_", std::string(kPartDigits - std::min(number.size(), kPartDigits), '0'), number, extension);
}

} // namespace

Archive::Archive(Game::InputFile &file) {
    // Room for nearly a million files. An IOSystem has no properties, so nothing raises it.
    constexpr uint64_t kMostMebibytes = 128;
    ReadArchiveDirectory(file, [&](ArchiveEntry entry) {
        mMemorySize += sizeof entry + entry.path.size();
        if (mMemorySize > kMostMebibytes << 20) {
            Game::Fail<UnsupportedFileError>(
                    file.Path(), "its directory is past the limit of ", kMostMebibytes, " MiB; unpack or split it");
        }
        if (std::optional<std::string> key = KeyInArchive(entry.path)) {
            entry.path = std::move(*key);
            mEntries.push_back(std::move(entry));
        } else {
            ++mDropped;
        }
    });
    std::stable_sort(mEntries.begin(), mEntries.end(), [](const ArchiveEntry &a, const ArchiveEntry &b) { return a.path < b.path; });
    const auto isSame = [](const ArchiveEntry &a, const ArchiveEntry &b) { return a.path == b.path; };
    mEntries.erase(std::unique(mEntries.begin(), mEntries.end(), isSame), mEntries.end());
}

Archive::Cursor Archive::FirstFrom(const std::string &key) const {
    return std::partition_point(mEntries.begin(), mEntries.end(), [&](const ArchiveEntry &entry) { return entry.path < key; });
}

std::string_view Archive::RestAt(Cursor place, const std::string &prefix) const {
    const bool isBelow = place != mEntries.end() && place->path.compare(0, prefix.size(), prefix) == 0;
    return isBelow ? std::string_view(place->path).substr(prefix.size()) : std::string_view();
}

const ArchiveEntry *Archive::Find(std::string_view path) const {
    const std::optional<std::string> key = KeyInArchive(path);
    const auto place = key ? FirstFrom(*key) : mEntries.end();
    return place != mEntries.end() && place->path == key ? &*place : nullptr;
}

std::vector<Game::FolderEntry> Archive::List(std::string_view folder) const {
    std::vector<Game::FolderEntry> listing;
    if (const std::optional<std::string> prefix = PrefixInArchive(folder)) {
        for (auto place = FirstFrom(*prefix); !RestAt(place, *prefix).empty();) {
            const std::string_view rest = RestAt(place, *prefix), name = rest.substr(0, rest.find('/'));
            listing.push_back({ std::string(name), name.size() < rest.size() });
            // '0' follows the slash, so this skips all that is in a subfolder.
            place = listing.back().isFolder ? FirstFrom(Game::Concat(*prefix, name, "0")) : place + 1;
        }
    }
    return listing;
}

std::vector<std::string> Archive::FilesBelow(std::string_view folder) const {
    std::vector<std::string> paths;
    if (const std::optional<std::string> prefix = PrefixInArchive(folder)) {
        for (auto place = FirstFrom(*prefix); !RestAt(place, *prefix).empty(); ++place) {
            paths.emplace_back(RestAt(place, *prefix));
        }
    }
    return paths;
}

std::string WithForwardSlashes(std::string path) {
    std::replace(path.begin(), path.end(), '\\', '/');
    return path;
}

bool IsNamedLikeArchive(std::string_view path) {
    // The last is what the Steam Workshop calls its older downloads.
    const auto ends = [&](std::string_view ending) { return Game::EndsWithIgnoreCase(path, ending); };
    const bool hasExtension = path.size() >= kVpkExtension.size() && path[path.size() - kVpkExtension.size()] == '.';
    return hasExtension && (ends(kVpkExtension) || ends(".gma") || ends(".bsp") || ends("_legacy.bin"));
}

bool IsNumberedVpk(std::string_view path) {
    const std::string_view stem = Game::WithoutExtension(path);
    const size_t mark = stem.find_last_not_of("0123456789");
    return Game::EndsWithIgnoreCase(path, kVpkExtension) && mark != std::string_view::npos && stem[mark] == '_' &&
           stem.size() - mark - 1 == kPartDigits;
}

std::string VpkDirectoryFor(std::string_view path) {
    if (!Game::EndsWithIgnoreCase(path, kVpkExtension)) {
        return "";
    }
    const size_t stemSize = path.size() - kVpkExtension.size();
    return Game::Concat(path.substr(0, stemSize - (IsNumberedVpk(path) ? kPartDigits + 1 : 0)), kVpkDirectoryMark, path.substr(stemSize));
}

ArchivedFile::ArchivedFile(IOSystem &io, const std::string &archivePath, const ArchiveEntry &entry) :
        mEntry(entry), mName(Game::JoinPath(archivePath, entry.path)) {
    if (entry.preloadSize > 0) {
        mDirectory.emplace(io, archivePath);
    }
    if (entry.size == 0) {
        return;
    }
    const std::string path = entry.part == ArchiveEntry::kOwnPart ? archivePath : PathOfVpkPart(archivePath, entry.part);
    if (!Game::IsFileIn(io, path)) {
        Game::Fail(mName, "it lies in the numbered part ", Game::NameOf(path), ", which is missing; put all parts of the archive beside ",
                Game::NameOf(archivePath));
    }
    const uint64_t partSize = mPart.emplace(io, path).Size();
    if (entry.zipMethod) {
        SkipZipHeader();
    }
    if (mEntry.offset > partSize || mEntry.size > partSize - mEntry.offset) {
        Game::Fail<DamagedFileError>(mName, Game::NameOf(path), " is cut off: it ends at ", partSize, ", but this file's ", mEntry.size,
                " bytes start at ", mEntry.offset, kFetchAgain);
    }
}

void ArchivedFile::SkipZipHeader() {
    constexpr uint16_t kStored = 0, kLzma = 14;
    if (mEntry.zipMethod == kLzma) {
        Game::Fail<UnsupportedFileError>(mName, "the map's files are compressed with LZMA, which is not read; "
                                                "undo that with the game's bspzip -repack, or unpack them with 7-Zip");
    }
    if (mEntry.zipMethod != kStored) {
        Game::Fail<UnsupportedFileError>(
                mName, "it is compressed with ZIP's method ", mEntry.zipMethod.value_or(0), ", which is not read; unpack it with 7-Zip");
    }
    constexpr size_t kHeaderSize = 30, kNameSizeAt = 26;
    const Game::RawBytes bytes = mPart->Read(mEntry.offset, kHeaderSize, "header of a packed file");
    if (!Game::ByteView(bytes).Has("PK\3\4")) {
        Game::Fail<DamagedFileError>(mName, "there is no header of a packed file at offset ", mEntry.offset, kFetchAgain);
    }
    const auto [nameSize, extraSize] = Game::Load<std::array<uint16_t, 2>>(bytes.data() + kNameSizeAt);
    mEntry.offset += kHeaderSize + nameSize + extraSize;
}

void ArchivedFile::Read(uint64_t offset, uint8_t *target, size_t size) {
    // Small enough to be copied and summed while it is in the processor's cache.
    constexpr uint64_t kLargestPiece = 1 << 16;
    for (const uint64_t end = offset + size; offset < end;) {
        const bool isPreload = offset < mEntry.preloadSize;
        const uint64_t count = std::min({ end, offset + kLargestPiece, isPreload ? mEntry.preloadSize : end }) - offset;
        const Game::RawBytes piece = isPreload ? mDirectory->Read(mEntry.preloadOffset + offset, count, "packed file") :
                                                 mPart->Read(mEntry.offset + offset - mEntry.preloadSize, count, "packed file");
        target = std::copy_n(piece.data(), piece.size(), target);
        if (offset <= mSummed && mSummed < offset + count) {
            mCrc = static_cast<uint32_t>(crc32(mCrc, piece.data() + (mSummed - offset), static_cast<uInt>(offset + count - mSummed)));
            mSummed = offset + count;
        }
        offset += count;
    }
    if (mSummed == Size() && mEntry.crc != 0 && mCrc != mEntry.crc) {
        Game::Fail<DamagedFileError>(mName, "it is damaged: its CRC is ", Game::Hex(mCrc, 8), ", but the archive states ",
                Game::Hex(mEntry.crc, 8), kFetchAgain);
    }
}

} // namespace Assimp::Source

#endif
