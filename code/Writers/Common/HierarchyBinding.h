/** @file How a skinned mesh is tied to the skeleton. */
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

/// The inverse, or the identity for a matrix that flattens space.
aiMatrix4x4 InverseOrIdentity(const aiMatrix4x4 &matrix);

} // namespace Assimp::Interchange
