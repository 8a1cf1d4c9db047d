#include "Writers/Common/HierarchyBinding.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"
#include "AssetLib/GameCommon/Core/Messages.h"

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

aiMatrix4x4 InverseOrIdentity(const aiMatrix4x4 &matrix) {
    const aiMatrix4x4 inverse = Game::Inverted(matrix);
    return Game::IsUsable(&inverse, 1) ? inverse : aiMatrix4x4();
}

} // namespace Assimp::Interchange
