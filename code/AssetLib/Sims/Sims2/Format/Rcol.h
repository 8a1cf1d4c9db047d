/** @file RCOL, the "resource collection" that wraps every scenegraph resource of The Sims 2: links to other resources, then
 *  blocks that have a class name and a version, but no length. Also the base classes that blocks share, cSGResource (the name)
 *  and cObjectGraphNode. Described at simswiki.info, page "RCOL". */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

namespace Assimp::Sims2 {

struct ResourceType {
    uint32_t id;
    /// Such as "GMDC".
    const char *name;
    /// The class of the resource's first block.
    const char *mainClass;
};

inline constexpr ResourceType kGmdc{ 0xAC4F8687, "GMDC", "cGeometryDataContainer" };
inline constexpr ResourceType kCres{ 0xE519C933, "CRES", "cResourceNode" };
inline constexpr ResourceType kShpe{ 0xFC6EB1F7, "SHPE", "cShape" };
inline constexpr ResourceType kGmnd{ 0x7BA3838C, "GMND", "cGeometryNode" };
inline constexpr ResourceType kTxmt{ 0x49596978, "TXMT", "cMaterialDefinition" };
inline constexpr ResourceType kTxtr{ 0x1C4A276C, "TXTR", "cImageData" };
inline constexpr ResourceType kLifo{ 0xED534136, "LIFO", "cLevelInfo" };
inline constexpr ResourceType kAnim{ 0xFB00791E, "ANIM", "cAnimResourceConst" };

/// The key of another resource.
struct RcolLink {
    uint32_t group = 0, instance = 0, instanceHigh = 0, type = 0;
};

struct RcolHeader {
    /// Without the marker, links have no instanceHigh.
    bool hasMarker = true;
    std::vector<RcolLink> links;
    std::vector<uint32_t> blockTypes;
};

/// Starts each block, and each base class's part of it.
struct Head {
    std::string_view className;
    uint32_t type = 0, version = 0;
};

struct ResourceName {
    Head head{ "cSGResource", 0, 2 };
    std::string_view text;
};

struct Ref {
    enum class Leads {
        None,
        Block,
        Link
    };
    Leads kind = Leads::None;
    uint32_t index = 0;
};

struct GraphNode {
    std::vector<Ref> extensions;
    std::string_view tag;
};

/// The type of the resource that starts so; null if it is none that we know.
const ResourceType *TypeOfResource(Game::ByteView start);

/// Fails, saying what the bytes are instead, unless they are a resource of that type.
RcolHeader ReadRcolHeader(Game::ByteReader &reader, const ResourceType &type);

/// The head of the first block. Fails on a version outside the range.
Head ReadMainHead(Game::ByteReader &reader, uint32_t oldest, uint32_t newest);

/// The name of a GMDC, CRES, TXMT or ANIM, for which the resource's start is enough.
std::string_view ReadResourceName(Game::ByteReader reader, const ResourceType &type);

std::string_view ReadString(Game::ByteReader &reader);
void SkipStrings(Game::ByteReader &reader, uint32_t count);
Head ReadHead(Game::ByteReader &reader);
ResourceName ReadName(Game::ByteReader &reader);
Ref ReadRef(Game::ByteReader &reader);
std::vector<Ref> ReadRefs(Game::ByteReader &reader);
GraphNode ReadGraphNode(Game::ByteReader &reader);

/// The link that `ref` names; null for a ref of another kind.
const RcolLink *LinkOf(const Game::ByteReader &reader, const RcolHeader &header, const Ref &ref);

/// A u32 count, then items of at least `itemSize` bytes that `readItem()` reads.
template <class ReadItem>
auto ReadList(Game::ByteReader &reader, size_t itemSize, const char *what, ReadItem readItem) {
    std::vector<decltype(readItem())> items(reader.Count(itemSize, what));
    std::generate(items.begin(), items.end(), readItem);
    return items;
}

void WriteRcolHeader(Game::ByteWriter &writer, const RcolHeader &header);
void WriteString(Game::ByteWriter &writer, std::string_view text);
void WriteHead(Game::ByteWriter &writer, const Head &head);
void WriteName(Game::ByteWriter &writer, const ResourceName &name);

/// The CRC-32 of a name in lower case.
uint32_t HashName(std::string_view name);

/// A resource's name less the prefix that ends in '!'.
std::string_view WithoutGroupPrefix(std::string_view name);

/// The key of the resource of that name. `suffix`, such as "_txmt", is added unless the name ends in it.
RcolLink LinkFromName(const ResourceType &type, std::string_view name, std::string_view suffix = {});

} // namespace Assimp::Sims2
