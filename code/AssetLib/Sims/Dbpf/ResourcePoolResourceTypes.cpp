#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Dbpf/ResourcePoolResourceTypes.h"

#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Sims {

namespace {

struct KnownType {
    uint32_t type;
    const char *tag, *meaning;
};

/// Those that say most about a package come first.
constexpr KnownType kKnownTypes[] = {
    { 0xAC4F8687, "GMDC", "mesh" },
    { 0x015A1849, "GEOM", "mesh or morph" },
    { 0x01661233, "MODL", "object model, a format that is not supported" },
    { 0x01D10F34, "MLOD", "object mesh, a format that is not supported" },
    { 0x034AEECB, "CASP", "wearable part" },
    { 0xEBCF3E27, "GZPS", "wearable part" },
    { 0x1C4A276C, "TXTR", "texture" },
    { 0xED534136, "LIFO", "mip level" },
    { 0x00B2D882, "_IMG", "texture" },
    { 0x3453CF95, "RLE2", "texture" },
    { 0xBA856C78, "RLES", "specular texture" },
    { 0x2BC04EDF, "LRLE", "texture" },
    { 0x49596978, "TXMT", "material" },
    { 0xFB00791E, "ANIM", "animation" },
    { 0x6B20C4F3, "CLIP", "animation" },
    { 0x8EAF13DE, "_RIG", "skeleton" },
    { 0x00AE6C67, "BONE", "skin controller" },
    { 0x067CAA11, "BGEO", "morph" },
    { 0x062C8204, "BBLN", "body morph name" },
    { 0x736884F1, "VPXY", "list of meshes" },
    { 0xE519C933, "CRES", "node tree" },
    { 0xFC6EB1F7, "SHPE", "shape" },
    { 0x7BA3838C, "GMND", "link to a mesh" },
    { 0x4F424A44, "OBJD", "object definition" },
    { 0x319E4F1D, "OBJD", "catalogue object" },
    { 0x42484156, "BHAV", "script" },
    { 0x0333406C, "_XML", "tuning" },
    { 0x545AC67A, "DATA", "tuning" },
    { 0x53545223, "STR#", "text" },
    { 0x220557DA, "STBL", "text" },
};

const KnownType *FindKnownType(uint32_t type) {
    return std::find_if(std::begin(kKnownTypes), std::end(kKnownTypes), [&](const KnownType &known) { return known.type == type; });
}

} // namespace

std::string_view TypeTag(uint32_t type) {
    const KnownType *known = FindKnownType(type);
    return known == std::end(kKnownTypes) ? "resource" : known->tag;
}

std::string DescribeContents(const std::vector<Entry> &entries) {
    // The last count is that of unknown types.
    std::array<size_t, std::size(kKnownTypes) + 1> counts{};
    for (const Entry &entry : entries) {
        counts[FindKnownType(entry.key.type) - kKnownTypes] += entry.IsPresent() && entry.key.type != Dbpf::kDirectoryType;
    }
    std::vector<std::string> parts;
    for (size_t i = 0; i < std::size(kKnownTypes); ++i) {
        if (counts[i] != 0) {
            parts.push_back(Game::Concat(counts[i], " ", kKnownTypes[i].tag, " (", kKnownTypes[i].meaning, ")"));
        }
    }
    if (counts.back() != 0) {
        parts.push_back(Game::Concat(counts.back(), counts.back() == 1 ? " resource of another type" : " resources of other types"));
    }
    return parts.empty() ? "nothing" : Game::Join(parts, ", ");
}

} // namespace Assimp::Sims

#endif
