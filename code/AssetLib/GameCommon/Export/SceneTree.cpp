#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/SceneTree.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Import/SceneBuilder.h"

#include <assimp/commonMetaData.h>

namespace Assimp::Game {

namespace {

Origin OriginOf(const Metadata &metadata) {
    const std::string format = metadata.Text(AI_METADATA_SOURCE_FORMAT).value_or("");
    const bool isOurs = metadata.HasText(AI_METADATA_GAME_FAMILY);
    // From Assimp 6.0.3 a glTF's extras become the scene's metadata, and may name another format. Our importers state no version.
    if (MatchesPattern(format, "*gltf*") || (isOurs && metadata.HasText(AI_METADATA_SOURCE_FORMAT_VERSION))) {
        return Origin::Gltf;
    }
    if (isOurs) {
        return Origin::Game;
    }
    return metadata.Real(kFbxCentimetresPerUnit) ? Origin::Fbx : Origin::Other;
}

/// Turns the axes that an FBX file states into Y up, facing +Z.
aiMatrix4x4 FbxAxes(const Metadata &metadata) {
    aiMatrix4x4 axes;
    unsigned row = 0;
    for (const std::string name : { "CoordAxis", "UpAxis", "FrontAxis" }) {
        const auto axis = static_cast<unsigned>(metadata.Integer(name).value_or(row)) % 3;
        axes[row][row] = 0;
        axes[row++][axis] = ai_real(metadata.Integer(name + "Sign").value_or(1) < 0 ? -1 : 1);
    }
    return axes.Determinant() != 0 ? axes : aiMatrix4x4();
}

} // namespace

std::vector<ListedNode> ListNodes(ExportContext &context, const aiScene &scene) {
    // With what callers keep of each node. The charge also ends a tree that holds itself.
    constexpr uint64_t kBytesANode = 128;
    std::vector<ListedNode> nodes, pending{ { scene.mRootNode, -1 } };
    while (!pending.empty()) {
        const aiNode &node = *nodes.emplace_back(pending.back()).node;
        pending.pop_back();
        context.budget.Spend(context.path, node.mNumChildren, kBytesANode, "nodes");
        for (unsigned i = 0; i < node.mNumMeshes; ++i) {
            if (node.mMeshes[i] >= scene.mNumMeshes) {
                Fail(context.path, "node \"", node.mName, "\" uses mesh ", node.mMeshes[i], ", but the scene has ", scene.mNumMeshes);
            }
        }
        for (unsigned i = node.mNumChildren; i-- > 0;) {
            pending.push_back({ node.mChildren[i], static_cast<int>(nodes.size()) - 1 });
        }
    }
    return nodes;
}

NodeList::NodeList(ExportContext &context, const aiScene &scene) {
    for (const auto [node, parent] : ListNodes(context, scene)) {
        Entry &entry = mEntries.emplace_back(Entry{ node, ToView(node->mName), parent });
        mByName.emplace(entry.name, static_cast<int>(mEntries.size()) - 1);
        // Editors change the type of the value.
        entry.isAttachment = node->mMetaData != nullptr && node->mMetaData->HasKey(AI_METADATA_GAME_ATTACHMENT) &&
                             Metadata(node->mMetaData).IsTrue(AI_METADATA_GAME_ATTACHMENT);
    }
    const auto mark = [&](const aiString &name, bool Entry::*use) {
        if (const int node = Find(ToView(name)); node >= 0) {
            mEntries[node].*use = true;
        }
    };
    for (unsigned m = 0; m < scene.mNumMeshes; ++m) {
        for (unsigned b = 0; b < scene.mMeshes[m]->mNumBones; ++b) {
            mark(scene.mMeshes[m]->mBones[b]->mName, &Entry::isBone);
        }
    }
    for (unsigned a = 0; a < scene.mNumAnimations; ++a) {
        for (unsigned c = 0; c < scene.mAnimations[a]->mNumChannels; ++c) {
            mark(scene.mAnimations[a]->mChannels[c]->mNodeName, &Entry::hasChannel);
        }
    }
}

SceneTree::SceneTree(ExportContext &context, const aiScene &source, const Family &family, ai_real scale) :
        scene(source), mList(context, source) {
    const Metadata metadata(scene.mMetaData);
    origin = OriginOf(metadata);
    TakeNodes();

    // Only FBX and our own metadata state a unit. Any other scene's numbers are taken for the game's.
    double metres = modelMetadata.Real(AI_METADATA_GAME_METRES_PER_UNIT).value_or(family.metresPerUnit);
    metres = origin == Origin::Game && WasScaledToMetres(scene) ? 1 : metres;
    top = family.ToScene().Transpose();
    if (origin == Origin::Fbx) {
        // Newer Assimp puts the file's axes and unit into the root node; 5.2 leaves them to us.
        const bool isApplied = scene.mRootNode->mTransformation != aiMatrix4x4();
        metres = (isApplied ? 1 : *metadata.Real(kFbxCentimetresPerUnit)) / 100;
        top *= isApplied ? aiMatrix4x4() : FbxAxes(metadata);
    }
    const double factor = scale * metres / family.metresPerUnit;
    if (!(factor > 1e-12 && factor < 1e12)) {
        Fail(context.path, "lengths cannot be scaled by ", factor, ": see " AI_CONFIG_EXPORT_GAME_SCALE " and the scene's unit");
    }
    if (aiMatrix4x4 scaling; std::abs(factor - 1) > 1e-6) {
        top *= aiMatrix4x4::Scaling(aiVector3D(static_cast<ai_real>(factor)), scaling);
    }
    Measure(context);
}

void SceneTree::TakeNodes() {
    for (int index = 0; index < static_cast<int>(mList.size()); ++index) {
        const aiNode *node = nodes.emplace_back(Node{ mList[index], {} }).source;
        if (aiString family; modelNode < 0 && node->mMetaData != nullptr && node->mMetaData->Get(AI_METADATA_GAME_FAMILY, family)) {
            modelNode = index;
            modelMetadata = Metadata(node->mMetaData);
        }
    }
}

void SceneTree::Measure(const ExportContext &context) {
    for (Node &node : nodes) {
        node.world = (node.parent < 0 ? top : nodes[node.parent].world) * node.source->mTransformation;
        if (!IsUsable(&node.world, 1)) {
            Fail(context.path, "the transform of node \"", node.name, "\" is not made of finite numbers of a usable size");
        }
        size = std::max(size, Column(node.world, 3).Length());
        for (unsigned i = 0; i < node.source->mNumMeshes; ++i) {
            // A few vertices tell the order of magnitude.
            const aiMesh &mesh = *scene.mMeshes[node.source->mMeshes[i]];
            for (unsigned v = 0; mesh.mVertices != nullptr && v < mesh.mNumVertices; v += 1 + mesh.mNumVertices / 64) {
                size = std::max(size, (node.world * mesh.mVertices[v]).Length());
            }
        }
    }
}

} // namespace Assimp::Game

#endif
