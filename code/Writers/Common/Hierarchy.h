/** @file A scene's nodes as editors want them: one top node, one skeleton below it, and one role for each node. */
#pragma once

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"

namespace Assimp::Interchange {

struct WrittenNode {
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

/// Editors want less than a scene may hold: Blender makes one armature of the joints below one object, and a node is an object,
/// a mesh or a bone but never two of these. So the top node is chosen, its branches are sorted into skeleton and others, and a
/// mesh that sits on a joint or on the top node, or shares its node, gets a child node of its own.
class Hierarchy {
public:
    explicit Hierarchy(Game::ExportContext &context);

    const std::vector<WrittenNode> &Nodes() const { return mNodes; }
    const WrittenNode &operator[](size_t node) const { return mNodes[node]; }

    /// The nodes of the skeleton, parents first. Each one's parent is a joint or the top node.
    const std::vector<int> &Joints() const { return mJoints; }

    /// The node for the scene's first node of that name, or -1.
    int Find(const aiString &name) const;

    /// The nodes for the meshes of the scene's first node of that name.
    std::vector<int> FindMeshes(const aiString &name) const;

    /// Adds a joint that stands still, right below the top node, and returns its node.
    int AddFixedJoint(std::string_view name);

    /// For a node that a writer adds by itself.
    std::string UnusedName(std::string_view wanted) { return mNames.Take(wanted); }

    /// Scales the top node, and so all that is below it.
    void Scale(ai_real factor);

private:
    /// What becomes of one of the scene's nodes.
    struct Role {
        bool isJoint = false;
        /// In mNodes; -1 for a root that is left out.
        int index = -1;
        /// Where the nodes of its meshes start in mNodes. They follow each other.
        int firstMesh = 0;
    };

    size_t ChooseTop() const;
    void MarkSkeleton(size_t top);
    void Place(size_t sceneNode, int parent);
    int Add(std::string_view name, int parent, const aiMatrix4x4 &local, bool isJoint);

    Game::ExportContext &mContext;
    Game::NodeList mSceneNodes;
    std::vector<Role> mRoles;
    Game::UniqueNames mNames;
    std::vector<WrittenNode> mNodes;
    std::vector<int> mJoints;
};

} // namespace Assimp::Interchange
