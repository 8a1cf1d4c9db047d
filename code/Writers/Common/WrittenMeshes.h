/** @file What FBX and glTF take from an aiMesh besides its vertices: its bones as nodes, and its morphs as deltas. */
#pragma once

#include "Writers/Common/Hierarchy.h"

namespace Assimp::Interchange {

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

/// Viewers tint a material with a mesh's first colour set. The colours of The Sims 3 and 4 are control data, so a white set goes first.
bool NeedsWhiteColorSet(const aiScene &scene, const aiMesh &mesh);

/// The inverse, or the identity for a matrix that flattens space.
aiMatrix4x4 InverseOrIdentity(const aiMatrix4x4 &matrix);

/// What a morph changes.
struct MorphDeltas {
    std::string name;
    double weight = 0;
    /// Rising, and never empty: neither format takes an empty list.
    std::vector<uint32_t> vertices;
    /// One for each of `vertices`.
    std::vector<aiVector3D> positions, normals;
    bool hasNormals = false;
};

MorphDeltas DeltasOf(Game::ExportContext &context, const aiMesh &mesh, unsigned morph);

} // namespace Assimp::Interchange
