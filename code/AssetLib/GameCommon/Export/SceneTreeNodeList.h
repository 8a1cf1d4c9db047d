/** @file A scene's tree of nodes as a list. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"

namespace Assimp::Game {

struct ListedNode {
    const aiNode *node;
    /// Smaller than the node's own index, or -1.
    int parent;
};

/// In the order of the tree, without recursion. The numbers of their meshes are checked.
std::vector<ListedNode> ListNodes(ExportContext &context, const aiScene &scene);

} // namespace Assimp::Game
