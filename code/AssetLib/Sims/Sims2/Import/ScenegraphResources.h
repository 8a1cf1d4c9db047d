/** @file Finds The Sims 2's resources in a pool. */
#pragma once

#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims2/Format/RcolNameHash.h"

namespace Assimp::Sims2 {

inline Sims::ResourceKey ToKey(const Link &link) {
    return { link.type, link.group, Sims::MakeInstance(link.instanceHigh, link.instance) };
}

/// Null if it is missing, which is normal: packages refer to the game's own files.
inline const Sims::Entry *FindByName(Sims::ResourcePool &pool, const ResourceType &type, std::string_view name,
        std::string_view suffix = {}) {
    return pool.Find(ToKey(LinkFromName(type, name, suffix)));
}

struct NamedEntry {
    const Sims::Entry *entry;
    std::string name;
};

/// The names of GMDCs, CRESs or ANIMs, with little unpacking. One that is unreadable is left out with a warning.
std::vector<NamedEntry> NameEntries(Sims::ResourcePool &pool, const ResourceType &type, const std::vector<const Sims::Entry *> &entries);

} // namespace Assimp::Sims2
