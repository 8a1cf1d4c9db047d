/** @file The morphs of a mesh as deltas. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"

namespace Assimp::Interchange {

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
