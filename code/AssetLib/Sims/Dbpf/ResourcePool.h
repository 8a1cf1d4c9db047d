/** @file The resources that an import can reach: those of the opened package, then those of the search paths. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"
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

    /// A high instance of 0 on either side matches any. Of several matches, the first wins.
    const Entry *FindAsSims2(const ResourceKey &key, bool isAnyGroup = false) const;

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

/// Holds indices only, and at most two open files. Entries stay where they are for as long as it lives.
class ResourcePool {
public:
    /// Opens the context's file, and fails unless it is a package, a Sims2Pack or a Sims3Pack.
    explicit ResourcePool(Game::ImportContext &context);

    /// For a loose file: there are only the search paths. The Sims 3 and 4 see each other's packages.
    ResourcePool(Game::ImportContext &context, Generation generation);

    ResourcePool(const ResourcePool &) = delete;
    ResourcePool &operator=(const ResourcePool &) = delete;

    Game::ImportContext &Context() const { return mContext; }
    Generation GameGeneration() const { return mIndex.generation; }

    /// That of the opened file.
    const PackageIndex &Index() const { return mIndex; }

    /// In index order, without empty and deleted resources, and only the first of equal keys.
    std::vector<const Entry *> OfType(uint32_t type) const { return mOwn.OfType(type); }
    std::vector<const Entry *> OfTypeInSearchPaths(uint32_t type) { return Searched().OfType(type); }
    /// Less those whose key the opened file has too.
    std::vector<const Entry *> OfTypeOnlyInSearchPaths(uint32_t type);
    /// With those of equal keys: resources that nothing links are numbered alike in many packages.
    std::vector<const Entry *> EveryOfTypeInSearchPaths(uint32_t type);

    /// In the opened file; null if it is missing. Keys must be equal, but The Sims 2 allows for a high instance of 0, and for another
    /// group if the key's is one that many packages share.
    const Entry *FindOwn(const ResourceKey &key) const;

    /// In the opened file, else in the search paths, which are indexed at the first need.
    const Entry *Find(const ResourceKey &key);

    /// The uncompressed resource, or just its first `most` bytes, charged to the budget. Nothing is cached.
    Game::File Read(const Entry &entry, size_t most = SIZE_MAX);

    /// As "dress.package, GEOM 015A1849-00000001-0123456789ABCDEF".
    std::string NameOf(const Entry &entry) const;
    const std::string &PathOf(const Entry &entry) const { return mPaths[entry.source]; }

    /// The error for a package without a mesh, which says what it does hold.
    [[noreturn]] void FailWithoutMesh(std::string_view ending = {}) const;

private:
    const EntryTable &Searched();
    void AddSearchedPackage(const std::string &path);
    Game::InputFile &FileOf(const Entry &entry);

    Game::ImportContext &mContext;
    /// By Entry::source.
    std::vector<std::string> mPaths;
    std::optional<Game::InputFile> mOpenedFile, mLastSearchedFile;
    PackageIndex mIndex;
    EntryTable mOwn;
    std::vector<Entry> mSearchedEntries;
    std::optional<EntryTable> mSearched;
};

} // namespace Assimp::Sims
