#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/Sims3PackageMeshes.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Export/PartsAppendPart.h"
#include "AssetLib/GameCommon/Export/SceneTreeNodeList.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims3/Export/GeomPieces.h"
#include "AssetLib/Sims/Sims3/Export/Sims3PackageMeshesPackageMorphs.h"

#include <assimp/GameFormats/Sims3.h>

namespace Assimp::Sims3 {

namespace {

/// The parts and the LOD that a scene was imported with, as far as the names of its meshes tell.
struct ImportedChoice {
    std::set<const PackagePart *> parts;
    int lod = -1;
};

ImportedChoice RecogniseChoice(Game::ExportContext &context, const std::vector<PackagePart> &parts) {
    std::map<std::string_view, const PackagePart *> byShortName;
    for (const PackagePart &part : parts) {
        byShortName.emplace(part.shortName, &part);
    }
    ImportedChoice choice;
    for (const Game::ListedNode &listed : Game::ListNodes(context, context.scene)) {
        const std::string_view name = Game::ToView(listed.node->mName);
        const size_t mark = name.rfind(kLodMark);
        const auto part = mark == std::string_view::npos ? byShortName.end() : byShortName.find(name.substr(0, mark));
        if (part != byShortName.end()) {
            const std::string_view rest = name.substr(mark + kLodMark.size());
            const auto lod = static_cast<int>(Game::ParseInteger(rest.substr(0, rest.find_first_not_of("0123456789"))).value_or(-1));
            choice.lod = choice.parts.empty() ? lod : std::min(choice.lod, lod);
            choice.parts.insert(part->second);
        }
    }
    return choice;
}

Game::PreparedModel PrepareWithChoice(Game::ExportContext &context, const ImportedChoice &choice, const Game::GameImporter &importer) {
    std::vector<std::string> names;
    for (const PackagePart *part : choice.parts) {
        names.push_back(part->name);
    }
    const ExportProperties &given = context.properties;
    return Game::PrepareModel(context, kGeomRules, importer, [&](Importer &properties) {
        properties.SetPropertyString(
                AI_CONFIG_IMPORT_GAME_MODEL, given.GetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, Game::Join(names, ";")));
        properties.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, given.GetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, choice.lod));
    });
}

/// By the text of each key. Of the parts that share a mesh, the first that was chosen counts.
std::map<std::string, MeshPlace> PlaceMeshes(const std::vector<PackagePart> &parts, const ImportedChoice &choice) {
    std::map<std::string, MeshPlace> places;
    const auto add = [&](const PackagePart &part) {
        for (const auto &[lod, keys] : part.lods) {
            for (size_t i = 0; i < keys.size(); ++i) {
                places.emplace(keys[i].Text(), MeshPlace{ keys[i], &part, lod, i });
            }
        }
    };
    for (const PackagePart *part : choice.parts) {
        add(*part);
    }
    std::for_each(parts.begin(), parts.end(), add);
    return places;
}

std::string ResourceText(const Game::Part &part) {
    return part.metadata.Text(AI_METADATA_SIMS3_RESOURCE).value_or("");
}

/// Leaves one part for each GEOM: an editor cuts a mesh up by its materials.
void KeepPlacedParts(const Game::ExportContext &context, Game::PreparedModel &prepared, const std::map<std::string, MeshPlace> &places) {
    std::map<std::string, Game::Metadata> originals;
    for (const Game::Part &part : prepared.original->parts) {
        originals.emplace(part.nodeName, part.metadata);
    }
    std::vector<Game::Part> kept;
    std::map<std::string, size_t> numbers;
    for (Game::Part &part : prepared.model.parts) {
        if (const auto original = originals.find(part.name); ResourceText(part).empty() && original != originals.end()) {
            part.metadata.Overlay(original->second);
        }
        if (places.count(ResourceText(part)) == 0) {
            Game::Warn(context.path, "mesh \"", part.nodeName,
                    "\" replaces none of the package's and is left out; join it to one, or give it one's name");
        } else if (const auto [number, isNew] = numbers.emplace(ResourceText(part), kept.size()); isNew) {
            kept.push_back(std::move(part));
        } else {
            Game::AppendPart(kept[number->second], part);
        }
    }
    if (kept.empty()) {
        Game::Fail(context.path, "no mesh of the scene has the name of one in the template, such as \"", originals.begin()->first, "\"");
    }
    prepared.model.parts = std::move(kept);
}

/// Above the IDs of all LODs of the parts that are written.
uint64_t LowestFreeId(Sims::ResourcePool &pool, const Game::Model &model, const std::map<std::string, MeshPlace> &places) {
    std::set<ResourceKey> keys;
    for (const Game::Part &part : model.parts) {
        for (const auto &[lod, meshes] : places.find(ResourceText(part))->second.part->lods) {
            keys.insert(meshes.begin(), meshes.end());
        }
    }
    uint64_t lowest = 0;
    for (const ResourceKey &key : keys) {
        Game::TryOrWarn("new vertex IDs may overlap with its own", [&] {
            const Game::File file = pool.Read(*pool.FindOwn(key));
            const Geom geom = ReadGeom(file.Reader());
            const Column ids = geom.Find(Usage::Id);
            for (size_t v = 0; ids && v < geom.vertexCount; ++v) {
                lowest = std::max(lowest, uint64_t(ids.At<uint32_t>(v)) + 1);
            }
        });
    }
    return lowest;
}

} // namespace

std::vector<Sims::Replacement> MakeReplacements(Game::ExportContext &context, Sims::ResourcePool &original,
        const Game::GameImporter &packageImporter) {
    const std::vector<PackagePart> parts = ListParts(original);
    const ImportedChoice choice = RecogniseChoice(context, parts);
    const std::map<std::string, MeshPlace> places = PlaceMeshes(parts, choice);
    Game::PreparedModel prepared = PrepareWithChoice(context, choice, packageImporter);
    KeepPlacedParts(context, prepared, places);
    const uint64_t lowestFreeId = LowestFreeId(original, prepared.model, places);

    std::vector<Sims::Replacement> replacements;
    PackageMorphs morphs(context, original);
    for (GeomPiece &piece : MakePieces(context, std::move(prepared), Splitting::Refused, lowestFreeId)) {
        const MeshPlace &place = places.find(ResourceText(piece.part))->second;
        morphs.Add(piece, place);
        replacements.push_back({ place.key, std::move(piece.bytes) });
    }
    morphs.Finish(replacements);
    return replacements;
}

} // namespace Assimp::Sims3

#endif
