#include "AssetLib/GameCommon/Core/MathsDirections.h"

#include <vector>

namespace Assimp::Game {

aiVector3D AnyPerpendicular(const aiVector3D &normal) {
    return UnitOr(normal ^ (std::abs(normal.x) < ai_real(0.9) ? aiVector3D(1, 0, 0) : aiVector3D(0, 1, 0)), { 1, 0, 0 });
}

void MendNormals(const aiMesh &mesh, aiVector3D *normals, const aiVector3D &fallback) {
    bool lacksSome = false;
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
        normals[v] = UnitOr(normals[v], {});
        lacksSome |= normals[v] == aiVector3D();
    }
    if (!lacksSome) {
        return;
    }
    std::vector<aiVector3D> sums(mesh.mNumVertices);
    for (const aiFace *face = mesh.mFaces; face != mesh.mFaces + mesh.mNumFaces; ++face) {
        for (unsigned i = 2; i < face->mNumIndices; ++i) {
            const unsigned a = face->mIndices[0], b = face->mIndices[i - 1], c = face->mIndices[i];
            const aiVector3D area = (mesh.mVertices[b] - mesh.mVertices[a]) ^ (mesh.mVertices[c] - mesh.mVertices[a]);
            for (const unsigned corner : { a, b, c }) {
                sums[corner] += area;
            }
        }
    }
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
        normals[v] = UnitOr(normals[v], UnitOr(sums[v], fallback));
    }
}

} // namespace Assimp::Game
