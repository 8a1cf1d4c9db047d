#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/Shpe.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"

namespace Assimp::Sims2 {

Shape ReadShape(Game::ByteReader reader) {
    constexpr uint32_t kOldest = 6, kFirstWithLevels = 7, kFirstWithNames = 8;
    const RcolHeader header = ReadRcolHeader(reader, kShpe);
    const uint32_t version = ReadMainHead(reader, kOldest, kFirstWithNames).version;
    ReadName(reader);
    ReadHead(reader); // cReferentNode
    ReadGraphNode(reader);
    reader.Take(version >= kFirstWithLevels ? reader.U32() : 0, sizeof(uint32_t), "levels of detail");

    Shape shape;
    for (uint32_t left = reader.U32(); left > 0; --left) {
        const uint32_t level = reader.U32();
        if (version >= kFirstWithNames && reader.U8() != 0) {
            shape.items.push_back({ level, LinkFromName(kGmnd, ReadString(reader)) });
        } else if (const Link *link = LinkOf(reader, header, ReadRef(reader))) {
            shape.items.push_back({ level, *link });
        }
    }
    for (uint32_t left = reader.U32(); left > 0; --left) {
        const std::string_view group = ReadString(reader);
        shape.materials.emplace(Game::ToLower(group), ReadString(reader));
        reader.U8();
        SkipStrings(reader, reader.U32());
        reader.U32();
    }
    return shape;
}

Link ReadGeometryNode(Game::ByteReader reader) {
    constexpr uint32_t kOldest = 11, kNewest = 12;
    const RcolHeader header = ReadRcolHeader(reader, kGmnd);
    const uint32_t version = ReadMainHead(reader, kOldest, kNewest).version;
    ReadGraphNode(reader);
    ReadName(reader);
    reader.Skip(version == kOldest ? 3 : 1);
    const Link *link = LinkOf(reader, header, ReadRef(reader));
    if (link == nullptr) {
        reader.Fail("the geometry node links no GMDC");
    }
    return *link;
}

} // namespace Assimp::Sims2

#endif
