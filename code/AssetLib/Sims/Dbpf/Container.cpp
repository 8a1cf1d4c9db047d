#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Dbpf/Container.h"

#include "AssetLib/GameCommon/Core/EncodingHexText.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Dbpf/ContainerDecompression.h"

#include <unordered_set>

namespace Assimp::Sims {

namespace {

constexpr std::string_view kSims2PackSignature = "Sims2 Packager", kSims3PackSignature{ "\7\0\0\0TS3Pack", 11 };
/// Where the XML of each starts. Before it stands the offset of its end in a Sims2Pack, and its size in a Sims3Pack.
constexpr size_t kSims2PackXml = 22, kSims3PackXml = 17;

bool IsPackage(Game::ByteView start) {
    return start.Has(Dbpf::kSignature) || start.Has(Dbpf::kEncryptedSignature);
}

Game::RawBytes ReadUpTo(Game::InputFile &file, uint64_t offset, uint64_t size) {
    return offset < file.Size() ? file.Read(offset, std::min(size, file.Size() - offset), "signature") : Game::RawBytes();
}

/// The content of the next element of this name; `xml` moves on behind it.
std::optional<std::string_view> TakeElement(std::string_view &xml, std::string_view name) {
    const size_t start = xml.find('>', xml.find(Game::Concat("<", name)));
    const size_t end = xml.find(Game::Concat("</", name), start);
    if (end == std::string_view::npos) {
        return std::nullopt;
    }
    const std::string_view content = xml.substr(start + 1, end - start - 1);
    xml.remove_prefix(end);
    return content;
}

/// Where the members of a pack start, in order and each once.
std::vector<uint64_t> ReadMemberOffsets(Game::InputFile &file, bool isSims2Pack, Game::Budget &budget) {
    const size_t xmlStart = isSims2Pack ? kSims2PackXml : kSims3PackXml;
    const uint64_t stated = Game::Load<uint32_t>(file.Read(xmlStart - sizeof(uint32_t), sizeof(uint32_t), "header").data());
    const uint64_t xmlEnd = isSims2Pack ? std::max<uint64_t>(stated, xmlStart) : xmlStart + stated;
    const Game::RawBytes bytes = ReadCharged(file, xmlStart, xmlEnd - xmlStart, 2, "list of members", budget);
    std::string_view xml = Game::ByteView(bytes).AsText();
    std::vector<uint64_t> offsets;
    std::unordered_set<int64_t> seen;
    while (std::optional<std::string_view> member = TakeElement(xml, "PackagedFile")) {
        const int64_t offset = Game::ParseInteger(Game::Trim(TakeElement(*member, "Offset").value_or(""))).value_or(-1);
        if (offset < 0 || static_cast<uint64_t>(offset) > file.Size() - xmlEnd) {
            Game::Warn(file.Path(), "a member of this pack has no offset within the file, and is left out");
        } else if (seen.insert(offset).second) {
            offsets.push_back(xmlEnd + offset);
        }
    }
    return offsets;
}

void JoinMember(std::optional<PackageIndex> &joined, PackageIndex member, const std::string &path) {
    if (!joined) {
        joined = std::move(member);
    } else if (member.generation != joined->generation) {
        Game::Fail(path, "a package in this pack belongs to another game than the first");
    } else {
        joined->entries.insert(joined->entries.end(), member.entries.begin(), member.entries.end());
        joined->isWide |= member.isWide;
    }
}

PackageIndex ReadPackIndex(Game::InputFile &file, bool isSims2Pack, Game::Budget &budget) {
    std::optional<PackageIndex> joined;
    for (const uint64_t offset : ReadMemberOffsets(file, isSims2Pack, budget)) {
        if (IsPackage(ReadUpTo(file, offset, Dbpf::kSignature.size()))) {
            Game::TryOrWarn("this member of the pack is left out",
                    [&] { JoinMember(joined, ReadPackageIndex(file, offset, budget), file.Path()); });
        }
    }
    if (!joined) {
        Game::Fail(file.Path(), "this pack holds no package that can be read: it is damaged, or encrypted store content");
    }
    joined->isPack = true;
    return std::move(*joined);
}

// The directory can be missing, and can list a resource that is stored plain.
bool IsSims2Compressed(Game::ByteView stored, const Entry &entry) {
    return stored.Has("\x10\xFB", sizeof(uint32_t)) &&
           (entry.compression == Compression::RefPack || Game::Load<uint32_t>(stored.data) == entry.storedSize);
}

} // namespace

bool IsContainer(Game::ByteView start) {
    return IsPackage(start) || start.Has(kSims2PackSignature) || start.Has(kSims3PackSignature);
}

PackageIndex ReadContainerIndex(Game::InputFile &file, Game::Budget &budget) {
    const Game::RawBytes start = ReadUpTo(file, 0, kSims2PackSignature.size());
    if (!IsContainer(start)) {
        Game::Fail(file.Path(), "this is no package of The Sims: it starts like none of DBPF, Sims2Pack and Sims3Pack");
    }
    return IsPackage(start) ? ReadPackageIndex(file, 0, budget) :
                              ReadPackIndex(file, Game::ByteView(start).Has(kSims2PackSignature), budget);
}

Game::RawBytes ReadResource(
        Game::InputFile &file, Generation generation, const Entry &entry, size_t most, std::string_view name, Game::Budget &budget) {
    if (entry.offset + entry.storedSize > file.Size()) {
        Game::Fail(name, "cut off or damaged: ", entry.storedSize, " bytes from offset ", entry.offset, " pass the end of the file at ",
                file.Size());
    }
    // No sound compressor needs more than this for the first `most` bytes.
    constexpr uint64_t kHeaderRoom = 1024;
    const uint64_t size =
            most < entry.storedSize ? std::min<uint64_t>(2 * uint64_t(most) + kHeaderRoom, entry.storedSize) : entry.storedSize;
    Game::RawBytes stored = ReadCharged(file, entry.offset, size, 1, "resource", budget);
    const Game::ByteReader in(stored, name);
    if (generation == Generation::Sims2 && IsSims2Compressed(stored, entry)) {
        return DecodeRefPack(in.At(sizeof(uint32_t), "compressed data"), most, budget);
    }
    switch (generation == Generation::Sims2 ? Compression::None : entry.compression) {
    case Compression::None: stored.CutTo(most); return stored;
    case Compression::RefPack:
    case Compression::StreamedRefPack: return DecodeRefPack(in, most, budget);
    case Compression::Zlib: return DecodeZlib(in, entry.fullSize, most, budget);
    default: in.Fail("compression ", Game::Hex(static_cast<uint16_t>(entry.compression), 4), " is unknown");
    }
}

} // namespace Assimp::Sims

#endif
