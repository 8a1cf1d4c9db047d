#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/Rcol.h"

#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Sims2 {

namespace {

constexpr uint32_t kRcolMarker = 0xFFFF0001;

bool StartsWithMarker(Game::ByteView bytes) {
    return bytes.size >= sizeof kRcolMarker && Game::Load<uint32_t>(bytes.data) == kRcolMarker;
}

size_t LinkSize(bool hasMarker) {
    return (hasMarker ? 4 : 3) * sizeof(uint32_t);
}

RcolLink ReadLink(Game::ByteReader &reader, bool hasMarker) {
    RcolLink link;
    link.group = reader.U32();
    link.instance = reader.U32();
    link.instanceHigh = hasMarker ? reader.U32() : 0;
    link.type = reader.U32();
    return link;
}

/// Top bit first, unreflected, without a final XOR.
struct CrcRule {
    unsigned bits;
    uint32_t polynomial, start;
};

constexpr CrcRule kCrc24{ 24, 0x864CFB, 0xB704CE }, kCrc32{ 32, 0x04C11DB7, 0xFFFFFFFF };

uint32_t CrcOfLowerCase(std::string_view text, const CrcRule &rule) {
    auto [bits, polynomial, crc] = rule;
    for (const char letter : Game::ToLower(text)) {
        crc ^= uint32_t(static_cast<uint8_t>(letter)) << (bits - 8);
        for (int bit = 0; bit < 8; ++bit) {
            crc = crc << 1 ^ (crc >> (bits - 1) & 1) * polynomial;
        }
    }
    return crc;
}

uint32_t GroupOfName(std::string_view name) {
    constexpr uint32_t kGameGroup = 0x1C0532FA;
    constexpr std::string_view kPrefix = "##0x";
    if (!Game::StartsWithIgnoreCase(name, kPrefix)) {
        return kGameGroup;
    }
    name.remove_prefix(kPrefix.size());
    return static_cast<uint32_t>(Game::ParseHex(name.substr(0, name.find('!'))).value_or(kGameGroup));
}

} // namespace

const ResourceType *TypeOfResource(Game::ByteView start) {
    const bool hasMarker = StartsWithMarker(start);
    uint64_t offset = hasMarker ? sizeof kRcolMarker : 0;
    for (const uint64_t itemSize : { LinkSize(hasMarker), sizeof(uint32_t) }) {
        if (offset + sizeof(uint32_t) > start.size) {
            return nullptr;
        }
        offset += sizeof(uint32_t) + itemSize * Game::Load<uint32_t>(start.data + offset);
    }
    for (const ResourceType *type : { &kGmdc, &kCres, &kShpe, &kGmnd, &kTxmt, &kTxtr, &kLifo, &kAnim }) {
        const std::string_view name = type->mainClass;
        if (offset < start.size && start.data[offset] == name.size() && start.Has(name, static_cast<size_t>(offset) + 1)) {
            return type;
        }
    }
    return nullptr;
}

RcolHeader ReadRcolHeader(Game::ByteReader &reader, const ResourceType &type) {
    const Game::ByteView bytes = Game::ByteReader(reader).Take(reader.Remaining());
    if (const ResourceType *found = TypeOfResource(bytes); found == nullptr) {
        Game::Fail<UnsupportedFileError>(reader.FileName(), "this is not a Sims 2 ", type.name, " resource");
    } else if (found->id != type.id) {
        Game::Fail<UnsupportedFileError>(reader.FileName(), "this Sims 2 resource is of the type ", found->name, ", not ", type.name);
    }
    RcolHeader header;
    header.hasMarker = StartsWithMarker(bytes);
    reader.Skip(header.hasMarker ? sizeof kRcolMarker : 0);
    header.links = ReadList(reader, LinkSize(header.hasMarker), "links", [&] { return ReadLink(reader, header.hasMarker); });
    header.blockTypes = ReadList(reader, sizeof(uint32_t), "blocks", [&] { return reader.U32(); });
    if (header.blockTypes.empty()) {
        reader.Fail("the resource has no block");
    }
    return header;
}

