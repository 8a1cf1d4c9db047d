/** @file CRES, the tree of a model's nodes and joints. */
#pragma once

#include "AssetLib/Sims/Sims2/Format/Rcol.h"

#include <optional>

namespace Assimp::Sims2 {

constexpr uint32_t kNoJoint = 0x7FFFFFFF;
inline constexpr Head kTransformNodeHead{ "cTransformNode", 0x65246462, 7 };

struct TreeNode {
    std::string tag;
    /// Smaller than the node's own index, or -1.
    int parent = -1;
    Game::Float3 translation{};
    Game::Float4 rotation{ 0, 0, 0, 1 };
    uint32_t jointId = kNoJoint;
    /// What an animation's angles start from.
    Game::Float4 orientation{ 0, 0, 0, 1 };
    /// The SHPE that the node draws.
    std::optional<Link> shape;
};

struct NodeTree {
    std::string name;
    /// Those that the root leads to, in the order of the tree.
    std::vector<TreeNode> nodes;
};

NodeTree ReadNodeTree(Game::ByteReader reader);

/// Writes transform nodes only: neither orientations nor shapes.
Game::Bytes WriteNodeTree(const NodeTree &tree);

} // namespace Assimp::Sims2
