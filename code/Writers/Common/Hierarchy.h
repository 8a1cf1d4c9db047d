/** @file A scene's nodes as editors want them: one top node, one skeleton below it, and one role for each node. */
#pragma once

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/ExportContext.h"

#include <unordered_map>

namespace Assimp::Interchange {

struct Node {
    std::string name;
    /// Smaller than the node's own index; -1 for the top node, which is the first.
    int parent = -1;
    Game::Pose pose;
    aiVector3D scale{ 1, 1, 1 };
    /// To the scene's space, at rest.
    aiMatrix4x4 world;
    const aiMetadata *metadata = nullptr;
    /// Its place in Hierarchy::Joints, or -1.
    int joint = -1;
    /// It has a triangle. Null for a joint and for the top node.
    const aiMesh *mesh = nullptr;
};

class Hierarchy {
public:
    explicit Hierarchy(Game::ExportContext &context);

    const std::vector<Node> &Nodes() const { return mNodes; }
    const Node &operator[](size_t node) const { return mNodes[node]; }

    /// The nodes of the skeleton, parents first. Each one's parent is a joint or the top node.
    const std::vector<int> &Joints() const { return mJoints; }

    /// The node for the scene's first node of that name, or -1.
    int Find(const aiString &name) const;

    /// The nodes for the meshes of the scene's first node of that name.
    std::vector<int> FindMeshes(const aiString &name) const;

    /// Adds a joint that stands still, right below the top node, and returns its node.
    int AddFixedJoint(std::string_view name);

private:
    struct SceneNode {
        const aiNode *node;
        int parent;
        bool isJoint = false;
        /// In mNodes; -1 for a root that is left out.
        int index = -1;
        /// Where the nodes of its meshes start in mNodes. They follow each other.
        int firstMesh = 0;
    };

    void ListSceneNodes();
    void MarkDrivenNodes();
    size_t ChooseTop() const;
    void MarkSkeleton(size_t top);
    void Place(SceneNode &source, int parent);
    int Add(std::string_view name, int parent, const aiMatrix4x4 &local, bool isJoint);

    Game::ExportContext &mContext;
    std::vector<SceneNode> mSceneNodes;
    std::unordered_map<std::string_view, int> mSceneNodesByName;
    Game::UniqueNames mNames;
    std::vector<Node> mNodes;
    std::vector<int> mJoints;
};

struct Binding {
    struct Bone {
        int node;
        const aiBone *bone;
    };

    /// One for each of the mesh's bones. Their vertex numbers are checked. Empty for a rigid mesh.
    std::vector<Bone> bones;
    /// From the mesh's space to the scene's, in the bind pose.
    aiMatrix4x4 world;
};

Binding BindingOf(Game::ExportContext &context, const Hierarchy &hierarchy, size_t meshNode);

/// Whether a weight does anything. Others are left out.
inline bool Counts(const aiVertexWeight &weight) {
    return weight.mWeight > 0 && weight.mWeight < ai_real(1e15);
}

/// The inverse, or the identity for a matrix that flattens space.
aiMatrix4x4 InverseOrIdentity(const aiMatrix4x4 &matrix);

} // namespace Assimp::Interchange
