#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Dbpf/PackageIndex.h"

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <map>
#include <optional>

namespace Assimp::Sims {

namespace {

constexpr Game::WarningKind kDirectoryUnreadable{ "package-directory-unreadable", Game::Severity::Note };

uint32_t HeaderField(const PackageIndex &index, size_t place) {
    return Game::Load<uint32_t>(&index.header[place]);
}

Generation GenerationOf(const PackageIndex &index, const std::string &path) {
    if (Game::ByteView(index.header).Has(Dbpf::kEncryptedSignature)) {
        Game::Fail<UnsupportedFileError>(path, "this package is encrypted store content, which cannot be read");
    }
    const uint32_t major = HeaderField(index, Dbpf::kMajorVersion), minor = HeaderField(index, Dbpf::kMinorVersion);
    if (major != 1 && major != 2) {
        Game::Fail<UnsupportedFileError>(path, "DBPF version ", major, ".", minor, " is not that of The Sims 2, 3 or 4");
    }
    return major == 1 ? Generation::Sims2 : (minor == 0 ? Generation::Sims3 : Generation::Sims4);
}

ResourceKey ReadSims2Key(Game::ByteReader &in, bool isWide) {
    const uint32_t type = in.U32();
    const uint32_t group = in.U32();
    return { type, group, isWide ? in.U64() : in.U32() };
}

void ReadSims2Entries(Game::ByteReader in, PackageIndex &index) {
    constexpr size_t kNarrowSize = 20, kWideSize = 24;
    const uint64_t count = index.entries.size();
    // Editors do not always state the version of the index, but its size tells.
    const bool isStatedWide =
            HeaderField(index, Dbpf::kMinorVersion) >= 1 && HeaderField(index, Dbpf::kIndexVersion) == Dbpf::kWideIndexVersion;
    index.isWide = in.Size() == count * kWideSize || (isStatedWide && in.Size() != count * kNarrowSize);
    for (Entry &entry : index.entries) {
        entry.key = ReadSims2Key(in, index.isWide);
        entry.offset = in.U32();
        entry.storedSize = entry.fullSize = in.U32();
    }
}

void ReadSims3Entries(Game::ByteReader in, PackageIndex &index) {
    index.sharedFields = in.U32();
    std::array<std::optional<uint32_t>, 3> shared;
    for (size_t i = 0; i < shared.size(); ++i) {
        shared[i] = index.sharedFields >> i & 1 ? std::optional(in.U32()) : std::nullopt;
    }
    const auto field = [&](size_t i) { return shared[i] ? *shared[i] : in.U32(); };
    for (Entry &entry : index.entries) {
        entry.key.type = field(0);
        entry.key.group = field(1);
        const uint32_t instanceHigh = field(2);
        entry.key.instance = MakeInstance(instanceHigh, in.U32());
        entry.offset = in.U32();
        const uint32_t size = in.U32();
        entry.storedSize = size & ~Dbpf::kExtendedEntry;
        entry.fullSize = in.U32();
        entry.isExtended = (size & Dbpf::kExtendedEntry) != 0;
        if (entry.isExtended) {
            entry.compression = static_cast<Compression>(in.U16());
            entry.committed = in.U16();
        }
    }
}

void ApplyDirectory(Game::InputFile &file, const Entry &directory, PackageIndex &index, Game::Budget &budget) {
    constexpr uint64_t kParsedSize = 5;
    const Game::RawBytes bytes =
            ReadCharged(file, directory.offset, directory.storedSize, kParsedSize, "list of compressed resources", budget);
    std::map<ResourceKey, uint32_t> fullSizes;
    constexpr size_t kNarrowRecordSize = 16, kWideRecordSize = 20;
    const size_t recordSize = index.isWide ? kWideRecordSize : kNarrowRecordSize;
    for (Game::ByteReader in(bytes, file.Path()); in.Remaining() >= recordSize;) {
        const ResourceKey key = ReadSims2Key(in, index.isWide);
        fullSizes.emplace(key, in.U32());
    }
    for (Entry &entry : index.entries) {
        if (const auto listed = fullSizes.find(entry.key); listed != fullSizes.end()) {
            entry.compression = Compression::RefPack;
            entry.fullSize = listed->second;
        }
    }
}

void WriteSims2Key(Game::ByteWriter &out, const ResourceKey &key, bool isWide) {
    out.U32(key.type);
    out.U32(key.group);
    out.U32(key.InstanceLow());
    if (isWide) {
        out.U32(key.InstanceHigh());
    }
}

/// Those of the key's first three fields that are shared, or those that are not.
void WriteSims3Fields(Game::ByteWriter &out, const ResourceKey &key, uint32_t fields) {
    for (const uint32_t value : { key.type, key.group, key.InstanceHigh() }) {
        if (std::exchange(fields, fields >> 1) & 1) {
            out.U32(value);
        }
    }
}

void WriteSims3Entries(Game::ByteWriter &out, const PackageIndex &index) {
    out.U32(index.sharedFields);
    WriteSims3Fields(out, index.entries.front().key, index.sharedFields);
    for (const Entry &entry : index.entries) {
        WriteSims3Fields(out, entry.key, ~index.sharedFields);
        out.U32(entry.key.InstanceLow());
        out.U32(entry.offset - index.start);
        out.U32(entry.storedSize | (entry.isExtended ? Dbpf::kExtendedEntry : 0));
        out.U32(entry.fullSize);
        if (entry.isExtended) {
            out.U16(static_cast<uint16_t>(entry.compression));
            out.U16(entry.committed);
        }
    }
}

} // namespace

Game::RawBytes ReadCharged(Game::InputFile &file, uint64_t offset, uint64_t size, uint64_t factor, const char *what, Game::Budget &budget) {
    // A range outside the file is damage, which Read reports, and must not use the budget up.
    if (offset <= file.Size() && size <= file.Size() - offset) {
        budget.Spend(file.Path(), size, factor, "bytes of input");
    }
    return file.Read(offset, size, what);
}

PackageIndex ReadPackageIndex(Game::InputFile &file, uint64_t start, Game::Budget &budget, Game::Report &report) {
    PackageIndex index;
    index.header = Game::ByteView(file.Read(start, Dbpf::kHeaderSize, "package header")).Copy();
    index.generation = GenerationOf(index, file.Path());
    const bool isSims2 = index.generation == Generation::Sims2;
    const uint32_t count = HeaderField(index, Dbpf::kEntryCount);
    index.start = start;
    index.indexOffset = start + Dbpf::kHeaderSize;
    if (count == 0) {
        return index;
    }
    const uint64_t longOffset = isSims2 ? 0 : Game::Load<uint64_t>(&index.header[Dbpf::kIndexOffset]);
    const uint64_t offset = longOffset != 0 ? longOffset : HeaderField(index, Dbpf::kShortIndexOffset);
    index.indexOffset = std::max(start + offset, offset);
    index.indexSize = HeaderField(index, Dbpf::kIndexSize);
    const Game::RawBytes bytes = ReadCharged(file, index.indexOffset, index.indexSize, 1, "index", budget);
    const Game::ByteReader in(bytes, file.Path());
    constexpr size_t kSmallestEntry = 16;
    in.Require(count, kSmallestEntry, "index entries");
    budget.Spend(file.Path(), count, sizeof(Entry) + 2 * sizeof(void *), "index entries");
    index.entries.resize(count);
    (isSims2 ? ReadSims2Entries : ReadSims3Entries)(in, index);
    for (Entry &entry : index.entries) {
        entry.offset += start;
    }
    const auto isDirectory = [](const Entry &entry) { return entry.key.type == Dbpf::kDirectoryType; };
    if (const auto directory = std::find_if(index.entries.begin(), index.entries.end(), isDirectory);
            isSims2 && directory != index.entries.end()) {
        report.Try(kDirectoryUnreadable, "", "compressed resources are told by their content",
                [&] { ApplyDirectory(file, *directory, index, budget); });
    }
    return index;
}

Game::Bytes WriteDirectory(const PackageIndex &index) {
    Game::ByteWriter out;
    for (const Entry &entry : index.entries) {
        if (entry.compression == Compression::RefPack) {
            WriteSims2Key(out, entry.key, index.isWide);
            out.U32(entry.fullSize);
        }
    }
    return out.Release();
}

Game::Bytes WriteIndex(const PackageIndex &index) {
    Game::ByteWriter out;
    if (index.generation == Generation::Sims2) {
        for (const Entry &entry : index.entries) {
            WriteSims2Key(out, entry.key, index.isWide);
            out.U32(entry.offset - index.start);
            out.U32(entry.storedSize);
        }
    } else if (!index.entries.empty()) {
        WriteSims3Entries(out, index);
    }
    return out.Release();
}

Game::Bytes WritePackageHeader(const PackageIndex &index, bool dropsHoles) {
    Game::ByteWriter out;
    out.Append(index.header);
    out.Patch(Dbpf::kEntryCount, static_cast<uint32_t>(index.entries.size()));
    out.Patch(Dbpf::kIndexSize, index.indexSize);
    const bool isSims2 = index.generation == Generation::Sims2;
    if (dropsHoles && isSims2) {
        out.Patch(Dbpf::kHoles, std::array<uint32_t, 3>{}); // count, offset, size
    }
    // DBPF 2 has two fields for the offset, of which a file fills one or both.
    const uint64_t offset = index.indexOffset - index.start, oldLong = Game::Load<uint64_t>(&index.header[Dbpf::kIndexOffset]);
    const uint32_t oldShort = HeaderField(index, Dbpf::kShortIndexOffset);
    const bool usesLong = !isSims2 && (oldLong != 0 || oldShort == 0);
    if (usesLong) {
        out.Patch(Dbpf::kIndexOffset, offset);
    }
    if (!usesLong || (oldShort == oldLong && oldShort != 0)) {
        out.Patch(Dbpf::kShortIndexOffset, static_cast<uint32_t>(offset));
    }
    // A pack can join narrow and wide packages.
    if (isSims2 && index.isPack && index.isWide) {
        out.Patch(Dbpf::kMinorVersion, std::max(Game::Load<uint32_t>(&index.header[Dbpf::kMinorVersion]), uint32_t(1)));
        out.Patch(Dbpf::kIndexVersion, Dbpf::kWideIndexVersion);
    }
    return out.Release();
}

} // namespace Assimp::Sims

#endif
