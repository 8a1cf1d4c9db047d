#include "Plugin/Interchange/Surface.h"

#include "AssetLib/GameCommon/Encoding.h"
#include "AssetLib/GameCommon/Export/Triangulate.h"
#include "AssetLib/GameCommon/Messages.h"

#include <cmath>

namespace Assimp::Interchange {

std::vector<uint32_t> TrianglesOf(Game::ExportContext &context, const aiMesh &mesh) {
    constexpr uint64_t kUsualVertexSize = 64;
    context.budget.Spend(context.path, mesh.mNumVertices, kUsualVertexSize, "vertices");
    context.budget.Spend(context.path, mesh.mNumFaces, 3 * sizeof(uint32_t), "triangles");
    const unsigned vertexCount = mesh.mVertices != nullptr ? mesh.mNumVertices : 0;
    std::vector<uint32_t> indices;
    indices.reserve(size_t(3) * mesh.mNumFaces);
    size_t leftOut = 0;
    for (const aiFace *face = mesh.mFaces; face != mesh.mFaces + mesh.mNumFaces; ++face) {
        for (unsigned i = 0; i < face->mNumIndices; ++i) {
            if (face->mIndices[i] >= vertexCount) {
                Game::Fail(context.path, "mesh \"", mesh.mName, "\" uses vertex ", face->mIndices[i], ", but has ", vertexCount);
            }
        }
        if (face->mNumIndices == 3) {
            for (unsigned i = 0; i < 3; ++i) {
                indices.push_back(face->mIndices[i]);
            }
        } else if (face->mNumIndices > 3) {
            Game::Triangulate(*face, mesh.mVertices, indices);
        } else {
            ++leftOut;
        }
    }
    if (leftOut != 0) {
        Game::Warn(context.path, leftOut, " points and lines of mesh \"", mesh.mName, "\" are left out");
    }
    return indices;
}

MorphDeltas DeltasOf(Game::ExportContext &context, const aiMesh &mesh, unsigned morph) {
    const aiAnimMesh &target = *mesh.mAnimMeshes[morph];
    context.budget.Spend(context.path, mesh.mNumVertices, sizeof(aiVector3D), "morphs");
    MorphDeltas deltas;
    deltas.name = target.mName.length != 0 ? Game::ToUtf8(Game::ToView(target.mName)) : Game::Concat("morph", morph);
    deltas.weight = std::isfinite(target.mWeight) ? target.mWeight : 0;
    const bool fits = target.mNumVertices == mesh.mNumVertices;
    if (!fits) {
        Game::Warn(context.path, "morph \"", deltas.name, "\" has ", target.mNumVertices, " vertices, but its mesh has ", mesh.mNumVertices,
                "; it will move nothing");
    }
    deltas.hasNormals = fits && target.mNormals != nullptr && mesh.mNormals != nullptr;
    const aiVector3D *const positions = fits && target.mVertices != nullptr ? target.mVertices : mesh.mVertices;
    for (uint32_t v = 0; v < mesh.mNumVertices; ++v) {
        const bool changes = positions[v] != mesh.mVertices[v] || (deltas.hasNormals && target.mNormals[v] != mesh.mNormals[v]);
        if (changes || (v + 1 == mesh.mNumVertices && deltas.vertices.empty())) {
            deltas.vertices.push_back(v);
        }
    }
    deltas.positions.reserve(deltas.vertices.size());
    deltas.normals.reserve(deltas.vertices.size());
    for (const uint32_t v : deltas.vertices) {
        deltas.positions.push_back(positions[v] - mesh.mVertices[v]);
        deltas.normals.push_back(deltas.hasNormals ? target.mNormals[v] - mesh.mNormals[v] : aiVector3D());
    }
    return deltas;
}

} // namespace Assimp::Interchange
