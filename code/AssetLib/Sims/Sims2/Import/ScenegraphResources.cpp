#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/ScenegraphResources.h"

namespace Assimp::Sims2 {

namespace {

std::string NameOfEntry(Sims::ResourcePool &pool, const ResourceType &type, const Sims::Entry &entry) {
    // Only a CRES has a long header: four bytes for each of its blocks.
    const size_t usualStart = type.id == kCres.id ? 4096 : 512;
    try {
        return std::string(ReadResourceName(pool.Read(entry, usualStart).Reader(), type));
    } catch (const DeadlyImportError &) {
        return std::string(ReadResourceName(pool.Read(entry).Reader(), type));
    }
}

} // namespace

std::vector<NamedEntry> NameEntries(Sims::ResourcePool &pool, const ResourceType &type, const std::vector<const Sims::Entry *> &entries) {
    std::vector<NamedEntry> named;
    for (const Sims::Entry *entry : entries) {
        Game::TryOrWarn("the resource is left out", [&] { named.push_back({ entry, NameOfEntry(pool, type, *entry) }); });
    }
    return named;
}

} // namespace Assimp::Sims2

#endif
