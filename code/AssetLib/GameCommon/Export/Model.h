/** @file A scene of any origin in the shape that game formats need, and what each format can hold. */
#pragma once

#include "AssetLib/GameCommon/Core/Family.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/Metadata.h"

#include <string>

namespace Assimp::Game {

struct Joint {
    /// Unique, whatever the letter case.
    std::string name;
    /// Smaller than the joint's own index, or -1.
    int parent = -1;
    /// The bind pose, relative to the parent and to the model.
    Pose local, world;
    /// A leaf without weights or motion that was an attachment, not a bone, in its game file.
    bool isAttachment = false;
    Metadata metadata;
};

constexpr size_t kMostWeights = 4;

/// Largest first, summing to 1. Unused slots have weight 0 and joint 0.
struct Weights {
    std::array<uint16_t, kMostWeights> joints{};
    std::array<float, kMostWeights> weights{};

    size_t Count() const { return kMostWeights - static_cast<size_t>(std::count(weights.begin(), weights.end(), 0.F)); }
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

    size_t TriangleCount() const { return indices.size() / 3; }
};

struct Clip {
    /// Unique.
    std::string name;
    double rate = 0;
    size_t frames = 0;
    /// For each joint, its pose relative to its parent: one for every frame, or only one if it stands still.
    std::vector<std::vector<Pose>> tracks;
    /// From AI_METADATA_GAME_CLIP_FLAGS.
    std::optional<int32_t> flags;

    const Pose &At(size_t joint, size_t frame) const { return tracks[joint][tracks[joint].size() == 1 ? 0 : frame]; }
};

struct Model {
    /// That of the model node, where the metadata of the same family survived or a template gave it.
    Metadata metadata;
    /// In the order of the template or of the game file that the scene came from, else in the order of the tree.
    std::vector<Joint> joints;
    std::vector<Part> parts;
    std::vector<Clip> clips;
};

/// What it cannot hold gets a warning.
struct FormatRules {
    /// For messages, such as "SKM".
    const char *name;
    const Family &family;
    size_t weightsPerVertex = kMostWeights;
    size_t uvSets = 1;
    size_t colorSets = 0;
    bool hasTangents = false;
    bool hasMorphs = false;
    bool hasClips = false;
    /// Whether every vertex needs a joint. A rigid part then follows its node if that moves, else a root that does not.
    bool needsWeights = false;
    /// The name of that root, if one has to be made.
    const char *rootName = "root";
    /// Whether rates must be whole and at least 10 frames a second.
    bool needsWholeRates = false;
    /// A metadata key that only the joints of this format have.
    const char *jointKey = nullptr;
};

} // namespace Assimp::Game
