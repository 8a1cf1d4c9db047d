#include "Writers/Common/MorphDeltas.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <cmath>

namespace Assimp::Interchange {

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
