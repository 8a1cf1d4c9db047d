#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/EditorHabits.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"

#include <assimp/commonMetaData.h>
#include <assimp/version.h>
#include <iterator>

namespace Assimp::Game {

namespace {

constexpr WarningKind kBoneAxesTurned{ "bone-axes-turned", Severity::Note,
    "if this model is to fit a game's own skeleton or clips, name the original file in " AI_CONFIG_EXPORT_GAME_TEMPLATE };

constexpr const char *kGltfRemedy = "name the original file in " AI_CONFIG_EXPORT_GAME_TEMPLATE ", or save as FBX";
constexpr WarningKind kAttachmentDoubtful{ "attachment-doubtful", Severity::Note, kGltfRemedy };
constexpr WarningKind kColorsDoubtful{ "colors-doubtful", Severity::Note, kGltfRemedy };

constexpr const char *kGltfOfBlender3 = "*gltf*blender* v3.*";
constexpr std::string_view kPivotMark = "_$AssimpFbx$_";

bool IsFromBlender(const SceneTree &tree) {
    return MatchesPattern(tree.generator, "*blender*");
}

/// The one place where the version counts. It is asked only where a scene cannot show the difference.
bool IsAssimpAtLeast(unsigned major, unsigned minor) {
    return std::pair(aiGetVersionMajor(), aiGetVersionMinor()) >= std::pair(major, minor);
}

/// The length of OBJECT| at the start of `name`, or 0.
size_t ObjectPrefixSize(const SceneTree &tree, std::string_view name) {
    const size_t bar = name.find('|');
    return bar != std::string_view::npos && (IsFromBlender(tree) || tree.Find(name.substr(0, bar)) >= 0) ? bar + 1 : 0;
}

/// Whether the node may be an armature: no bone, and at most two levels below the root.
bool HoldsSkeleton(const SceneTree &tree, int node) {
    const SceneTree::Node &own = tree.nodes[node];
    return !own.isBone && own.source->mNumChildren > 0 && (own.parent <= 0 || tree.nodes[own.parent].parent == 0);
}

/// The world matrix of each node at the start of a clip, in the scene's own space.
std::vector<aiMatrix4x4> WorldsAtStart(const SceneTree &tree, const aiAnimation *clip) {
    std::vector<aiMatrix4x4> worlds;
    std::transform(tree.nodes.begin(), tree.nodes.end(), std::back_inserter(worlds), [](const auto &node) {
        return node.source->mTransformation;
    });
    for (unsigned c = 0; clip != nullptr && c < clip->mNumChannels; ++c) {
        const aiNodeAnim &channel = *clip->mChannels[c];
        const int node = tree.Find(ToView(channel.mNodeName));
        if (node >= 0 && tree.nodes[node].isBone && channel.mNumPositionKeys > 0 && channel.mNumRotationKeys > 0) {
            worlds[node] = Pose{ channel.mRotationKeys->mValue, channel.mPositionKeys->mValue }.Matrix();
        }
    }
    for (size_t node = 1; node < worlds.size(); ++node) {
        worlds[node] = worlds[tree.nodes[node].parent] * worlds[node];
    }
    return worlds;
}

} // namespace

std::string_view ActionName(const SceneTree &tree, const aiAnimation &clip) {
    const std::string_view name = ToView(clip.mName);
    const size_t bar = name.find('|');
    return tree.origin == Origin::Fbx && bar != std::string_view::npos && tree.Find(name.substr(0, bar)) >= 0 ? name.substr(bar + 1) : name;
}

std::string_view PlainClipName(const SceneTree &tree, const aiAnimation &clip, std::string_view formerObject) {
    std::string_view name = ActionName(tree, clip);
    const bool isForeignGltf = tree.origin == Origin::Gltf && tree.modelNode < 0;
    // The FBX importer calls an action OBJECT|CLIP or OBJECT|CLIP|LAYER.
    if (const size_t prefix = ObjectPrefixSize(tree, name); prefix > 0 && (tree.origin == Origin::Fbx || IsFromBlender(tree))) {
        name.remove_prefix(prefix);
        return name.substr(0, name.rfind('|'));
    }
    // The glTF importer calls it CLIP_OBJECT. The object holds the bones, and is none itself.
    for (size_t dash = name.find('_', 1); dash != std::string_view::npos && (isForeignGltf || IsFromBlender(tree));
            dash = name.find('_', dash + 1)) {
        const std::string_view object = name.substr(dash + 1);
        const int node = tree.Find(object);
        if ((node >= 0 && HoldsSkeleton(tree, node)) || (!object.empty() && object == formerObject)) {
            return name.substr(0, dash);
        }
    }
    return name;
}

bool MayRepeatAnAction(const SceneTree &tree, const aiAnimation &clip) {
    return tree.origin == Origin::Fbx && IsFromBlender(tree) && ActionName(tree, clip) == ToView(clip.mName);
}

std::string_view PlainMorphName(const SceneTree &tree, const aiAnimMesh &morph) {
    const std::string_view name = ToView(morph.mName), half = name.substr(0, name.size() / 2);
    return tree.origin == Origin::Fbx && name == Concat(half, ".", half) ? half : name;
}

bool ConvertsColors(const SceneTree &tree) {
    return IsFromBlender(tree);
}

bool RecomputesMorphNormals(const SceneTree &tree) {
    return tree.origin == Origin::Gltf && tree.modelNode < 0;
}

bool HasFbxAxesApplied(const SceneTree &tree) {
    if (AngleBetween(RigidPart(tree.scene.mRootNode->mTransformation), {}) > ai_real(0.1)) {
        return true;
    }
    // aiProcess_PreTransformVertices moves all transforms into the vertices.
    const auto isFlat = [](const SceneTree::Node &node) { return node.source->mTransformation == aiMatrix4x4(); };
    return std::all_of(tree.nodes.begin(), tree.nodes.end(), isFlat) && IsAssimpAtLeast(5, 4);
}

aiMatrix4x4 OffsetCorrection(const SceneTree &tree, int meshNode, const aiMesh &mesh) {
    constexpr ai_real kTolerance = ai_real(1e-3);
    int parent = tree.nodes[meshNode].parent;
    while (parent > 0 && IsPivotOf(tree.nodes[parent].name, tree.nodes[meshNode].name)) {
        parent = tree.nodes[parent].parent;
    }
    if (tree.origin != Origin::Fbx || parent < 0) {
        return {};
    }
    // The root gets its transform after the offset matrices are made.
    const aiMatrix4x4 &own = tree.nodes[meshNode].world;
    const aiMatrix4x4 ofParent = tree.nodes[0].world * (parent > 0 ? tree.nodes[parent].source->mTransformation : aiMatrix4x4());
    // A bone that stands at rest shows which of the two was taken.
    const auto showsInBone = [&](const aiMatrix4x4 &taken) {
        return std::any_of(mesh.mBones, mesh.mBones + mesh.mNumBones, [&](const aiBone *bone) {
            const int node = tree.Find(ToView(bone->mName));
            return node >= 0 && AreNear(taken, tree.nodes[node].world * bone->mOffsetMatrix, tree.size, kTolerance);
        });
    };
    const bool isWrong = !AreNear(own, ofParent, tree.size, ai_real(1e-6)) && !showsInBone(own) &&
                         (showsInBone(ofParent) || (IsAssimpAtLeast(5, 4) && !IsAssimpAtLeast(6, 0)));
    return isWrong ? Inverted(ofParent) * own : aiMatrix4x4();
}

bool IsFbxPivot(std::string_view name) {
    return name.find(kPivotMark) != std::string_view::npos;
}

bool IsPivotOf(std::string_view pivot, std::string_view node) {
    return pivot.rfind(kPivotMark) == node.size() && pivot.substr(0, node.size()) == node;
}

bool IsPostRotationPivot(std::string_view name) {
    return EndsWithIgnoreCase(name, "$_PostRotation");
}

aiQuaternion NearestSwapOfAxes(const aiQuaternion &turn) {
    const aiMatrix4x4 matrix = Pose{ turn, {} }.Matrix();
    const auto nearestAxis = [](aiVector3D direction, const aiVector3D &taken) {
        direction -= taken * (direction * taken);
        unsigned longest = 0;
        for (unsigned axis = 1; axis < 3; ++axis) {
            longest = std::abs(direction[axis]) > std::abs(direction[longest]) ? axis : longest;
        }
        aiVector3D nearest;
        nearest[longest] = direction[longest] < 0 ? -1 : 1;
        return nearest;
    };
    const aiVector3D x = nearestAxis(Column(matrix, 0), {}), y = nearestAxis(Column(matrix, 1), x), z = x ^ y;
    return aiQuaternion(aiMatrix3x3(x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z));
}

bool IsTurnOfUpAxis(const aiQuaternion &turn) {
    const ai_real half = std::sqrt(ai_real(0.5));
    return std::min(SquareGap(turn, { half, half, 0, 0 }), SquareGap(turn, { half, -half, 0, 0 })) < ai_real(1e-4);
}

// To find the object's place at rest, Blender undoes the bone's motion D, but leaves out the armature's matrix A. So the right
// world matrix is inverse(D) * inverse(A) * D * A times the written one. The pose is the start of the action that was active,
// which the file does not name: we take the one that puts the objects as far from their bones as the template has
// them, or else nearest to them, if that is much better than leaving them.
bool MendObjectsOnBones(SceneTree &tree, const Model *original) {
    std::vector<std::pair<int, int>> objectsAndArmatures;
    for (int node = 1; tree.origin == Origin::Gltf && node < static_cast<int>(tree.nodes.size()); ++node) {
        int armature = tree.nodes[node].parent;
        if (!tree.nodes[node].isBone && tree.nodes[armature].isBone) {
            while (armature > 0 && tree.nodes[armature].isBone) {
                armature = tree.nodes[armature].parent;
            }
            objectsAndArmatures.emplace_back(node, armature);
        }
    }
    if (objectsAndArmatures.empty() || !MatchesPattern(tree.generator, kGltfOfBlender3)) {
        return false;
    }
    const std::vector<aiMatrix4x4> rest = WorldsAtStart(tree, nullptr);
    std::unordered_map<std::string_view, ai_real> distances;
    for (size_t j = 0; original != nullptr && j < original->joints.size(); ++j) {
        distances.emplace(original->joints[j].name, original->joints[j].local.position.Length());
    }
    const auto gapOf = [&](int object, const aiMatrix4x4 &local) {
        const SceneTree::Node &node = tree.nodes[object];
        const auto wanted = distances.find(node.name);
        const ai_real distance = (aiMatrix3x3(tree.nodes[node.parent].world) * Column(local, 3)).Length();
        return std::abs(distance - (wanted != distances.end() ? wanted->second : 0));
    };
    ai_real leastGap = 0;
    for (const auto &[object, armature] : objectsAndArmatures) {
        leastGap += gapOf(object, tree.nodes[object].local) / 2;
    }
    std::vector<aiMatrix4x4> best;
    for (unsigned a = 0; a < tree.scene.mNumAnimations; ++a) {
        const std::vector<aiMatrix4x4> posed = WorldsAtStart(tree, tree.scene.mAnimations[a]);
        std::vector<aiMatrix4x4> locals;
        ai_real gap = 0;
        for (const auto &[object, armature] : objectsAndArmatures) {
            const int bone = tree.nodes[object].parent;
            const aiMatrix4x4 motion = posed[bone] * Inverted(rest[bone]);
            locals.push_back(Inverted(posed[bone]) * Inverted(rest[armature]) * motion * rest[armature] * rest[object]);
            gap += gapOf(object, locals.back());
        }
        if (gap < leastGap) {
            leastGap = gap;
            best = std::move(locals);
        }
    }
    for (size_t i = 0; i < best.size(); ++i) {
        SceneTree::Node &object = tree.nodes[objectsAndArmatures[i].first];
        object.local = best[i];
        // The rounding of the pose grows with the distance that the object was flung.
        object.rounding = ai_real(1e-4) * Column(object.source->mTransformation, 3).Length();
    }
    return !best.empty();
}

bool MayBePosed(const SceneTree &tree, int node) {
    return tree.origin == Origin::Fbx && tree.nodes[node].hasChannel;
}

bool IsPlaceholderBone(const SceneTree &tree, std::string_view name) {
    return tree.origin == Origin::Gltf && name == "neutral_bone";
}

bool IsEndBone(const SceneTree &tree, int node) {
    const SceneTree::Node &own = tree.nodes[node];
    bool isEmptyObject = false;
    if (own.source->mMetaData != nullptr) {
        own.source->mMetaData->Get("IsNull", isEmptyObject);
    }
    return tree.origin == Origin::Fbx && own.parent >= 0 && own.source->mNumChildren == 0 && !isEmptyObject &&
           own.name == Concat(tree.nodes[own.parent].name, "_end");
}

bool IsShapeOfBones(const SceneTree &tree, int node, const aiMesh &mesh) {
    constexpr unsigned kFaces = 80;
    const auto isBone = [](const SceneTree::Node &other) { return other.isBone; };
    return tree.origin == Origin::Fbx && mesh.mNumFaces == kFaces && mesh.mNumBones == 0 && tree.nodes[node].parent == 0 &&
           MatchesPattern(tree.nodes[node].name, "Icosphere*") && IsFromBlender(tree) &&
           std::any_of(tree.nodes.begin(), tree.nodes.end(), isBone);
}

void WarnOfHabitsWithoutTemplate(ExportContext &context, const Model &model) {
    const std::string generator = Metadata(context.scene.mMetaData).Text(AI_METADATA_SOURCE_GENERATOR).value_or("");
    if (model.joints.size() > 1 && MatchesPattern(generator, "*gltf*blender*")) {
        context.Warn(kBoneAxesTurned, "", "Blender turns the axes of bones when it opens glTF");
    }
    if (!MatchesPattern(generator, kGltfOfBlender3)) {
        return;
    }
    const auto isAttachment = [](const Joint &joint) { return joint.isAttachment; };
    if (context.scene.HasAnimations() && std::any_of(model.joints.begin(), model.joints.end(), isAttachment)) {
        context.Warn(kAttachmentDoubtful, "", "Blender 3 may misplace attachments in glTF while the armature is posed");
    }
    if (std::any_of(model.parts.begin(), model.parts.end(), [](const Part &part) { return !part.colorSets.empty(); })) {
        context.Warn(kColorsDoubtful, "", "Blender 3 may give colours to the wrong vertices in glTF");
    }
}

KeyRounding KeyRoundingOf(const SceneTree &tree) {
    const bool leavesKeysOut = tree.origin == Origin::Fbx && IsFromBlender(tree);
    return leavesKeysOut ? KeyRounding{ ai_real(0.02), ai_real(5e-3) } : KeyRounding{ ai_real(4e-3), 0 };
}

bool StartsClipsLate(const SceneTree &tree) {
    return tree.origin == Origin::Gltf;
}

} // namespace Assimp::Game

#endif
