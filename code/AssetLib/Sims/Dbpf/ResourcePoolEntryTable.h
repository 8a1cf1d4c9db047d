/** @file Finds entries by key in logarithmic time. */
#pragma once

#include "AssetLib/Sims/Dbpf/PackageIndex.h"

namespace Assimp::Sims {

class EntryTable {
public:
    EntryTable() = default;

    /// Points into `entries`, but not to those that are empty or deleted.
    explicit EntryTable(const std::vector<Entry> &entries);

    /// In the order given, and only the first of equal keys.
    std::vector<const Entry *> OfType(uint32_t type) const;

    const Entry *FindExact(const ResourceKey &key) const { return First(key, kWholeKey); }

    /// A high instance of 0 on either side matches any. Of several matches, that of the right group wins, else the first.
    const Entry *FindAsSims2(const ResourceKey &key) const;

private:
    /// What a search compares beside the type and the low instance.
    static constexpr unsigned kGroup = 1, kInstanceHigh = 2, kWholeKey = kGroup | kInstanceHigh;
    using Order = std::vector<const Entry *>;

    static ResourceKey Compared(const ResourceKey &key, unsigned fields);
    const Order &SortedBy(unsigned fields) const;
    Order::const_iterator LowerBound(const ResourceKey &key, unsigned fields) const;
    const Entry *First(const ResourceKey &key, unsigned fields) const;

    Order mEntries;
    /// For each set of fields; sorted at its first use.
    mutable std::array<Order, 4> mOrders;
};

} // namespace Assimp::Sims
