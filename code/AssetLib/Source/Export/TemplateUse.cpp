#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/TemplateUse.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"
#include "AssetLib/Source/Export/Draft.h"
#include "AssetLib/Source/Format/SourceFamily.h"
#include "AssetLib/Source/Import/SourceFiles.h"
#include "AssetLib/Source/SourceImporter.h"

#include <assimp/GameFormats/Source.h>

#include <set>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kCollisionsDropped{ "collision-model-dropped", Game::Severity::Loss };
constexpr Game::WarningKind kCollisionsKept{ "collision-model-kept", Game::Severity::Note, "compile a new one if the shape matters" };

/// The places that the names of the scene's nodes state.
std::set<MeshPlace> NamedPlaces(Game::ExportContext &context) {
    std::set<MeshPlace> places;
    for (const Game::ListedNode &listed : Game::ListNodes(context, context.scene)) {
        if (listed.node->mNumMeshes > 0) {
            places.insert(PlaceOfMesh(Game::ToView(listed.node->mName)));
        }
    }
    return places;
}

/// A mesh that the template knows only by its material must not vanish into a body model or a LOD that it never was.
void ForgetDoubtfulMatches(Game::Model &model, const std::set<MeshPlace> &named) {
    for (Game::Part &part : model.parts) {
        if (const MeshPlace place = PlaceOfMesh(part.nodeName); (place.model > 0 || place.lod > 0) && named.count(place) == 0) {
            part.nodeName = "mesh";
            part.metadata = {};
        }
    }
}

bool MoveToJoints(Game::Part &part, const std::vector<int> &joints) {
    for (Game::Weights &slots : part.weights) {
        for (size_t slot = 0; slot < slots.Count(); ++slot) {
            if (joints[slots.joints[slot]] < 0) {
                return false;
            }
            slots.joints[slot] = static_cast<uint16_t>(joints[slots.joints[slot]]);
        }
    }
    return true;
}

void AdoptBodyModels(Game::ExportContext &context, Game::Model &model, Game::Model &original) {
    std::set<std::string> groups;
    std::set<MeshPlace> models;
    for (const Game::Part &part : model.parts) {
        const MeshPlace place = PlaceOfPart(part);
        groups.insert(place.group);
        models.insert({ place.group, place.model, 0 });
    }
    const std::vector<int> joints = Game::MatchNames(Game::NamesOf(original.joints), Game::NamesOf(model.joints));
    for (Game::Part &part : original.parts) {
        const MeshPlace place = PlaceOfPart(part);
        // A default model that is gone with no other in its place was deleted.
        if (models.count({ place.group, place.model, 0 }) != 0 || (place.model == 0 && groups.count(place.group) == 0)) {
            continue;
        }
        if (MoveToJoints(part, joints)) {
            // Past the scene's materials, where there is only a name.
            part.material += context.scene.mNumMaterials;
            model.parts.push_back(std::move(part));
        } else {
            context.Warn(Game::kMeshDropped, part.nodeName, "the template's mesh \"", part.nodeName, "\" is left out, as the scene lacks one of its bones");
        }
    }
}

bool AreSameTracks(const std::vector<Game::Pose> &a, const std::vector<Game::Pose> &b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Game::Pose &p, const Game::Pose &q) {
        return p.position == q.position && p.rotation == q.rotation;
    });
}

std::optional<std::string> FindOfTemplate(const Game::ExportContext &context, Game::FileFinder &files, const char *ending) {
    const std::string path = context.TemplatePath();
    return path.empty() ? std::nullopt : files.FindWithEnding(ModelStem(path, KindOf({}, path)), ending);
}

} // namespace

MeshPlace PlaceOfPart(const Game::Part &part) {
    const auto number = [&](const char *key) { return static_cast<size_t>(std::max(part.metadata.Integer(key).value_or(0), 0)); };
    MeshPlace place = PlaceOfMesh(part.nodeName);
    const std::string group = part.metadata.Text(AI_METADATA_SOURCE_BODY_GROUP).value_or("");
    place.model = place.group.empty() ? number(AI_METADATA_SOURCE_BODY_MODEL) : place.model;
    place.group = place.group.empty() || place.group == ShortGroupName(group) ? group : place.group;
    place.lod = place.lod == 0 ? number(AI_METADATA_SOURCE_LOD) : place.lod;
    return place;
}

