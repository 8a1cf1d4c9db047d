/** @file Adds the nodes of a model to a scene, with its joints in the bind pose. */
#pragma once

#include "AssetLib/GameCommon/Import/MeshArrays.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <array>

namespace Assimp::Sims2 {

class Sims2Skeleton {
public:
    /// Takes the CRES if there is one, else the joints of a Sim, and numbers the joints that are left.
    Sims2Skeleton(Game::SceneBuilder &builder, const Assembly &assembly);

    /// The assembly's nodes, and then the joints that its CRES lacks.
    size_t NodeCount() const { return mNodes.size(); }

    /// The scene's node for one of the assembly's, or for -1.
    int SceneNode(int node) const { return node < 0 ? Game::SceneBuilder::kModelNode : mFirstNode + node; }

    /// The scene's node for a joint id that a placed GMDC has a bind transform for.
    int JointNode(size_t id) const { return SceneNode(mNodeOfJoint[id]); }

    /// The bones of a placed GMDC, by joint id.
    std::vector<Game::SkinBuilder::Bone> BonesOf(const PlacedGeometry &placement) const;

    /// The assembly's nodes whose place in the scene, the bind pose, is not where the CRES has them.
    const std::vector<int> &Displaced() const { return mDisplaced; }

private:
    struct SkeletonNode {
        std::string name;
        int parent;
        uint32_t jointId;
        Game::Pose local, world;
        /// Whether `world` is final, whatever the parent's is.
        bool isFixed = false;
        bool isFromBind = false;
    };

    Game::Pose WorldOf(int node) const { return node < 0 ? Game::Pose() : mNodes[node].world; }
    void TakeTree(const Assembly &assembly);
    void Bind(const PlacedGeometry &placement, bool hasTree);
    void AddToScene(Game::SceneBuilder &builder, size_t treeSize);

    int mFirstNode;
    std::vector<SkeletonNode> mNodes;
    std::vector<int> mNodeOfJoint, mDisplaced;
};

struct SimJoint {
    const char *name;
    /// Smaller than the joint's own id, or -1.
    int parent;
};

/// By joint id.
inline constexpr std::array<SimJoint, 65> kSimJoints{ {
        { "auskel", -1 }, { "root_trans", 0 }, { "root_rot", 1 }, { "spine0", 2 }, { "spine1", 3 }, { "spine2", 4 }, { "neck", 5 },
        { "head", 6 }, { "joint8", -1 }, // 0
        { "r_clavicle", 5 }, { "r_upperarm", 9 }, { "r_bicep", 10 }, { "r_forearm", 11 }, { "r_wrist", 12 }, { "r_hand", 13 }, // 9
        { "r_thumb0", 14 }, { "r_thumb1", 15 }, { "r_thumb2", 16 }, { "r_index0", 14 }, { "r_index1", 18 }, // 15
        { "r_mid0", 14 }, { "r_mid1", 20 }, { "r_pinky0", 14 }, { "r_pinky1", 22 }, // 20
        { "l_clavicle", 5 }, { "l_upperarm", 24 }, { "l_bicep", 25 }, { "l_forearm", 26 }, { "l_wrist", 27 }, { "l_hand", 28 }, // 24
        { "l_thumb0", 29 }, { "l_thumb1", 30 }, { "l_thumb2", 31 }, { "l_index0", 29 }, { "l_index1", 33 }, // 30
        { "l_mid0", 29 }, { "l_mid1", 35 }, { "l_pinky0", 29 }, { "l_pinky1", 37 }, // 35
        { "breathe_trans", 3 }, { "pelvis", 2 }, { "r_thigh", 40 }, { "r_calf", 41 }, { "r_foot", 42 }, { "r_toe", 43 }, // 39
        { "l_thigh", 40 }, { "l_calf", 45 }, { "l_foot", 46 }, { "l_toe", 47 }, { "dress", 40 }, // 45
        { "r_longsleeve", 12 }, { "r_shortsleeve", 10 }, { "l_longsleeve", 27 }, { "l_shortsleeve", 25 }, // 50
        { "r_pantsleg", 42 }, { "r_shorts", 41 }, { "l_pantsleg", 46 }, { "l_shorts", 45 }, { "joint58", -1 }, // 54
        { "backtarget_surface", 4 }, { "c_hair", 7 }, { "f_hair", 7 }, { "r_hair", 7 }, { "l_hair", 7 }, { "b_hair", 7 }, // 59
} };

} // namespace Assimp::Sims2
