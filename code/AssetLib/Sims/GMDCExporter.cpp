#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_GMDC_EXPORTER)

#include "AssetLib/Sims/GMDCExporter.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/GMDCImporter.h"
#include "AssetLib/Sims/Sims2/Export/GeometryExport.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <assimp/GameFormats/Sims2.h>

#include <set>

namespace Assimp {

namespace Sims2 {
namespace {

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

void WriteLooseGeometry(Game::ExportContext &context) {
    auto [model, original] = Game::PrepareModel(context, GeometryRules(), GMDCImporter());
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
        Game::Warn(context.path, jointIds.invented, " bones have no id of the game, and are numbered in the scene's order; ",
                AI_CONFIG_EXPORT_GAME_TEMPLATE " restores ids, and " AI_CONFIG_EXPORT_SIMS2_CRES " keeps names and parents");
    }
    if (context.scene.mNumTextures > 0) {
        Game::Warn(context.path, "GMDC holds no images: ", context.scene.mNumTextures, " left out");
    }
}

} // namespace
} // namespace Sims2

void ExportSceneGMDC(const char *file, IOSystem *io, const aiScene *scene, const ExportProperties *properties) {
    Game::RunExport(file, io, scene, properties, Sims2::WriteLooseGeometry);
}

} // namespace Assimp

#endif
