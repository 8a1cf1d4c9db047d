#include "Writers/Common/WrittenMeshes.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Family.h"
#include "Writers/Common/UserData.h"

#include <cmath>

namespace Assimp::Interchange {

Binding BindingOf(Game::ExportContext &context, const Hierarchy &hierarchy, size_t meshNode) {
    constexpr ai_real kRounding = ai_real(1e-4);
    const aiMesh &mesh = *hierarchy[meshNode].mesh;
    Binding binding{ {}, hierarchy[meshNode].world };
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        const int node = hierarchy.Find(bone.mName);
        if (node < 0) {
            Game::Fail(context.path, "bone \"", bone.mName, "\" of mesh \"", mesh.mName, "\" has no node");
        }
        context.budget.Spend(context.path, bone.mNumWeights, sizeof(aiVertexWeight), "weights");
        for (const aiVertexWeight *weight = bone.mWeights; weight != bone.mWeights + bone.mNumWeights; ++weight) {
            if (weight->mVertexId >= mesh.mNumVertices) {
                Game::Fail(context.path, "bone \"", bone.mName, "\" weights vertex ", weight->mVertexId, ", but its mesh has ",
                        mesh.mNumVertices);
            }
        }
        binding.bones.push_back({ node, &bone });
    }
    if (!binding.bones.empty()) {
        // The bones say where a skinned mesh is. Its node nearly always agrees, and has the rounder numbers.
        const aiMatrix4x4 &joint = hierarchy[binding.bones[0].node].world, byBone = joint * binding.bones[0].bone->mOffsetMatrix;
        if (!Game::AreNear(binding.world, byBone, 1 + Game::Column(joint, 3).Length(), kRounding)) {
            binding.world = byBone;
        }
    }
    return binding;
}

bool NeedsWhiteColorSet(const aiScene &scene, const aiMesh &mesh) {
    return mesh.HasVertexColors(0) && IsOfFamily(scene, Sims3::kFamily);
}

aiMatrix4x4 InverseOrIdentity(const aiMatrix4x4 &matrix) {
    const aiMatrix4x4 inverse = Game::Inverted(matrix);
    return Game::IsUsable(&inverse, 1) ? inverse : aiMatrix4x4();
}

MorphDeltas DeltasOf(Game::ExportContext &context, const aiMesh &mesh, unsigned morph) {
    const aiAnimMesh &target = *mesh.mAnimMeshes[morph];
    context.budget.Spend(context.path, mesh.mNumVertices, sizeof(aiVector3D), "morphs");
    MorphDeltas deltas;
    deltas.name = target.mName.length != 0 ? Game::ToUtf8(Game::ToView(target.mName)) : Game::Concat("morph", morph);
    deltas.weight = std::isfinite(target.mWeight) ? target.mWeight : 0;
    const bool fits = target.mNumVertices == mesh.mNumVertices;
    if (!fits) {
        context.Warn(Game::kMorphDropped, deltas.name, "morph \"", deltas.name, "\" has ", target.mNumVertices,
                " vertices, but its mesh has ", mesh.mNumVertices, "; it will move nothing");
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
