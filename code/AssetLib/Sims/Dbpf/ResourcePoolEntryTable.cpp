#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Dbpf/ResourcePoolEntryTable.h"

namespace Assimp::Sims {

EntryTable::EntryTable(const std::vector<Entry> &entries) {
    for (const Entry &entry : entries) {
        if (entry.IsPresent()) {
            mEntries.push_back(&entry);
        }
    }
}

ResourceKey EntryTable::Compared(const ResourceKey &key, unsigned fields) {
    return { key.type, fields & kGroup ? key.group : 0, fields & kInstanceHigh ? key.instance : key.InstanceLow() };
}

const EntryTable::Order &EntryTable::SortedBy(unsigned fields) const {
    Order &order = mOrders[fields];
    if (order.empty()) {
        order = mEntries;
        const auto isBefore = [&](const Entry *a, const Entry *b) { return Compared(a->key, fields) < Compared(b->key, fields); };
        std::stable_sort(order.begin(), order.end(), isBefore);
    }
    return order;
}

EntryTable::Order::const_iterator EntryTable::LowerBound(const ResourceKey &key, unsigned fields) const {
    const Order &order = SortedBy(fields);
    const auto isBefore = [&](const Entry *entry, const ResourceKey &wanted) { return Compared(entry->key, fields) < wanted; };
    return std::lower_bound(order.begin(), order.end(), Compared(key, fields), isBefore);
}

const Entry *EntryTable::First(const ResourceKey &key, unsigned fields) const {
    const auto found = LowerBound(key, fields);
    return found != mOrders[fields].end() && Compared((*found)->key, fields) == Compared(key, fields) ? *found : nullptr;
}

std::vector<const Entry *> EntryTable::OfType(uint32_t type) const {
    Order found;
    for (auto entry = LowerBound({ type, 0, 0 }, kWholeKey); entry != mOrders[kWholeKey].end() && (*entry)->key.type == type; ++entry) {
        if (found.empty() || found.back()->key != (*entry)->key) {
            found.push_back(*entry);
        }
    }
    // All point into one array, so their addresses give its order.
    std::sort(found.begin(), found.end());
    return found;
}

const Entry *EntryTable::FindAsSims2(const ResourceKey &key) const {
    for (const unsigned group : { kGroup, 0U }) {
        const Entry *found = First(key, key.InstanceHigh() == 0 ? group : group | kInstanceHigh);
        const Entry *narrow = First({ key.type, key.group, key.InstanceLow() }, group | kInstanceHigh);
        if (found != nullptr || narrow != nullptr) {
            return found == nullptr || (narrow != nullptr && narrow < found) ? narrow : found;
        }
    }
    return nullptr;
}

} // namespace Assimp::Sims

#endif
