/** @file The poses of a node tree through the frames of one clip, with the limbs following their IK goals. */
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
    std::map<int, NodeMotion> tracks{};
    /// By the hash of the channel's name.
    std::map<uint32_t, std::vector<float>> ikWeights{}, ikContacts{};
    /// The channels that have no node, such as the goals of hands, by the same hash. They are in the model's space.
    std::map<uint32_t, NodeMotion> controls{};

    /// A new one holds the node at rest.
    NodeMotion &TrackOf(int node);
    /// That of the node with this hash, or else of a control.
    NodeMotion &TrackOfName(uint32_t hash);
    Game::Pose Local(int node, size_t frame) const;

    /// In the model's space; the identity for -1.
    Game::Pose World(int node, size_t frame) const;
};

enum class LimbOutcome {
    /// It follows its goals, or the channels that the clip has for its bones.
    Posed,
    /// An arm that hangs for as long as its goal lies on an object.
    Hanging,
    /// Any other limb that lacks a goal.
    Stiff
};

/// Turns the bones of a leg or an arm towards those of the chain's goals that lie in the model's space.
LimbOutcome BakeLimb(Motion &motion, const AnimIkChain &chain, Game::Budget &budget, std::string_view file);

} // namespace Assimp::Sims2
