#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/PackagePartsPartLoader.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims3/Import/GeomMesh.h"

#include <assimp/GameFormats/Common.h>

namespace Assimp::Sims3 {

namespace {

/// Reads each chosen mesh once.
class PartLoader {
public:
    PartLoader(Game::ImportContext &context, Sims::ResourcePool &pool) :
            mContext(context), mPool(pool), mLod(context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, -1)) {}

    std::vector<LoadedPart> Load(const std::vector<PackagePart> &parts) {
        const std::vector<std::string> patterns = mContext.ListProperty(AI_CONFIG_IMPORT_GAME_MODEL);
        std::vector<LoadedPart> loaded;
        for (const PackagePart &part : parts) {
            if (patterns.empty() || Game::MatchesAny(part.name, patterns)) {
                if (LoadedPart more = part.isUnlisted ? LoadBySize(part) : LoadListed(part); !more.meshes.empty()) {
                    loaded.push_back(std::move(more));
                }
            }
        }
        if (loaded.empty() && mError.empty()) {
            Game::Fail(mContext.path, "no part is called \"", Game::Join(patterns, ";"), "\"; the first of ", parts.size(), " is \"",
                    parts.front().name, "\"");
        }
        if (loaded.empty()) {
            throw DeadlyImportError(mError);
        }
        return loaded;
    }

private:
    void LoadMesh(const ResourceKey &key, size_t number, std::vector<LoadedMesh> &meshes) {
        if (!mSeen.insert(key).second) {
            return;
        }
        try {
            Game::File file = mPool.Read(*mPool.FindOwn(key));
            LoadedMesh mesh{ key, number, {}, ReadGeom(file.Reader()), {} };
            RequireMesh(mesh.geom, file.path);
            CollectBones(mesh.geom, file.path, mesh.bones);
            mesh.bytes = std::move(file.bytes);
            meshes.push_back(std::move(mesh));
        } catch (const DeadlyImportError &error) {
            mError = error.what();
            Game::WarnWithParts({ mError, "; the mesh is left out" });
        }
    }

    LoadedPart LoadListed(const PackagePart &part) {
        const auto &[lod, keys] = ChooseLod(part.lods, mLod);
        LoadedPart loaded{ part, lod, {} };
        for (size_t i = 0; i < keys.size(); ++i) {
            LoadMesh(keys[i], i, loaded.meshes);
        }
        return loaded;
    }

    LoadedPart LoadBySize(const PackagePart &part) {
        std::vector<LoadedMesh> all;
        for (const auto &[lod, keys] : part.lods) {
            LoadMesh(keys.front(), 0, all);
        }
        std::stable_sort(all.begin(), all.end(),
                [](const LoadedMesh &a, const LoadedMesh &b) { return a.geom.TriangleCount() > b.geom.TriangleCount(); });
        LoadedPart loaded{ part, std::min(std::max(mLod, 0), static_cast<int>(all.size()) - 1), {} };
        if (!all.empty()) {
            loaded.meshes.push_back(std::move(all[static_cast<size_t>(loaded.lod)]));
        }
        return loaded;
    }

    Game::ImportContext &mContext;
    Sims::ResourcePool &mPool;
    int mLod;
    std::set<ResourceKey> mSeen;
    std::string mError;
};

void ReadMorphResource(Sims::ResourcePool &pool, const Sims::Entry &entry, const LoadedPart &loaded, MorphSource &morph) {
    Game::Budget &budget = pool.Context().budget;
    const Game::File file = pool.Read(entry);
    if (entry.key.type == kBgeoType) {
        std::vector<Blend> blends = ReadBgeo(file.Reader(), budget);
        if (!blends.empty() && static_cast<size_t>(loaded.lod) < kBlendLods) {
            morph.Add(std::move(BlendFor(blends, loaded.part.casp->ageAndGender).lods[static_cast<size_t>(loaded.lod)]));
        }
        return;
    }
    LodList lods = ReadVpxy(file.Reader());
    for (const ResourceKey &key : lods[loaded.lod]) {
        if (const Sims::Entry *geomEntry = pool.Find(key)) {
            const Game::File geomFile = pool.Read(*geomEntry);
            morph.Add(ReadGeom(geomFile.Reader()), geomFile.path, budget);
        }
    }
}

} // namespace

std::vector<LoadedPart> LoadParts(Sims::ResourcePool &pool, const std::vector<PackagePart> &parts) {
    return PartLoader(pool.Context(), pool).Load(parts);
}

std::vector<MorphSource> ReadPartMorphs(Sims::ResourcePool &pool, const LoadedPart &loaded) {
    std::vector<MorphSource> morphs;
    const auto hasIds = [](const LoadedMesh &mesh) { return mesh.geom.Count(Usage::Id) > 0; };
    if (!loaded.part.casp || std::none_of(loaded.meshes.begin(), loaded.meshes.end(), hasIds)) {
        return morphs;
    }
    for (size_t slot = 0; slot < kBodyMorphs.size(); ++slot) {
        Game::TryOrWarn("the morph is left out", [&] {
            if (const Sims::Entry *entry = FindMorphResource(pool, loaded.part.casp->morphs[slot])) {
                MorphSource morph(kBodyMorphs[slot]);
                ReadMorphResource(pool, *entry, loaded, morph);
                morphs.push_back(std::move(morph));
            }
        });
    }
    return morphs;
}

} // namespace Assimp::Sims3

#endif
