#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/Sims2Export.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"
#include "AssetLib/GameCommon/Import/Metadata.h"
#include "AssetLib/Sims/Sims2/Export/GeometryExport.h"
#include "AssetLib/Sims/Sims2/Export/GroupExport.h"
#include "AssetLib/Sims/Sims2/Export/HullExport.h"
#include "AssetLib/Sims/Sims2/Import/Scenegraph.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/GameFormats/Sims2.h>
#include <assimp/scene.h>

#include <map>
#include <set>

namespace Assimp::Sims2 {

namespace {

constexpr Game::WarningKind kGroupNotDrawn{ "group-not-drawn", Game::Severity::Loss, "name the mesh like a group that is drawn" };
constexpr Game::WarningKind kGmdcUntouched{ "gmdc-untouched", Game::Severity::Note };
constexpr Game::WarningKind kGmdcShared{ "gmdc-copies-differ", Game::Severity::Loss, "edit one copy only" };
constexpr Game::WarningKind kJointIdsInvented{ "joint-ids-invented", Game::Severity::Note,
    AI_CONFIG_EXPORT_GAME_TEMPLATE " restores ids, and " AI_CONFIG_EXPORT_SIMS2_CRES " keeps names and parents" };

/// A placed GMDC, with its parts in the scene and in the template.
struct Destination {
    const PlacedGeometry *placement;
    Game::Pose place;
    /// The lower-case names of the groups that its shape draws.
    std::set<std::string> shown;
    std::vector<Game::Part> parts, originalParts;