Game::PreparedModel PrepareSourceModel(Game::ExportContext &context) {
    Game::FormatRules rules{ kFormatName, kFamily };
    rules.weightsPerVertex = 3;
    rules.hasTangents = rules.hasMorphs = rules.hasClips = rules.needsWeights = true;
    std::set<MeshPlace> named;
    Game::PreparedModel prepared = Game::PrepareModel(context, rules, SourceImporter(), [&](Importer &properties) {
        named = NamedPlaces(context);
        const bool hasLods = std::any_of(named.begin(), named.end(), [](const MeshPlace &place) { return place.lod > 0; });
        properties.SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_ALL_LODS, hasLods);
        properties.SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "*");
        properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS,
                context.properties.GetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, ""));
    });
    if (prepared.original && !prepared.model.parts.empty()) {
        ForgetDoubtfulMatches(prepared.model, named);
        AdoptBodyModels(context, prepared.model, *prepared.original);
    }
    return prepared;
}

void DropLentClips(Game::PreparedModel &prepared, const GameData &stored) {
    if (!prepared.original) {
        return;
    }
    std::unordered_map<std::string_view, const Game::Clip *> originals, lent;
    for (const Game::Clip &clip : prepared.original->clips) {
        originals.emplace(clip.name, &clip);
    }
    for (size_t i = stored.ownAnimations; i < stored.clips.size(); ++i) {
        if (const auto original = originals.find(stored.clips[i].name); original != originals.end()) {
            lent.insert(*original);
        }
    }
    const std::vector<int> joints = Game::MatchNames(Game::NamesOf(prepared.model.joints), Game::NamesOf(prepared.original->joints));
    const auto isUnedited = [&](const Game::Clip &clip) {
        const auto original = lent.find(clip.name);
        bool isSame = original != lent.end() && clip.frames == original->second->frames && clip.rate == original->second->rate;
        for (size_t joint = 0; isSame && joint < joints.size(); ++joint) {
            const std::vector<Game::Pose> &track = clip.tracks[joint];
            isSame = joints[joint] < 0 ? track.size() == 1 : AreSameTracks(track, original->second->tracks[joints[joint]]);
        }
        return isSame;
    };
    std::vector<Game::Clip> &clips = prepared.model.clips;
    clips.erase(std::remove_if(clips.begin(), clips.end(), isUnedited), clips.end());
}

std::optional<Game::Bytes> ReadCollisionModel(Game::ExportContext &context, Game::FileFinder &files, std::string_view stem) {
    std::optional<std::string> path = files.FindWithEnding(stem, ".phy");
    path = path ? path : FindOfTemplate(context, files, ".phy");
    if (!path) {
        return std::nullopt;
    }
    // The header starts with its own size, and ends with the checksum.
    constexpr uint32_t kHeaderSize = kCollisionChecksumAt + sizeof(uint32_t);
    Game::Bytes bytes = files.ReadCopy(*path);
    if (bytes.size() < kHeaderSize || Game::Load<uint32_t>(bytes.data()) != kHeaderSize) {
        context.report.Warn(kCollisionsDropped, *path, "", "this is no collision model of a known kind, so the new model gets none");
        return std::nullopt;
    }
    context.report.Warn(kCollisionsKept, *path, "", "the new model keeps this collision model, which does not follow changes to the shape or the bones");
    return bytes;
}

void WarnOfLostTables(Game::ExportContext &context, Game::FileFinder &files) {
    UnkeptTables tables;
    if (const std::optional<std::string> path = FindOfTemplate(context, files, ".mdl")) {
        context.report.Try(kGameDataDropped, "", "what else it holds is left out", [&] {
            const Game::File file = files.Read(*path);
            const Game::ByteReader reader = file.Reader();
            StudioReader header(reader, context.budget, MdlFile::kSize);
            tables.Fields(header);
        });
    }
    const auto warn = [&](int64_t count, const char *what) {
        if (count > 0) {
            context.Warn(kGameDataDropped, Game::Concat(count, " ", what), "the template's ", count, " ", what, " are left out");
        }
    };
    const auto hasModifiers = [](const UnkeptTables::OfSequence &sequence) { return sequence.activityModifiers > 0; };
    warn(tables.transitionNodes, "transition nodes");
    warn(tables.flexSliders, "sliders for flex controllers");
    warn(std::count_if(tables.sequences.begin(), tables.sequences.end(), hasModifiers), "lists of activity modifiers");
}

} // namespace Assimp::Source

#endif
