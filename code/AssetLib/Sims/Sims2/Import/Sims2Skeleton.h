/** @file Adds the nodes of a model to a scene, with its joints in the bind pose. */
#pragma once

#include "AssetLib/GameCommon/Import/MeshArraysSkinBuilder.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

namespace Assimp::Sims2 {

class Skeleton {
public:
    /// Takes the CRES if there is one, else the joints of a Sim, and numbers the joints that are left.
    Skeleton(Game::SceneBuilder &builder, const Assembly &assembly);

    /// The scene's node for one of the assembly's, or for -1.
    int SceneNode(int node) const { return node < 0 ? Game::SceneBuilder::kModelNode : mFirstNode + node; }

    /// The scene's node for a joint id that a placed GMDC has a bind transform for.
    int JointNode(size_t id) const { return SceneNode(mNodeOfJoint[id]); }

    /// The bones of a placed GMDC, by joint id.
    std::vector<Game::SkinBuilder::Bone> BonesOf(const Placement &placement) const;

    /// The assembly's nodes whose place in the scene, the bind pose, is not where the CRES has them.
    const std::vector<int> &Displaced() const { return mDisplaced; }

private:
    struct Node {
        std::string name;
        int parent;
        uint32_t jointId;
        Game::Pose local, world;
        /// Whether `world` is final, whatever the parent's is.
        bool isFixed;
        bool isFromBind;
    };

    Game::Pose WorldOf(int node) const { return node < 0 ? Game::Pose() : mNodes[node].world; }
    void TakeTree(const Assembly &assembly);
    void Bind(const Placement &placement, bool hasTree);
    void AddToScene(Game::SceneBuilder &builder, size_t treeSize);

    int mFirstNode;
    std::vector<Node> mNodes;
    std::vector<int> mNodeOfJoint, mDisplaced;
};

} // namespace Assimp::Sims2
