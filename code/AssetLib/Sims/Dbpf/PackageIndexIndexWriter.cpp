#if !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_SIMS_EXPORTER)

#include "AssetLib/Sims/Dbpf/PackageIndexIndexWriter.h"

#include "AssetLib/GameCommon/Core/BytesByteWriter.h"

namespace Assimp::Sims {

namespace {

void WriteSims2Key(Game::ByteWriter &out, const ResourceKey &key, bool isWide) {
    out.U32(key.type);
    out.U32(key.group);
    out.U32(key.InstanceLow());
    if (isWide) {
        out.U32(key.InstanceHigh());
    }
}

void WriteSims3Entry(Game::ByteWriter &out, const Entry &entry) {
    out.U32(entry.key.type);
    out.U32(entry.key.group);
    out.U32(entry.key.InstanceHigh());
    out.U32(entry.key.InstanceLow());
    out.U32(entry.offset);
    out.U32(entry.storedSize | Dbpf::kExtendedEntry);
    out.U32(entry.fullSize);
    out.U16(static_cast<uint16_t>(entry.compression));
    out.U16(entry.committed);
}

} // namespace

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
            out.U32(entry.offset);
            out.U32(entry.storedSize);
        }
    } else {
        out.U32(0); // no field is shared
        for (const Entry &entry : index.entries) {
            WriteSims3Entry(out, entry);
        }
    }
    return out.Release();
}

Game::Bytes WritePackageHeader(const PackageIndex &index, uint32_t indexOffset, uint32_t indexSize) {
    Game::ByteWriter out;
    out.Append(index.header);
    out.Patch(Dbpf::kEntryCount, static_cast<uint32_t>(index.entries.size()));
    out.Patch(Dbpf::kIndexSize, indexSize);
    out.Patch(Dbpf::kHoles, std::array<uint32_t, 3>{}); // count, offset, size
    if (index.generation != Generation::Sims2) {
        out.Patch(Dbpf::kShortIndexOffset, uint32_t(0));
        out.Patch(Dbpf::kIndexOffset, uint64_t(indexOffset));
        return out.Release();
    }
    out.Patch(Dbpf::kShortIndexOffset, indexOffset);
    // A pack can join narrow and wide packages.
    if (index.isWide) {
        out.Patch(Dbpf::kMinorVersion, std::max(Game::Load<uint32_t>(&index.header[Dbpf::kMinorVersion]), uint32_t(1)));
        out.Patch(Dbpf::kIndexVersion, Dbpf::kWideIndexVersion);
    }
    return out.Release();
}

} // namespace Assimp::Sims

#endif
