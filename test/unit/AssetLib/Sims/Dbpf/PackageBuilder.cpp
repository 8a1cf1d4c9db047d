#include "AssetLib/Sims/Dbpf/PackageBuilder.h"

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "Support/MemoryFiles.h"

#include <zlib.h>

namespace Assimp::GameTest {

namespace {

/// A valid stream of literals only.
Bytes RefPackOf(const Bytes &bytes) {
    Bytes out{ 0x10, 0xFB, uint8_t(bytes.size() >> 16), uint8_t(bytes.size() >> 8), uint8_t(bytes.size()) };
    for (size_t done = 0, count = 4; count >= 4; done += count) {
        const size_t left = bytes.size() - done;
        count = left < 4 ? left : std::min<size_t>(left / 4 * 4, 112);
        out.push_back(static_cast<uint8_t>(count < 4 ? 0xFC + count : 0xE0 + count / 4 - 1));
        out.insert(out.end(), bytes.data() + done, bytes.data() + done + count);
    }
    return out;
}

Bytes StoredBytesOf(const PackedResource &resource, bool isSims2) {
    if (resource.packing == Packing::Zlib) {
        uLongf size = compressBound(static_cast<uLong>(resource.bytes.size()));
        Bytes out(size);
        compress(out.data(), &size, resource.bytes.data(), static_cast<uLong>(resource.bytes.size()));
        out.resize(size);
        return out;
    }
    if (resource.packing != Packing::RefPack) {
        return resource.bytes;
    }
    const Bytes packed = RefPackOf(resource.bytes);
    Game::ByteWriter out;
    if (isSims2) {
        out.U32(packed.size() + 4);
    }
    out.Append(packed);
    return out.Release();
}

void PutIndexKey(Game::ByteWriter &out, const Sims::ResourceKey &key, bool isSims2, bool isWide) {
    out.U32(key.type);
    out.U32(key.group);
    out.U32(isSims2 ? key.instance : key.instance >> 32);
    if (isWide || !isSims2) {
        out.U32(isSims2 ? key.instance >> 32 : key.instance);
    }
}

std::vector<PackedResource> WithDirectory(std::vector<PackedResource> resources, bool isWide) {
    Game::ByteWriter directory;
    for (const PackedResource &resource : resources) {
        if (resource.packing == Packing::RefPack) {
            PutIndexKey(directory, resource.key, true, isWide);
            directory.U32(resource.bytes.size());
        }
    }
    if (directory.Position() != 0) {
        resources.push_back({ { 0xE86B1EEF, 0xE86B1EEF, 0x286B1F03 }, directory.Release() });
    }
    return resources;
}

Bytes MakePack(std::string_view start, bool statesEnd, const std::vector<Bytes> &members) {
    std::string xml = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\r\n<Package>\r\n";
    Game::ByteWriter payload, out;
    for (const Bytes &member : members) {
        xml += Game::Concat("<PackagedFile><Name>x</Name><Length>", member.size(), "</Length><Offset>", payload.Position(),
                "</Offset></PackagedFile>\r\n");
        payload.Append(member);
    }
    xml += "</Package>";
    out.Append(start);
    out.U32(xml.size() + (statesEnd ? start.size() + 4 : 0));
    out.Append(xml);
    out.Append(payload.View());
    return out.Release();
}

} // namespace

Bytes MakePackage(Sims::Generation generation, const std::vector<PackedResource> &resources, bool isWide) {
    const bool isSims2 = generation == Sims::Generation::Sims2;
    const std::vector<PackedResource> all = isSims2 ? WithDirectory(resources, isWide) : resources;
    Game::ByteWriter out, index;
    out.FixedString("DBPF", 96);
    index.Zeros(isSims2 ? 0 : 4);
    for (const PackedResource &resource : all) {
        const Bytes stored = StoredBytesOf(resource, isSims2);
        PutIndexKey(index, resource.key, isSims2, isWide);
        index.U32(out.Position());
        index.U32(stored.size() | (isSims2 ? 0 : 0x80000000));
        if (!isSims2) {
            index.U32(resource.bytes.size());
            index.U16(std::array{ 0, 0xFFFF, 0x5A42, 0xFFE0 }[static_cast<size_t>(resource.packing)]);
            index.U16(1);
        }
        out.Append(stored);
    }
    out.Patch<uint32_t>(4, isSims2 ? 1 : 2);
    out.Patch<uint32_t>(8, generation == Sims::Generation::Sims3 ? 0 : 1);
    out.Patch<uint32_t>(32, isSims2 ? 7 : 0);
    out.Patch(36, static_cast<uint32_t>(all.size()));
    out.Patch(isSims2 ? 40 : 64, static_cast<uint32_t>(out.Position()));
    out.Patch(44, static_cast<uint32_t>(index.Position()));
    out.Patch<uint32_t>(60, isSims2 ? 2 * isWide : 3);
    out.Append(index.View());
    return out.Release();
}

Bytes MakeSims2Pack(const std::vector<Bytes> &members) {
    return MakePack("Sims2 Packager 1.0", true, members);
}

Bytes MakeSims3Pack(const std::vector<Bytes> &members) {
    return MakePack({ "\7\0\0\0TS3Pack\1\5", 13 }, false, members);
}

std::vector<PackedResource> ResourcesOf(const Bytes &package) {
    Files files{ { "a.package", package } };
    MemoryFiles io(files);
    const Importer settings;
    Game::ImportContext context("a.package", io, settings);
    Sims::ResourcePool pool(context);
    std::vector<PackedResource> resources;
    for (const Sims::Entry &entry : pool.Index().entries) {
        if (entry.IsPresent()) {
            resources.push_back({ entry.key, Game::ByteView(pool.Read(entry).bytes).Copy() });
        }
    }
    return resources;
}

} // namespace Assimp::GameTest
