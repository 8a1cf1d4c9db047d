#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Sims2Package.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims2/Format/Sims2Family.h"
#include "AssetLib/Sims/Sims2/Import/ModelChoice.h"
#include "AssetLib/Sims/Sims2/Import/Sims2ClipImport.h"
#include "AssetLib/Sims/Sims2/Import/Sims2MaterialImport.h"

#include <assimp/GameFormats/Sims2.h>

namespace Assimp::Sims2 {

namespace {

/// The game's own folders hold many thousands, nearly all of which fit any Sim.
constexpr size_t kMostUnnamedSearchedClips = 256;

/// The package's own, then those of the search paths that the clips property may mean.
std::vector<NamedEntry> CandidateClips(Game::ImportContext &context, Sims::ResourcePool &pool) {
    if (context.WantsNoClip()) {
        return {};
    }
    std::vector<const Sims::Entry *> entries = pool.OfType(kAnim.id);
    const std::vector<const Sims::Entry *> searched = pool.OfTypeOnlyInSearchPaths(kAnim.id);
    if (context.WantsEveryClip() && searched.size() > kMostUnnamedSearchedClips) {
        Game::Warn(context.path, "the search paths hold ", searched.size(),
                " clips, which are loaded only as " AI_CONFIG_IMPORT_GAME_CLIPS " names them");
    } else {
        entries.insert(entries.end(), searched.begin(), searched.end());
    }
    return NameEntries(pool, kAnim, entries);
}

void AddClips(Game::SceneBuilder &builder, Sims::ResourcePool &pool, const std::vector<AddedModel> &models) {
    ClipImporter importer(builder, models);
    Game::ClipNames names;
    for (const auto &[entry, resourceName] : CandidateClips(builder.Context(), pool)) {
        const std::string name = names.Take(WithoutGroupPrefix(resourceName));
        if (builder.Context().WantsClip(name)) {
            importer.Add(
                    name, [&, chosen = entry] { return pool.Read(*chosen); }, entry->source == 0);
        }
    }
}

Game::Choice ChoiceOfModel(const char *kind, std::string_view resourceName, std::string detail) {
    const std::string name = Game::ToUtf8(WithoutGroupPrefix(resourceName));
    return { kind, name, AI_CONFIG_IMPORT_GAME_MODEL, name, std::move(detail) };
}

} // namespace

void ReadPackage(Game::ImportContext &context, Sims::ResourcePool &pool, aiScene &scene) {
    const ModelQuery query{ context.ListProperty(AI_CONFIG_IMPORT_GAME_MODEL),
        context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, -1) };
    const std::vector<Assembly> assemblies = ChooseModels(pool, query);
    Game::SceneBuilder builder(context, kFamily, WithoutGroupPrefix(assemblies.front().name));
    Game::TextureTable textures(builder);
    ModelImporter importer(builder, [&](aiMaterial &material, std::string_view name) { FillMaterial(material, name, pool, textures); });
    std::vector<AddedModel> models;
    std::vector<std::string> names;
    for (const Assembly &assembly : assemblies) {
        models.push_back(importer.Add(assembly));
        names.push_back(assembly.name);
    }
    Game::Metadata &metadata = builder.NodeMetadata(Game::SceneBuilder::kModelNode);
    metadata.SetText(AI_METADATA_SIMS2_MODELS, Game::Join(names, ";"));
    if (query.level >= 0) {
        metadata.SetInteger(AI_METADATA_SIMS2_LOD, query.level);
    }
    AddClips(builder, pool, models);
    builder.Finish(scene);
}

std::vector<Game::Choice> ListPackageChoices(Sims::ResourcePool &pool) {
    std::vector<Game::Choice> choices;
    std::set<uint32_t> levels;
    Scenegraph graph(pool);
    for (const auto &[entry, name] : NodeTreesInOrder(pool)) {
        if (const std::optional<Outline> outline = graph.OutlineOf(*entry, -1); outline && !outline->references.empty()) {
            choices.push_back(ChoiceOfModel("model", name,
                    Game::Concat(outline->references.size(), " parts on ", outline->tree.nodes.size(), " nodes")));
            const std::optional<uint32_t> level = LevelInName(name);
            levels.merge(level ? std::set{ *level } : std::set(outline->levels));
        }
    }
    for (const auto &[entry, name] : NameEntries(pool, kGmdc, pool.OfType(kGmdc.id))) {
        choices.push_back(ChoiceOfModel("part", name, "one GMDC"));
        levels.insert(LevelInName(name).value_or(0));
    }
    for (const uint32_t level : levels) {
        choices.push_back(Game::LodChoice(level, ""));
    }
    Game::ClipNames clipNames;
    for (const Sims::Entry *entry : pool.OfType(kAnim.id)) {
        Game::TryOrWarn("the clip is left out", [&] { choices.push_back(ChoiceOfClip(pool.Read(*entry), clipNames)); });
    }
    return choices;
}

} // namespace Assimp::Sims2

#endif
