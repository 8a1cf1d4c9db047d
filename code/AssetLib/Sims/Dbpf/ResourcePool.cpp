#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Dbpf/ResourcePool.h"

#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "AssetLib/Sims/Dbpf/Container.h"
#include "AssetLib/Sims/Dbpf/ResourcePoolResourceTypes.h"

namespace Assimp::Sims {

namespace {

bool IsNamedLikePackage(std::string_view name) {
    const std::string extension = Game::ExtensionOf(name);
    return extension == "package" || extension == "sims2pack" || extension == "sims3pack";
}

/// The packages in a folder and below it, nearest first.
std::vector<std::string> PackagesBelow(Game::ImportContext &context, const std::string &root) {
    // Links can make a tree of folders endless.
    constexpr unsigned kDeepest = 12;
    std::vector<std::string> packages;
    std::vector<std::pair<std::string, unsigned>> folders{ { root, 0 } };
    for (size_t next = 0; next < folders.size(); ++next) {
        context.budget.Check(root, folders.size() + packages.size(), Game::Limits::kLookUps);
        const auto [folder, depth] = folders[next];
        for (const std::string &name : context.files.FileNames(folder)) {
            if (IsNamedLikePackage(name)) {
                packages.push_back(Game::JoinPath(folder, name));
            }
        }
        for (const std::string &name : depth < kDeepest ? context.files.FolderNames(folder) : std::vector<std::string>()) {
            folders.emplace_back(Game::JoinPath(folder, name), depth + 1);
        }
    }
    return packages;
}

} // namespace

ResourcePool::ResourcePool(Game::ImportContext &context) :
        mContext(context),
        mPaths{ context.path },
        mOpenedFile(std::in_place, context.files.IO(), context.path),
        mIndex(ReadContainerIndex(*mOpenedFile, context.budget)),
        mOwn(mIndex.entries) {}

ResourcePool::ResourcePool(Game::ImportContext &context, Generation generation) :
        mContext(context), mPaths{ context.path } {
    mIndex.generation = generation;
}

const Entry *ResourcePool::FindIn(const EntryTable &table, const ResourceKey &key) const {
    return GameGeneration() == Generation::Sims2 ? table.FindAsSims2(key) : table.FindExact(key);
}

const Entry *ResourcePool::Find(const ResourceKey &key) {
    const Entry *own = FindOwn(key);
    return own != nullptr ? own : FindIn(Searched(), key);
}

std::vector<const Entry *> ResourcePool::OfTypeOnlyInSearchPaths(uint32_t type) {
    std::vector<const Entry *> entries = OfTypeInSearchPaths(type);
    const auto isOwn = [&](const Entry *entry) { return FindOwn(entry->key) != nullptr; };
    entries.erase(std::remove_if(entries.begin(), entries.end(), isOwn), entries.end());
    return entries;
}

void ResourcePool::AddSearchedPackage(const std::string &path) {
    Game::InputFile file(mContext.files.IO(), path);
    PackageIndex index = ReadContainerIndex(file, mContext.budget);
    if ((index.generation == Generation::Sims2) == (GameGeneration() == Generation::Sims2)) {
        for (Entry &entry : index.entries) {
            entry.source = static_cast<uint32_t>(mPaths.size());
            mSearchedEntries.push_back(entry);
        }
        mPaths.push_back(path);
    }
}

const EntryTable &ResourcePool::Searched() {
    if (mSearched) {
        return *mSearched;
    }
    for (const std::string &root : mContext.ListProperty(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS)) {
        Game::TryOrWarn("this search path is left out", [&] {
            std::vector<std::string> packages = PackagesBelow(mContext, root);
            const std::optional<std::string> file = mContext.files.FindBeside(root, Game::NameOf(root));
            if (packages.empty() && (file || IsNamedLikePackage(root))) {
                packages.push_back(file.value_or(root));
            }
            for (const std::string &path : packages) {
                Game::TryOrWarn("it is not searched", [&] { AddSearchedPackage(path); });
            }
        });
    }
    return mSearched.emplace(mSearchedEntries);
}

Game::InputFile &ResourcePool::FileOf(const Entry &entry) {
    if (entry.source == 0) {
        return *mOpenedFile;
    }
    if (!mLastSearchedFile || mLastSearchedFile->Path() != mPaths[entry.source]) {
        mLastSearchedFile.emplace(mContext.files.IO(), mPaths[entry.source]);
    }
    return *mLastSearchedFile;
}

Game::File ResourcePool::Read(const Entry &entry, size_t most) {
    Game::File resource{ NameOf(entry), {} };
    // Even the smallest resource takes time to fetch.
    constexpr uint64_t kCostOfARead = 512;
    mContext.budget.Spend(resource.path, 1, kCostOfARead, "resource");
    resource.bytes = ReadResource(FileOf(entry), GameGeneration(), entry, most, resource.path, mContext.budget);
    return resource;
}

std::string ResourcePool::NameOf(const Entry &entry) const {
    return Game::Concat(mPaths[entry.source], ", ", TypeTag(entry.key.type), " ", entry.key.Text());
}

void ResourcePool::FailWithoutMesh() const {
    const int number = 2 + static_cast<int>(GameGeneration());
    Game::Fail(mContext.path, "this package of The Sims ", number, " has no mesh to show; it holds ", DescribeContents(mIndex.entries));
}

} // namespace Assimp::Sims

#endif