    const Geometry &Source() const { return placement->source->geometry; }
};

std::vector<Destination> ListDestinations(const std::vector<Assembly> &assemblies) {
    std::vector<Destination> destinations;
    for (const Assembly &assembly : assemblies) {
        const std::vector<Game::Pose> worlds = WorldPoses(assembly.nodes);
        for (const PlacedGeometry &placement : assembly.placements) {
            destinations.push_back({ &placement, placement.node < 0 ? Game::Pose() : worlds[placement.node], {}, {}, {} });
            for (const DrawnGroup &drawn : placement.groups) {
                destinations.back().shown.insert(Game::ToLower(Game::ToUtf8(placement.source->geometry.groups[drawn.index].name)));
            }
        }
    }
    return destinations;
}

/// By the part's metadata; a new mesh goes where its group is drawn, else into the first GMDC.
Destination &DestinationOf(const Game::Part &part, std::vector<Destination> &destinations) {
    const std::optional<std::string> resource = part.metadata.Text(AI_METADATA_SIMS2_RESOURCE_NAME);
    const auto isResource = [&](const Destination &each) { return resource == Game::ToUtf8(each.Source().name.text); };
    const auto number = static_cast<size_t>(part.metadata.Integer(AI_METADATA_SIMS2_PLACEMENT).value_or(-1));
    if (number < destinations.size() && isResource(destinations[number])) {
        return destinations[number];
    }
    const std::string group = Game::ToLower(GroupNameOf(part));
    auto found = std::find_if(destinations.begin(), destinations.end(), isResource);
    if (found == destinations.end()) {
        found = std::find_if(destinations.begin(), destinations.end(), [&](const Destination &each) {
            return each.shown.count(group) != 0;
        });
    }
    return found == destinations.end() ? destinations.front() : *found;
}

/// The CRES stays as it is, so only its joints can be used.
JointIds IdsInPackage(const Game::ExportContext &context, const Game::Model &model) {
    JointIds jointIds;
    std::transform(model.joints.begin(), model.joints.end(), std::back_inserter(jointIds.ids), StoredJointId);
    for (const Game::Part &part : model.parts) {
        for (const uint16_t joint : Game::UsedJoints(part)) {
            if (jointIds.ids[joint] == kNoJoint) {
                Game::Fail(context.path, "mesh \"", part.nodeName, "\" follows bone \"", model.joints[joint].name,
                        "\", which is no joint of the template's model");
            }
        }
    }
    return jointIds;
}

/// `old` with these parts in place of the groups that the destination shows.
Game::Bytes Rewrite(Game::ExportContext &context, const Geometry &old, const Destination &destination, std::vector<Game::Part> parts,
        const Game::Model &model, const JointIds &jointIds) {
    GeometryPlan plan{ old.name.text, std::move(parts), destination.place, old.morphs, old.binds, {}, &old };
    const Game::Pose back = destination.place.Inverse();
    const auto turn = [&](const aiVector3D &vector) { return Game::Rotate(back.rotation, vector); };
    for (Game::Part &part : plan.parts) {
        Game::MovePart(part, turn, back.position);
    }
    std::copy_if(old.groups.begin(), old.groups.end(), std::back_inserter(plan.keptGroups), [&](const Group &group) {
        const bool isShown = group.TriangleCount() > 0 && destination.shown.count(Game::ToLower(Game::ToUtf8(group.name))) != 0;
        return !isShown && !group.indices.empty();
    });
    return MakeGeometry(context, std::move(plan), model.joints, jointIds);
}

std::set<aiVector3D> PlacesOf(const std::vector<Game::Part> &parts) {
    std::set<aiVector3D> places;
    for (const Game::Part &part : parts) {
        places.insert(part.positions.begin(), part.positions.end());
    }
    return places;
}

/// An editor touches every mesh, so of the copies of one GMDC, those with moved vertices must be written last.
void PutMovedCopiesLast(std::vector<Destination> &destinations) {
    std::map<const LoadedGeometry *, size_t> copies;
    for (const Destination &destination : destinations) {
        ++copies[destination.placement->source.get()];
    }
    std::stable_partition(destinations.begin(), destinations.end(), [&](const Destination &each) {
        return copies[each.placement->source.get()] == 1 || PlacesOf(each.parts) == PlacesOf(each.originalParts);
    });
}

void DealParts(Game::ExportContext &context, Game::PreparedModel &prepared, std::vector<Destination> &destinations) {
    for (Game::Part &part : prepared.model.parts) {
        Destination &destination = DestinationOf(part, destinations);
        if (!IsHull(part) && destination.shown.count(Game::ToLower(GroupNameOf(part))) == 0) {
            context.Warn(kGroupNotDrawn, part.nodeName, "mesh \"", part.nodeName, "\" goes into ", destination.Source().name.text,
                    ", but the game draws it only once a shape lists the group \"", GroupNameOf(part), "\"");
        }
        destination.parts.push_back(std::move(part));
    }
    for (Game::Part &part : prepared.original->parts) {
        DestinationOf(part, destinations).originalParts.push_back(std::move(part));
    }
    PutMovedCopiesLast(destinations);
}

/// By the scene's metadata, else by a node that is named like a resource, else the default.
ModelQuery FindOriginalModel(Game::ExportContext &context, const Sims::ResourcePool &package) {
    const auto isInPackage = [&](std::string_view name) {
        return package.FindOwn(ToKey(LinkFromName(kCres, name))) != nullptr || package.FindOwn(ToKey(LinkFromName(kGmdc, name))) != nullptr;
    };
    bool isLoose = false;
    for (const Game::ListedNode &listed : Game::ListNodes(context, context.scene)) {
        const aiNode &node = *listed.node;
        const Game::Metadata metadata(node.mMetaData);
        const std::vector<std::string> models = Game::Split(metadata.Text(AI_METADATA_SIMS2_MODELS).value_or(""), ';');
        if (!models.empty() && std::all_of(models.begin(), models.end(), isInPackage)) {
            return { models, metadata.Integer(AI_METADATA_SIMS2_LOD).value_or(-1) };
        }
        // The model node is named after its resource. The meshes of a loose GMDC know theirs, and are in its own space.
        isLoose = isLoose || (models.empty() && metadata.HasText(AI_METADATA_GAME_FAMILY));
        const std::string nodeName(Game::WithoutNumberSuffix(Game::ToView(node.mName)));
        for (const std::string &name : { nodeName, isLoose ? metadata.Text(AI_METADATA_SIMS2_RESOURCE_NAME).value_or("") : "" }) {
            if (isInPackage(name)) {
                return { { std::string(WithoutGroupPrefix(name)) }, -1 };
            }
        }
    }
    return {};
}

constexpr std::string_view kShortNameEnd = "_gmdc", kUsualNameEnd = "_tslocator_gmdc";

/// The different texts that the parts have for a key, in their order.
std::vector<std::string> TextsOfParts(const std::vector<Game::Part> &parts, const char *key) {
    std::vector<std::string> texts;
    std::set<std::string> seen;
    for (const Game::Part &part : parts) {
        if (const std::optional<std::string> text = part.metadata.Text(key); text && seen.insert(*text).second) {
            texts.push_back(*text);
        }
    }
    return texts;
}

/// An imported name stays as it is, for the key in a package is its hash.
std::string ResourceNameFor(const std::string &path, const std::vector<Game::Part> &parts) {
    if (const std::vector<std::string> names = TextsOfParts(parts, AI_METADATA_SIMS2_RESOURCE_NAME); names.size() == 1) {
        return names.front();
    }
    const std::string stem = Game::ToUtf8(Game::StemOf(path));
    const bool isComplete = Game::EndsWithIgnoreCase(stem, kShortNameEnd) && stem.size() <= kLongestName;
    return isComplete ? stem : Game::Concat(Game::CutUtf8(stem, kLongestName - kUsualNameEnd.size()), kUsualNameEnd);
}

/// The first list whole, and what the others add to it.
std::vector<MorphPair> MergePairs(const std::vector<std::string> &lists) {
    std::vector<MorphPair> pairs;
    std::set<std::pair<std::string_view, std::string_view>> seen;
    for (const std::string &list : lists) {
        for (const MorphPair &pair : PairsFromText(list)) {
            if (seen.emplace(pair.group, pair.channel).second || &list == &lists.front()) {
                pairs.push_back(pair);
            }
        }
    }
    return pairs;
}

void AddNodeTree(Game::ExportContext &context, const std::vector<Game::Joint> &joints, const JointIds &jointIds) {
    const std::string path = Game::Concat(Game::WithoutExtension(context.path), ".cres");
    if (Game::EqualsIgnoreCase(path, context.path)) {
        Game::Fail(context.path, "the GMDC and its CRES cannot have one name");
    }
    NodeTree tree{ Game::Concat(Game::StemOf(path), "_cres"), {} };
    for (size_t j = 0; j < joints.size(); ++j) {
        TreeNode &node = tree.nodes.emplace_back();
        node.tag = joints[j].name;
        node.parent = joints[j].parent;
        node.translation = Game::ToFloat3(joints[j].local.position);
        node.rotation = Game::ToFloat4(joints[j].local.rotation);
        node.jointId = jointIds.ids[j];
    }
    context.output.Add(path, WriteNodeTree(tree));
}

} // namespace

void WriteLooseMesh(Game::ExportContext &context, const Game::GameImporter &meshImporter) {
    auto [model, original] = Game::PrepareModel(context, GeometryRules(), meshImporter);
    // The template speaks for the file even where all its meshes were replaced.
    const std::vector<Game::Part> &described = original ? original->parts : model.parts;
    const std::string name = ResourceNameFor(context.path, described);
    const std::vector<std::string> pairLists = TextsOfParts(described, AI_METADATA_SIMS2_MORPHS);
    const JointIds jointIds = AssignJointIds(model);

    GeometryPlan plan;
    plan.name = name;
    plan.morphs = MergePairs(pairLists);
    plan.parts = std::move(model.parts);
    context.output.Add(context.path, MakeGeometry(context, std::move(plan), model.joints, jointIds));
    if (context.properties.GetPropertyBool(AI_CONFIG_EXPORT_SIMS2_CRES, false)) {
        AddNodeTree(context, model.joints, jointIds);
    } else if (jointIds.invented > 0) {
        context.Warn(kJointIdsInvented, "", jointIds.invented, " bones have no id of the game, and are numbered in the scene's order");
    }
    if (context.scene.mNumTextures > 0) {
        context.Warn(Game::kTextureDropped, "", "GMDC holds no images: ", context.scene.mNumTextures, " left out");
    }
}

std::vector<Sims::Replacement> MakeReplacements(Game::ExportContext &context, Sims::ResourcePool &original,
        const Game::GameImporter &packageImporter) {
    const ModelQuery query = FindOriginalModel(context, original);
    Game::PreparedModel prepared = Game::PrepareModel(context, GeometryRules(), packageImporter, [&](Importer &properties) {
        properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, Game::Join(query.patterns, ";"));
        properties.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, query.level);
    });
    const JointIds ids = IdsInPackage(context, prepared.model), originalIds = IdsInPackage(context, *prepared.original);
    const std::vector<Assembly> assemblies = ChooseModels(original, query);
    std::vector<Destination> destinations = ListDestinations(assemblies);
    DealParts(context, prepared, destinations);

    std::map<Sims::ResourceKey, Game::Bytes> written;
    for (Destination &destination : destinations) {
        const Geometry &old = destination.Source();
        if (destination.parts.empty()) {
            context.Warn(kGmdcUntouched, old.name.text, "the scene has no mesh of ", old.name.text, ", which stays as it is");
            continue;
        }
        Game::Bytes bytes = Rewrite(context, old, destination, destination.parts, prepared.model, ids);
        if (bytes == Rewrite(context, old, destination, std::move(destination.originalParts), *prepared.original, originalIds)) {
            continue;
        }
        Game::Bytes &target = written[destination.placement->source->key];
        if (!target.empty()) {
            context.Warn(kGmdcShared, old.name.text, old.name.text,
                    " is placed more than once; where its copies differ, the last one with moved vertices counts");
            bytes = Rewrite(context, ReadGeometry({ target, old.file }), destination, std::move(destination.parts), prepared.model, ids);
        }
        target = std::move(bytes);
    }
    std::vector<Sims::Replacement> replacements;
    replacements.reserve(written.size());
    for (auto &[key, bytes] : written) {
        replacements.push_back({ key, std::move(bytes) });
    }
    return replacements;
}

} // namespace Assimp::Sims2

#endif
