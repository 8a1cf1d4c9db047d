/** @file The triangles of one material, and renumbering, moving, welding, joining and splitting them. */
#pragma once

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/Metadata.h"

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace Assimp::Game {

constexpr size_t kMostWeights = 4;

/// Largest first, summing to 1. Unused slots have weight 0 and joint 0.
struct Weights {
    std::array<uint16_t, kMostWeights> joints{};
    std::array<float, kMostWeights> weights{};

    size_t Count() const { return size_t(weights[0] != 0) + size_t(weights[1] != 0) + size_t(weights[2] != 0) + size_t(weights[3] != 0); }
    bool operator==(const Weights &other) const { return joints == other.joints && weights == other.weights; }
};

/// Those of a mesh for which its vertices had no slot.
struct SurplusWeights {
    size_t count = 0;
    float largest = 0;
};

/// One delta a vertex. `normals` may be empty.
struct Morph {
    std::string name;
    std::vector<aiVector3D> positions, normals;

    bool Changes(size_t vertex) const {
        return positions[vertex] != aiVector3D() || (!normals.empty() && normals[vertex] != aiVector3D());
    }
};

/// Triangles of one material, in the game's axes and units and in the bind pose. Every vertex is used.
struct Part {
    /// That of the mesh's node, less the suffix of a name made unique. It may repeat.
    std::string name;
    /// The same with its suffix.
    std::string nodeName;
    /// Into aiScene::mMaterials, which it may exceed in a scene without materials.
    unsigned material = 0;
    std::string materialName;
    /// That of the mesh's node and of the nodes above it, up to the model node.
    Metadata metadata;

    /// Three a triangle, in the game's winding.
    std::vector<uint32_t> indices;
    std::vector<aiVector3D> positions;
    /// Of unit length.
    std::vector<aiVector3D> normals;
    /// x, y, z and a sign w: w * cross(normal, tangent) follows +v as the game stores it. Empty unless the rules ask.
    std::vector<Float4> tangents;
    /// With the game's origin, top left. There is at least one set.
    std::vector<std::vector<Float2>> uvSets;
    std::vector<std::vector<aiColor4D>> colorSets;
    /// Empty for a rigid part.
    std::vector<Weights> weights;
    std::vector<Morph> morphs;
    /// Its counterpart among the template's parts, or -1.
    int original = -1;
    /// Whether it has the counterpart's `indices`, and so its vertices in number and order. Each value that nobody edited
    /// is then the counterpart's, bit for bit; weights name joints of the own model, whose Joint::original tells which they were.
    bool keepsTopology = false;
    /// The joint that the mesh's node is or hangs below, or -1.
    int parentJoint = -1;
    /// For each vertex, the counterpart's, or kNoVertex for a new one. Empty without a counterpart. A mirror image has the
    /// counterpart's vertices in number and order, but does not keep the topology: its triangles run the other way round.
    std::vector<uint32_t> originalVertices{};
    SurplusWeights surplusWeights{};

    size_t TriangleCount() const { return indices.size() / 3; }
};

constexpr uint32_t kNoVertex = 0xFFFFFFFF;

/// A part with the names and metadata of `part`, its vertices `kept` in that order, and no triangles.
Part WithVertices(const Part &part, const std::vector<uint32_t> &kept);

/// Vertex v becomes `numbers[v]`, or goes if that is kNoVertex. Of several with one number, the first stays.
void RenumberVertices(Part &part, const std::vector<uint32_t> &numbers);

void DropUnusedVertices(Part &part);
void ReverseWinding(Part &part);

/// Applies the rotation `turn(vector)` to all vertex data, and then adds `shift` to the positions.
template <class Turn>
void MovePart(Part &part, Turn turn, const aiVector3D &shift = {}) {
    const auto turnAll = [&](std::vector<aiVector3D> &vectors) { std::transform(vectors.begin(), vectors.end(), vectors.begin(), turn); };
    for (aiVector3D &position : part.positions) {
        position = turn(position) + shift;
    }
    turnAll(part.normals);
    for (Morph &morph : part.morphs) {
        turnAll(morph.positions);
        turnAll(morph.normals);
    }
    for (Float4 &tangent : part.tangents) {
        const auto [x, y, z] = ToFloat3(turn(aiVector3D(tangent[0], tangent[1], tangent[2])));
        tangent = { x, y, z, tangent[3] };
    }
}

/// Calls `visit(vertices)` for each ascending list of vertices that have one position.
void ForEachPlace(const Part &part, const std::function<void(const std::vector<uint32_t> &)> &visit);

/// Joins the vertices that are the same in all but rounding.
void WeldVertices(Part &part);

/// Adds the triangles of `other`, whose vertices count as new. Morphs of one name become one;
/// vertex data that only one has is filled with zeros.
void AppendPart(Part &part, const Part &other);

struct PartLimits {
    size_t vertices = std::numeric_limits<size_t>::max();
    size_t triangles = std::numeric_limits<size_t>::max();
    size_t joints = std::numeric_limits<size_t>::max();
};

/// The joints that a part's weights name, ascending.
std::vector<uint16_t> UsedJoints(const Part &part);

/// Sorts triangles, by their numbers, into few groups that each keep the limits. One group keeps them in order.
std::vector<std::vector<uint32_t>> GroupTriangles(const Part &part, const PartLimits &limits);

/// Some triangles of a part, with the vertices that they use, in the part's order.
Part ExtractTriangles(const Part &part, const std::vector<uint32_t> &triangles);

/// The part itself if it keeps the limits, else pieces with its name and metadata.
std::vector<Part> SplitPart(Part part, const PartLimits &limits);

} // namespace Assimp::Game
