#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/SceneTreeNodeList.h"

#include "AssetLib/GameCommon/Core/Messages.h"

namespace Assimp::Game {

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

} // namespace Assimp::Game

#endif
