#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/EditorHabits.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"

#include <assimp/commonMetaData.h>

namespace Assimp::Game {

namespace {

constexpr WarningKind kBoneAxesTurned{ "bone-axes-turned", Severity::Note,
    "if this model is to fit a game's own skeleton or clips, name the original file in " AI_CONFIG_EXPORT_GAME_TEMPLATE };

} // namespace

std::string_view PlainClipName(const SceneTree &tree, const aiAnimation &clip) {
    std::string_view name = ToView(clip.mName);
    if (tree.origin == Origin::Fbx) {
        // Import calls an action OBJECT|CLIP|LAYER, and export puts OBJECT| before that.
        unsigned objects = 0;
        for (size_t bar = name.find('|'); objects < 2 && bar != std::string_view::npos && tree.Find(name.substr(0, bar)) >= 0;
                bar = name.find('|')) {
            name.remove_prefix(bar + 1);
            ++objects;
        }
        return objects == 2 ? name.substr(0, name.rfind('|')) : name;
    }
    if (tree.origin == Origin::Gltf) {
        // Import calls an action CLIP_OBJECT. The object holds the bones, and is none itself.
        for (size_t dash = name.find('_', 1); dash != std::string_view::npos; dash = name.find('_', dash + 1)) {
            const int node = tree.Find(name.substr(dash + 1));
            if (node >= 0 && (node == 0 || tree.nodes[node].parent == 0) && tree.modelNode < 0 &&
                    tree.nodes[node].source->mNumChildren > 0) {
                return name.substr(0, dash);
            }
        }
    }
    return name;
}

std::string_view PlainMorphName(const SceneTree &tree, const aiAnimMesh &morph) {
    const std::string_view name = ToView(morph.mName), half = name.substr(0, name.size() / 2);
    return tree.origin == Origin::Fbx && name == Concat(half, ".", half) ? half : name;
}

bool RecomputesMorphNormals(const SceneTree &tree) {
    return tree.origin == Origin::Gltf && tree.modelNode < 0;
}

bool IsFbxPivot(std::string_view name) {
    return name.find("_$AssimpFbx$_") != std::string_view::npos;
}

bool IsPlaceholderBone(const SceneTree &tree, std::string_view name) {
    return tree.origin == Origin::Gltf && name == "neutral_bone";
}

bool IsEndBone(const SceneTree &tree, int node) {
    return tree.origin == Origin::Fbx && tree.nodes[node].source->mNumChildren == 0 && EndsWithIgnoreCase(tree.nodes[node].name, "_end");
}

void WarnOfTurnedBones(ExportContext &context) {
    if (MatchesPattern(Metadata(context.scene.mMetaData).Text(AI_METADATA_SOURCE_GENERATOR).value_or(""), "*gltf*blender*")) {
        context.Warn(kBoneAxesTurned, "", "Blender turns the axes of bones when it opens glTF");
    }
}

bool StartsClipsLate(const SceneTree &tree) {
    return tree.origin == Origin::Gltf;
}

} // namespace Assimp::Game

#endif
