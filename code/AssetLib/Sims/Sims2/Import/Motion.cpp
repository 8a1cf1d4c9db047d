#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Motion.h"

#include "AssetLib/Sims/Sims2/Format/RcolNameHash.h"

namespace Assimp::Sims2 {

NodeIndex::NodeIndex(const std::vector<TreeNode> &nodes) {
    for (size_t i = 0; i < nodes.size(); ++i) {
        if (!nodes[i].tag.empty()) {
            mNodes.emplace(HashName(nodes[i].tag), static_cast<int>(i));
        }
    }
}

int NodeIndex::Find(uint32_t hash) const {
    const auto found = mNodes.find(hash);
    return found == mNodes.end() ? -1 : found->second;
}

Motion::Track &Motion::TrackOf(int node) {
    const Game::Pose rest = LocalPose(nodes[node]);
    return tracks.try_emplace(node, Track{ { rest.position }, { rest.rotation } }).first->second;
}

Game::Pose Motion::Local(int node, size_t frame) const {
    const auto found = tracks.find(node);
    if (found == tracks.end()) {
        return LocalPose(nodes[node]);
    }
    return { AtFrame(found->second.rotations, frame), AtFrame(found->second.positions, frame) };
}

Game::Pose Motion::World(int node, size_t frame) const {
    Game::Pose world;
    for (; node >= 0; node = nodes[node].parent) {
        world = Local(node, frame) * world;
    }
    return world;
}

} // namespace Assimp::Sims2

#endif
