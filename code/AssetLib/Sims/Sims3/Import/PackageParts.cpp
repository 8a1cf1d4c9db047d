#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/PackageParts.h"

#include "AssetLib/GameCommon/Core/EncodingHexText.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Core/TextUniqueNames.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"

#include <set>

namespace Assimp::Sims3 {

namespace {

class PartLister {
public:
    explicit PartLister(Sims::ResourcePool &pool) :
            mPool(pool), mIsSims4(pool.GameGeneration() == Sims::Generation::Sims4) {}

    std::vector<PackagePart> List() {
        for (const Sims::Entry *entry : mPool.OfType(kCaspType)) {
            Game::TryOrWarn("its meshes are loaded without it", [&] { AddCasp(ReadCasp(mPool.Read(*entry).Reader())); });
        }
        for (const Sims::Entry *entry : mIsSims4 ? std::vector<const Sims::Entry *>() : mPool.OfType(kVpxyType)) {
            if (mVpxys.count(entry->key) == 0) {
                Add(Game::Concat("part_", Game::Hex(entry->key.instance, 16)), { {}, {}, std::nullopt, LodsOfVpxy(entry->key), false });
            }
        }
        AddUnlisted();
        return std::move(mParts);
    }

private:
    static constexpr size_t kLongestShortName = 50;

    bool IsMesh(const ResourceKey &key) {
        const auto [place, isNew] = mIsMesh.try_emplace(key, false);
        const Sims::Entry *entry = isNew && key.type == kGeomType ? mPool.FindOwn(key) : nullptr;
        bool &isMesh = place->second;
        if (entry != nullptr) {
            Game::TryOrWarn(
                    "the mesh is left out", [&] { isMesh = mIsSims4 || !StartsAsMorph(mPool.Read(*entry, kMorphStartSize).bytes); });
        }
        return isMesh;
    }

    LodList PresentMeshes(const LodList &lods) {
        LodList present;
        for (const auto &[lod, keys] : lods) {
            for (const ResourceKey &key : keys) {
                if (IsMesh(key)) {
                    present[lod].push_back(key);
                }
            }
        }
        return present;
    }

    const LodList &LodsOfVpxy(const ResourceKey &key) {
        const auto [place, isNew] = mVpxys.try_emplace(key);
        LodList &lods = place->second;
        if (const Sims::Entry *entry = isNew ? mPool.Find(key) : nullptr) {
            Game::TryOrWarn("its meshes are loaded without it", [&] { lods = PresentMeshes(ReadVpxy(mPool.Read(*entry).Reader())); });
        }
        return lods;
    }

    void AddCasp(Casp casp) {
        LodList lods = casp.vpxy.type == kVpxyType ? LodsOfVpxy(casp.vpxy) : PresentMeshes(casp.lods);
        std::string name = casp.name.empty() ? "part" : casp.name;
        Add(std::move(name), { {}, {}, std::move(casp), std::move(lods), false });
    }

    void Add(std::string name, PackagePart part) {
        constexpr uint64_t kBytesAMesh = 128;
        if (part.lods.empty()) {
            return;
        }
        for (const auto &[lod, keys] : part.lods) {
            mPool.Context().budget.Spend(mPool.Context().path, keys.size(), kBytesAMesh, "meshes of parts");
            mListed.insert(keys.begin(), keys.end());
        }
        // The property that chooses parts gives these a meaning.
        const auto isSpecial = [](char c) { return c == ';' || c == '*' || c == '?' || static_cast<uint8_t>(c) < ' '; };
        std::replace_if(name.begin(), name.end(), isSpecial, '_');
        part.name = mNames.Take(Game::Trim(name));
        part.shortName = mShortNames.Take(part.name);
        mParts.push_back(std::move(part));
    }

    /// The LODs of a part share their instance in The Sims 4, and their group in The Sims 3.
    void AddUnlisted() {
        std::map<std::string, LodList> groups;
        for (const Sims::Entry *entry : mPool.OfType(kGeomType)) {
            if (const ResourceKey &key = entry->key; mListed.count(key) == 0 && IsMesh(key)) {
                LodList &lods = groups["part_" + (mIsSims4 || key.group == 0 ? Game::Hex(key.instance, 16) : Game::Hex(key.group, 8))];
                lods.emplace(static_cast<int>(lods.size()), std::vector{ key });
            }
        }
        for (auto &[name, lods] : groups) {
            Add(name, { {}, {}, std::nullopt, std::move(lods), true });
        }
    }

    Sims::ResourcePool &mPool;
    bool mIsSims4;
    std::map<ResourceKey, bool> mIsMesh;
    std::map<ResourceKey, LodList> mVpxys;
    std::set<ResourceKey> mListed;
    Game::UniqueNames mNames{ Game::UniqueNames::Case::Ignored }, mShortNames{ Game::UniqueNames::Case::Ignored, kLongestShortName };
    std::vector<PackagePart> mParts;
};

} // namespace

std::vector<PackagePart> ListParts(Sims::ResourcePool &pool) {
    return pool.OfType(kGeomType).empty() ? std::vector<PackagePart>() : PartLister(pool).List();
}

const LodList::value_type &ChooseLod(const LodList &lods, int wanted) {
    const auto found = lods.lower_bound(wanted);
    return found != lods.end() ? *found : *lods.rbegin();
}

const Sims::Entry *FindMorphResource(Sims::ResourcePool &pool, const ResourceKey &bbln) {
    const Sims::Entry *entry = bbln.instance != 0 ? pool.Find(bbln) : nullptr;
    entry = entry != nullptr ? pool.Find(ReadBbln(pool.Read(*entry).Reader())) : nullptr;
    return entry != nullptr && (entry->key.type == kBgeoType || entry->key.type == kVpxyType) ? entry : nullptr;
}

} // namespace Assimp::Sims3

#endif
