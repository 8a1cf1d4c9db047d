/** @file The poses of a node tree through the frames of one clip, with the legs following their IK goals. */
#pragma once

#include "AssetLib/Sims/Sims2/Format/Anim.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <map>
#include <unordered_map>

namespace Assimp::Sims2 {

/// The value at a frame, of samples that are one a frame or one for all.
template <class T>
const T &AtFrame(const std::vector<T> &samples, size_t frame) {
    return samples[samples.size() == 1 ? 0 : frame];
}

/// Finds the nodes of a tree by the HashName of their tags.
class NodeIndex {
public:
    explicit NodeIndex(const std::vector<TreeNode> &nodes);

    /// -1 if there is none.
    int Find(uint32_t hash) const;

private:
    std::unordered_map<uint32_t, int> mNodes;
};

struct Motion {
    /// Relative to the parent. See AtFrame.
    struct NodeMotion {
        std::vector<aiVector3D> positions;
        std::vector<aiQuaternion> rotations;
    };

    const std::vector<TreeNode> &nodes;
    const NodeIndex &index;
    size_t frames;
    /// By node. The others stay at rest.
    std::map<int, NodeMotion> tracks;
    /// By the hash of the channel's name.
    std::map<uint32_t, std::vector<float>> ikWeights;

    /// A new one holds the node at rest.
    NodeMotion &TrackOf(int node);
    Game::Pose Local(int node, size_t frame) const;

    /// In the model's space; the identity for -1.
    Game::Pose World(int node, size_t frame) const;
};

/// Bakes a limb of two bones whose goal lies in the model's space. Returns false, and changes nothing, for any other chain.
bool BakeLeg(Motion &motion, const AnimIkChain &chain, Game::Budget &budget, std::string_view file);

} // namespace Assimp::Sims2
