/** @file What a scene is made from: a node tree, and the GMDCs that its nodes place. */
#pragma once

#include "AssetLib/GameCommon/Core/FilesInputFile.h"
#include "AssetLib/GameCommon/Core/MessagesLimits.h"
#include "AssetLib/GameCommon/Core/MathsPose.h"
#include "AssetLib/Sims/Dbpf/PackageIndexResourceKey.h"
#include "AssetLib/Sims/Sims2/Format/GmdcGeometry.h"
#include "AssetLib/Sims/Sims2/Format/CresNodeTree.h"

namespace Assimp::Sims2 {

/// A GMDC with the bytes that it views.
struct LoadedGeometry {
    LoadedGeometry(Game::File read, Game::Budget &budget, const Sims::ResourceKey &foundAt = {});
    LoadedGeometry(const LoadedGeometry &) = delete;
    LoadedGeometry &operator=(const LoadedGeometry &) = delete;

    const Game::File file;
    const Geometry geometry;
    /// Where a package has it.
    const Sims::ResourceKey key;
};

struct DrawnGroup {
    size_t index;
    /// Empty if nothing names one.
    std::string material;
};

struct Placement {
    std::shared_ptr<const LoadedGeometry> source;
    /// The tree's node in whose space the vertices are, or -1.
    int node = -1;
    /// Each has triangles.
    std::vector<DrawnGroup> groups;
};

struct Assembly {
    /// That of the CRES or of the GMDC.
    std::string name;
    /// Empty without a CRES.
    std::vector<TreeNode> nodes;
    std::vector<Placement> placements;
};

/// All groups with triangles, untransformed and without materials.
Placement PlaceWhole(std::shared_ptr<const LoadedGeometry> source);

/// Nothing unless the numbers are a rotation and a translation.
std::optional<Game::Pose> ToUsablePose(const Game::Float4 &rotation, const Game::Float3 &translation);
constexpr const char *kIsNoPose = " is not a rotation and a translation of finite numbers";

/// Reads a CRES and checks its transforms.
NodeTree LoadNodeTree(const Game::File &file, Game::Budget &budget);

/// From each node's space to the model's.
std::vector<Game::Pose> WorldPoses(const std::vector<TreeNode> &nodes);

inline Game::Pose LocalPose(const TreeNode &node) {
    return { Game::ToRotation(node.rotation), Game::ToVector(node.translation) };
}

} // namespace Assimp::Sims2