Head ReadMainHead(Game::ByteReader &reader, uint32_t oldest, uint32_t newest) {
    const Head head = ReadHead(reader);
    if (head.version < oldest || head.version > newest) {
        Game::Fail<UnsupportedFileError>(reader.FileName(), "version ", head.version, " of ", head.className, " is not supported");
    }
    return head;
}

std::string_view ReadResourceName(Game::ByteReader reader, const ResourceType &type) {
    ReadRcolHeader(reader, type);
    ReadHead(reader);
    const bool hasName = type.id != kCres.id || reader.U8() != 0;
    return hasName ? ReadName(reader).text : "";
}

std::string_view ReadString(Game::ByteReader &reader) {
    return reader.Take(reader.VarInt(), 1, "bytes of text").AsText();
}

void SkipStrings(Game::ByteReader &reader, uint32_t count) {
    for (uint32_t i = 0; i < count; ++i) {
        ReadString(reader);
    }
}

Head ReadHead(Game::ByteReader &reader) {
    return { ReadString(reader), reader.U32(), reader.U32() };
}

ResourceName ReadName(Game::ByteReader &reader) {
    return { ReadHead(reader), ReadString(reader) };
}

Ref ReadRef(Game::ByteReader &reader) {
    if (reader.U8() == 0) {
        return {};
    }
    return { reader.U8() == 0 ? Ref::Leads::Block : Ref::Leads::Link, reader.U32() };
}

std::vector<Ref> ReadRefs(Game::ByteReader &reader) {
    return ReadList(reader, 1, "references", [&] { return ReadRef(reader); });
}

GraphNode ReadGraphNode(Game::ByteReader &reader) {
    constexpr uint32_t kFirstWithTag = 4;
    const Head head = ReadHead(reader);
    return { ReadRefs(reader), head.version >= kFirstWithTag ? ReadString(reader) : std::string_view() };
}

const RcolLink *LinkOf(const Game::ByteReader &reader, const RcolHeader &header, const Ref &ref) {
    if (ref.kind != Ref::Leads::Link) {
        return nullptr;
    }
    if (ref.index >= header.links.size()) {
        reader.Fail("the resource uses link ", ref.index, ", but has ", header.links.size());
    }
    return &header.links[ref.index];
}

void WriteRcolHeader(Game::ByteWriter &writer, const RcolHeader &header) {
    if (header.hasMarker) {
        writer.U32(kRcolMarker);
    }
    writer.U32(header.links.size());
    for (const RcolLink &link : header.links) {
        writer.U32(link.group);
        writer.U32(link.instance);
        if (header.hasMarker) {
            writer.U32(link.instanceHigh);
        }
        writer.U32(link.type);
    }
    writer.U32(header.blockTypes.size());
    writer.WriteAll(header.blockTypes);
}

void WriteString(Game::ByteWriter &writer, std::string_view text) {
    writer.VarInt(text.size());
    writer.Append(text);
}

void WriteHead(Game::ByteWriter &writer, const Head &head) {
    WriteString(writer, head.className);
    writer.U32(head.type);
    writer.U32(head.version);
}

void WriteName(Game::ByteWriter &writer, const ResourceName &name) {
    WriteHead(writer, name.head);
    WriteString(writer, name.text);
}

uint32_t HashName(std::string_view name) {
    return CrcOfLowerCase(name, kCrc32);
}

std::string_view WithoutGroupPrefix(std::string_view name) {
    return name.substr(name.find('!') + 1);
}

RcolLink LinkFromName(const ResourceType &type, std::string_view name, std::string_view suffix) {
    constexpr uint32_t kHashedInstance = 0xFF000000;
    const std::string bare = Game::Concat(WithoutGroupPrefix(name), Game::EndsWithIgnoreCase(name, suffix) ? "" : suffix);
    return { GroupOfName(name), kHashedInstance | CrcOfLowerCase(bare, kCrc24), HashName(bare), type.id };
}

} // namespace Assimp::Sims2

#endif
