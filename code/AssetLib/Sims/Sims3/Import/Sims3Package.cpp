#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/Sims3Package.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Family.h"
#include "AssetLib/Sims/Sims3/Import/GeomMesh.h"
#include "AssetLib/Sims/Sims3/Import/PackageParts.h"
#include "AssetLib/Sims/Sims3/Import/Sims3ClipImport.h"
#include "AssetLib/Sims/Sims3/Import/Sims3MaterialImport.h"
#include "AssetLib/Sims/Sims3/Import/Sims3Skeleton.h"

#include <assimp/GameFormats/Sims3.h>

namespace Assimp::Sims3 {

namespace {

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
    const std::vector<LoadedPart> loaded = LoadParts(pool, parts);
    RigWish wish{ {}, loaded.front().part.name, pool.GameGeneration() == Sims::Generation::Sims4 };
    for (const LoadedPart &part : loaded) {
        for (const LoadedMesh &mesh : part.meshes) {
            wish.bones.insert(mesh.bones.begin(), mesh.bones.end());
        }
    }
    const std::optional<RigFile> rig = ChooseRig(pool, wish);

    Game::SceneBuilder builder(context, kFamily, Game::Concat(Game::StemOf(context.path), "_model"));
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

std::vector<Game::Choice> ListPackageChoices(Sims::ResourcePool &pool) {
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
