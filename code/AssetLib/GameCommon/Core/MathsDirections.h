/** @file Normals and tangents of unit length. */
#pragma once

#include <assimp/mesh.h>

#include <cmath>

namespace Assimp::Game {

/// `v` at unit length, or `fallback` if it has no direction or is not finite.
inline aiVector3D UnitOr(const aiVector3D &v, const aiVector3D &fallback) {
    const ai_real square = v.SquareLength();
    if (std::abs(square - 1) < ai_real(1e-5)) {
        return v;
    }
    return square > ai_real(1e-30) && square < ai_real(1e30) ? v * (1 / std::sqrt(square)) : fallback;
}

/// Stands in for a tangent that has no direction.
aiVector3D AnyPerpendicular(const aiVector3D &normal);

/// Gives each of the mesh's `normals` unit length. One without a direction gets that of its faces, else `fallback`.
void MendNormals(const aiMesh &mesh, aiVector3D *normals, const aiVector3D &fallback);

} // namespace Assimp::Game
