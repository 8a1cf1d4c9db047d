#if !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_SIMS_EXPORTER)

#include "AssetLib/Sims/Dbpf/Export/PackageCopy.h"

#include "AssetLib/Sims/Dbpf/PackageIndex.h"

#include <map>
#include <set>

namespace Assimp::Sims {

namespace {

constexpr Game::WarningKind kPackUnwrapped{ "pack-unwrapped", Game::Severity::Loss };

using NewContents = std::map<ResourceKey, Game::Bytes>;

struct CopiedRange {
    uint64_t start, end;
};

/// Each package of a pack has its own manifest or directory, under the same key.
void DropRepeatedKeys(std::vector<Entry> &entries) {
    std::set<ResourceKey> seen;
    const auto isSpare = [&](const Entry &entry) { return !entry.IsPresent() || !seen.insert(entry.key).second; };
    entries.erase(std::remove_if(entries.begin(), entries.end(), isSpare), entries.end());
}

void MarkAsUncompressed(PackageIndex &index, const NewContents &contents) {
    std::set<ResourceKey> found;
    for (Entry &entry : index.entries) {
        if (contents.count(entry.key) != 0) {
            entry = { entry.key };
            found.insert(entry.key);
        }
    }
    for (const auto &content : contents) {
        if (found.count(content.first) == 0) {
            index.entries.push_back({ content.first });
        }
    }
}

/// The Sims 2 would try to decompress a replacement that its directory still listed.
void RenewDirectory(PackageIndex &index, NewContents &contents) {
    const auto isDirectory = [](const Entry &entry) { return entry.key.type == Dbpf::kDirectoryType; };
    const auto old = std::find_if(index.entries.begin(), index.entries.end(), isDirectory);
    if (old == index.entries.end()) {
        return;
    }
    *old = { old->key };
    Game::Bytes directory = WriteDirectory(index);
    const auto firstToDrop = directory.empty() ? old : old + 1;
    if (!directory.empty()) {
        contents[old->key] = std::move(directory);
    }
    index.entries.erase(std::remove_if(firstToDrop, index.entries.end(), isDirectory), index.entries.end());
}

/// Gives the entries that stay their new offsets, from `end` on. Unused bytes go, and shared bytes stay shared.
std::vector<CopiedRange> PlaceOldResources(
        const Game::InputFile &original, PackageIndex &index, const NewContents &contents, uint64_t &end) {
    std::vector<Entry *> kept;
    for (Entry &entry : index.entries) {
        if (!entry.IsPresent()) {
            entry.offset = entry.storedSize = 0;
        } else if (entry.offset + entry.storedSize > original.Size()) {
            Game::Fail<DamagedFileError>(original.Path(), "cut off or damaged: resource ", entry.key.Text(),
                    " passes the end of the file, so it cannot be copied");
        } else if (contents.count(entry.key) == 0) {
            kept.push_back(&entry);
        }
    }
    std::sort(kept.begin(), kept.end(), [](const Entry *a, const Entry *b) { return a->offset < b->offset; });
    std::vector<CopiedRange> ranges;
    for (Entry *entry : kept) {
        if (ranges.empty() || entry->offset > ranges.back().end) {
            ranges.push_back({ entry->offset, entry->offset });
        }
        CopiedRange &range = ranges.back();
        const uint64_t rangeEnd = std::max(range.end, entry->offset + entry->storedSize);
        end += rangeEnd - std::exchange(range.end, rangeEnd);
        entry->offset = end - (rangeEnd - entry->offset);
    }
    return ranges;
}

/// Returns the bytes that follow the old resources, which end at `start`.
Game::ByteWriter PlaceNewResources(PackageIndex &index, const NewContents &contents, uint64_t start) {
    Game::ByteWriter out;
    std::map<ResourceKey, uint64_t> offsets;
    for (const auto &[key, bytes] : contents) {
        offsets[key] = start + out.Position();
        out.Append(bytes);
    }
    for (Entry &entry : index.entries) {
        if (const auto content = contents.find(entry.key); content != contents.end()) {
            entry.offset = offsets[entry.key];
            entry.storedSize = entry.fullSize = static_cast<uint32_t>(content->second.size());
        }
    }
    return out;
}

void StreamRanges(IOSystem &io, const std::string &path, const std::vector<CopiedRange> &ranges, const Game::OutputFiles::Sink &sink) {
    constexpr uint64_t kPieceSize = 1 << 20;
    Game::InputFile file(io, path);
    for (const CopiedRange &range : ranges) {
        for (uint64_t offset = range.start; offset < range.end; offset += kPieceSize) {
            sink(file.Read(offset, std::min(kPieceSize, range.end - offset), "resource"));
        }
    }
}

} // namespace

void AddPackageCopy(
        Game::ExportContext &context, const std::string &originalPath, PackageIndex index, std::vector<Replacement> replacements) {
    NewContents contents;
    for (Replacement &replacement : replacements) {
        contents[replacement.key] = std::move(replacement.bytes);
    }
    if (index.isPack) {
        context.Warn(kPackUnwrapped, "",
                "the template is a pack, but the copy is one plain package with the resources of all its packages");
        DropRepeatedKeys(index.entries);
    }
    MarkAsUncompressed(index, contents);
    if (index.generation == Generation::Sims2) {
        RenewDirectory(index, contents);
    }
    uint64_t end = Dbpf::kHeaderSize;
    std::vector<CopiedRange> ranges = PlaceOldResources(Game::InputFile(context.io, originalPath), index, contents, end);
    Game::ByteWriter tail = PlaceNewResources(index, contents, end);
    const uint64_t indexOffset = end + tail.Position();
    const Game::Bytes indexBytes = WriteIndex(index);
    tail.Append(indexBytes);
    Game::RequireAtMost(context, end + tail.Position(), UINT32_MAX, "bytes", "a package");

    Game::Bytes header = WritePackageHeader(index, static_cast<uint32_t>(indexOffset), static_cast<uint32_t>(indexBytes.size()));
    context.output.AddStreamed(context.path, [&io = context.io, originalPath, first = std::move(header), copied = std::move(ranges),
                                                     last = tail.Release()](const auto &sink) {
        sink(first);
        StreamRanges(io, originalPath, copied, sink);
        sink(last);
    });
}

} // namespace Assimp::Sims

#endif
