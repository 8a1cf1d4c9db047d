/** @file The triangles and morphs of a mesh, checked. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"

namespace Assimp::Interchange {

/// Three indices a triangle. Polygons are cut up; points and lines are left out, with a warning.
/// Charges the budget for the whole mesh, which several nodes may show.
std::vector<uint32_t> TrianglesOf(Game::ExportContext &context, const aiMesh &mesh);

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
