#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Sims3Package.h"

#include "AssetLib/GameCommon/Paths.h"
#include "AssetLib/GameCommon/Text.h"
#include "AssetLib/Sims/Sims3/Clips.h"
#include "AssetLib/Sims/Sims3/GeomMesh.h"
#include "AssetLib/Sims/Sims3/Materials.h"
#include "AssetLib/Sims/Sims3/PackageParts.h"
#include "AssetLib/Sims/Sims3/RigChoice.h"

#include <assimp/GameFormats/Sims3.h>

namespace Assimp::Sims3 {

namespace {

struct LoadedMesh {
    ResourceKey key;
    /// Its place in its LOD's list.
    size_t number;
    /// The GEOM's views point into these, which stay in place when they are moved.
    Game::RawBytes bytes;
    Geom geom;
    std::set<uint32_t> bones;
};

struct LoadedPart {
    const PackagePart &part;
    int lod;
    std::vector<LoadedMesh> meshes;
};

/// Reads each chosen mesh once. One that is damaged costs only itself.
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

void AddPackagePart(
        Game::SceneBuilder &builder, Sims::ResourcePool &pool, const LoadedPart &loaded, Skeleton &skeleton, Materials &materials) {
    const PackagePart &part = loaded.part;
    const int node = builder.AddNode(part.name, Game::SceneBuilder::kModelNode, {});
    std::vector<MorphSource> morphs = ReadPartMorphs(pool, loaded);
    for (const LoadedMesh &mesh : loaded.meshes) {
        const std::string name = Game::Concat(part.shortName, kLodMark, loaded.lod, mesh.number == 0 ? "" : Game::Concat("_", mesh.number));
        const unsigned material = materials.Add(name, mesh.geom, part.casp ? &*part.casp : nullptr);
        const Game::SceneBuilder::AddedMesh added = builder.AddMesh(name, material, node);
        FillMesh(builder, added, mesh.geom, skeleton, morphs);
        builder.NodeMetadata(added.node).SetText(AI_METADATA_SIMS3_RESOURCE, mesh.key.Text());
    }
}

} // namespace

void ReadPackage(Game::ImportContext &context, Sims::ResourcePool &pool, aiScene &scene) {
    const std::vector<PackagePart> parts = ListParts(pool);
    if (parts.empty()) {
        pool.FailWithoutMesh();
    }
    const std::vector<LoadedPart> loaded = PartLoader(context, pool).Load(parts);
    RigWish wish{ {}, loaded.front().part.name, pool.GameGeneration() == Sims::Generation::Sims4 };
    for (const LoadedPart &part : loaded) {
        for (const LoadedMesh &mesh : part.meshes) {
            wish.bones.insert(mesh.bones.begin(), mesh.bones.end());
        }
    }
    const std::optional<RigFile> rig = ChooseRig(pool, wish);

    Game::SceneBuilder builder(context, Game::kSims3, Game::Concat(Game::StemOf(context.path), "_model"));
    Skeleton skeleton(builder, rig, wish.bones);
    Materials materials(builder, pool);
    for (const LoadedPart &part : loaded) {
        AddPackagePart(builder, pool, part, skeleton, materials);
    }
    if (rig) {
        AddClips(builder, pool, skeleton);
    } else if (const size_t clips = pool.OfType(kClipType).size(); clips > 0) {
        Game::Warn(context.path, "clips need a rig: ", clips, " are left out");
    }
    builder.Finish(scene);
}

std::vector<Game::Choice> ListPackageChoices(Game::ImportContext & /*context*/, Sims::ResourcePool &pool) {
    std::vector<Game::Choice> choices;
    std::map<int, size_t> meshesOfLods;
    for (const PackagePart &part : ListParts(pool)) {
        std::vector<std::string> lods;
        for (const auto &[lod, keys] : part.lods) {
            lods.push_back(Game::Concat(lod));
            meshesOfLods[lod] += keys.size();
        }
        choices.push_back({ "part", part.name, AI_CONFIG_IMPORT_GAME_MODEL, part.name, "LOD " + Game::Join(lods, ", ") });
    }
    for (const auto &[lod, meshes] : meshesOfLods) {
        choices.push_back(Game::LodChoice(lod, Game::Concat(meshes, meshes == 1 ? " mesh" : " meshes")));
    }
    if (!choices.empty()) {
        ListClips(pool, choices);
    }
    return choices;
}

} // namespace Assimp::Sims3

#endif
