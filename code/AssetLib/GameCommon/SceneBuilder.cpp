#include "AssetLib/GameCommon/SceneBuilder.h"

#include "AssetLib/GameCommon/FiniteCheck.h"
#include "AssetLib/GameCommon/Text.h"

#include <numeric>

namespace Assimp::Game {

namespace {

template <class T>
void MoveInto(std::vector<std::unique_ptr<T>> &items, T **&array, unsigned &count) {
    array = items.empty() ? nullptr : new T *[items.size()];
    for (std::unique_ptr<T> &item : items) {
        array[count++] = item.release();
    }
    items.clear();
}

void Adopt(aiNode &parent, std::unique_ptr<aiNode> child) {
    child->mParent = &parent;
    parent.mChildren[parent.mNumChildren++] = child.release();
}

} // namespace

SceneBuilder::SceneBuilder(ImportContext &context, const Family &family, std::string_view modelName) :
        mContext(context), mFamily(family), mModelName(modelName.empty() || modelName.front() == '$' ? "model" : modelName) {
    mModelMetadata.SetText(AI_METADATA_GAME_FAMILY, family.name);
    mModelMetadata.SetReal(AI_METADATA_GAME_METRES_PER_UNIT, family.metresPerUnit);
}

int SceneBuilder::AddNode(std::string_view name, int parent, const aiMatrix4x4 &local) {
    const bool isTop = parent == kModelNode;
    const unsigned depth = isTop ? 1 : mNodes[parent].depth + 1;
    mContext.budget.Check(mContext.path, mNodes.size() + 1, Limits::kNodes);
    mContext.budget.Check(mContext.path, depth, Limits::kNesting);
    auto node = std::make_unique<aiNode>(mNodeNames.Take(name.empty() || name.front() == '\0' ? "node" : name));
    node->mTransformation = local;
    mNodes.push_back({ std::move(node), parent, depth, isTop ? local : mNodes[parent].world * local, {} });
    return static_cast<int>(mNodes.size()) - 1;
}

aiMaterial &SceneBuilder::AddMaterial(std::string_view name) {
    constexpr uint64_t kUsualProperties = 16;
    Spend(1, kUsualProperties * sizeof(aiMaterialProperty), "material");
    aiMaterial &material = *mMaterials.emplace_back(std::make_unique<aiMaterial>());
    const aiString unique(mMaterialNames.Take(name.empty() ? AI_DEFAULT_MATERIAL_NAME : name));
    material.AddProperty(&unique, AI_MATKEY_NAME);
    return material;
}

unsigned SceneBuilder::AddTexture(std::unique_ptr<aiTexture> texture) {
    mTextures.push_back(std::move(texture));
    return static_cast<unsigned>(mTextures.size()) - 1;
}

SceneBuilder::AddedMesh SceneBuilder::AddMesh(std::string_view name, unsigned material, int parent) {
    const int index = AddNode(name.empty() ? "mesh" : name, parent, {});
    aiNode &node = *mNodes.back().node;
    node.mMeshes = new unsigned[1]{ static_cast<unsigned>(mMeshes.size()) };
    node.mNumMeshes = 1;
    aiMesh &mesh = *mMeshes.emplace_back(std::make_unique<aiMesh>());
    mesh.mName = node.mName;
    mesh.mMaterialIndex = material;
    mesh.mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
    return { mesh, index };
}

void SceneBuilder::AddClip(const std::string &uniqueName, uint64_t frames, double rate) {
    FinishClip();
    mContext.budget.Check(mContext.path, mClips.size() + 1, Limits::kClips);
    if (!(rate > 0) || !std::isfinite(rate)) {
        Fail(mContext.path, "clip \"", uniqueName, "\" has a rate of ", rate, " frames a second");
    }
    aiAnimation &animation = *(mOpenClip = std::make_unique<aiAnimation>());
    animation.mName = uniqueName;
    animation.mDuration = static_cast<double>(std::max<uint64_t>(frames, 1) - 1);
    animation.mTicksPerSecond = rate;
}

aiNodeAnim &SceneBuilder::AddChannel(int node, size_t positionKeys, size_t rotationKeys) {
    constexpr uint64_t kChannelSizeInKeys = sizeof(aiNodeAnim) / sizeof(aiQuatKey) + 4;
    Spend(uint64_t(positionKeys) + rotationKeys + kChannelSizeInKeys, sizeof(aiQuatKey), "animation keys");
    aiNodeAnim &channel = *mChannels.emplace_back(std::make_unique<aiNodeAnim>());
    channel.mNodeName = NodeName(node);
    channel.mPositionKeys = new aiVectorKey[positionKeys];
    channel.mNumPositionKeys = static_cast<unsigned>(positionKeys);
    channel.mRotationKeys = new aiQuatKey[rotationKeys];
    channel.mNumRotationKeys = static_cast<unsigned>(rotationKeys);
    channel.mScalingKeys = new aiVectorKey[1]{ { 0, aiVector3D(1, 1, 1) } };
    channel.mNumScalingKeys = 1;
    return channel;
}

aiMeshMorphAnim &SceneBuilder::AddMorphChannel(int meshNode, size_t keys, size_t morphs) {
    constexpr uint64_t kBytesAKey = 96, kBytesAMorph = sizeof(unsigned) + sizeof(double);
    Spend(keys, kBytesAKey + kBytesAMorph * morphs, "morph keys");
    aiMeshMorphAnim &channel = *mMorphChannels.emplace_back(std::make_unique<aiMeshMorphAnim>());
    channel.mName = NodeName(meshNode);
    channel.mKeys = new aiMeshMorphKey[keys];
    channel.mNumKeys = static_cast<unsigned>(keys);
    for (aiMeshMorphKey *key = channel.mKeys; key != channel.mKeys + keys; ++key) {
        key->mNumValuesAndWeights = static_cast<unsigned>(morphs);
        key->mValues = new unsigned[morphs];
        key->mWeights = new double[morphs]();
        std::iota(key->mValues, key->mValues + morphs, 0U);
    }
    return channel;
}

void SceneBuilder::FinishClip() {
    std::unique_ptr<aiAnimation> clip = std::move(mOpenClip);
    if (!clip || mNodes.empty()) {
        return;
    }
    // Assimp refuses a clip without channels.
    if (mChannels.empty() && mMorphChannels.empty()) {
        aiNodeAnim &channel = AddChannel(0, 1, 1);
        Local(0).DecomposeNoScaling(channel.mRotationKeys->mValue, channel.mPositionKeys->mValue);
    }
    MoveInto(mChannels, clip->mChannels, clip->mNumChannels);
    MoveInto(mMorphChannels, clip->mMorphMeshChannels, clip->mNumMorphMeshChannels);
    // Now, while its keys are in the cache.
    RequireFinite(*clip, mContext.path);
    mClips.push_back(std::move(clip));
}

void SceneBuilder::RecordBoneOrder() {
    std::vector<std::string> names;
    for (const Node &node : mNodes) {
        if (node.node->mNumMeshes == 0) {
            names.emplace_back(ToView(node.node->mName));
        }
    }
    if (names.size() > 1) {
        mModelMetadata.SetText(AI_METADATA_GAME_BONE_ORDER, Join(names, "\n"));
    }
}

void SceneBuilder::FinishNodes(aiScene &scene) {
    auto modelNode = std::make_unique<aiNode>(mNodeNames.Take(mModelName));
    aiNode &model = *modelNode;
    model.mTransformation = mFamily.ToScene();
    model.mMetaData = mModelMetadata.Make();
    scene.mRootNode = new aiNode(mNodeNames.Take("<root>"));
    scene.mRootNode->mChildren = new aiNode *[1];
    Adopt(*scene.mRootNode, std::move(modelNode));

    // Both lists have the model node first, and node N at N + 1.
    std::vector<aiNode *> nodes{ &model };
    std::vector<unsigned> childCounts(mNodes.size() + 1);
    for (const Node &node : mNodes) {
        nodes.push_back(node.node.get());
        ++childCounts[node.parent + 1];
    }
    for (size_t i = 0; i < nodes.size(); ++i) {
        nodes[i]->mChildren = childCounts[i] == 0 ? nullptr : new aiNode *[childCounts[i]];
    }
    for (Node &node : mNodes) {
        node.node->mMetaData = node.metadata.Make();
        Adopt(*nodes[node.parent + 1], std::move(node.node));
    }
}

void SceneBuilder::Finish(aiScene &scene) {
    FinishClip();
    RecordBoneOrder();
    FinishNodes(scene);
    MoveInto(mClips, scene.mAnimations, scene.mNumAnimations);
    MoveInto(mMeshes, scene.mMeshes, scene.mNumMeshes);
    MoveInto(mMaterials, scene.mMaterials, scene.mNumMaterials);
    MoveInto(mTextures, scene.mTextures, scene.mNumTextures);
    if (scene.mNumMeshes == 0) {
        scene.mFlags |= AI_SCENE_FLAGS_INCOMPLETE;
    }
    Metadata metadata;
    metadata.SetText(AI_METADATA_GAME_FAMILY, mFamily.name);
    metadata.SetReal(AI_METADATA_GAME_METRES_PER_UNIT, mFamily.metresPerUnit);
    scene.mMetaData = metadata.Make();
    RequireFiniteAtRest(scene, mContext.path);
}

} // namespace Assimp::Game
