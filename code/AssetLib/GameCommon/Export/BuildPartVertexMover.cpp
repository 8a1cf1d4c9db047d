#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BuildPartVertexMover.h"

#include "AssetLib/GameCommon/Core/MathsMatrices.h"

namespace Assimp::Game {

VertexMover::VertexMover(const BindPose &bind, const Placement &placement) :
        mMatrices{ placement.matrix }, mIsIdentity(!placement.needsSkinning && placement.matrix == aiMatrix4x4()) {
    if (placement.needsSkinning) {
        BlendMatrices(bind, placement);
    }
    for (const aiMatrix4x4 &matrix : mMatrices) {
        aiMatrix3x3 linear(matrix);
        // Without its scale, the inverse stays within a float's range.
        const ai_real scale = std::max({ Column(matrix, 0).Length(), Column(matrix, 1).Length(), Column(matrix, 2).Length() });
        linear *= aiMatrix3x3(1 / scale, 0, 0, 0, 1 / scale, 0, 0, 0, 1 / scale);
        mNormalMatrices.push_back(linear.Inverse().Transpose());
    }
}

void VertexMover::BlendMatrices(const BindPose &bind, const Placement &placement) {
    const aiMesh &mesh = *placement.mesh;
    mMatrices.assign(mesh.mNumVertices, placement.matrix);
    std::vector<ai_real> totals(mesh.mNumVertices);
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        for (unsigned w = 0; placement.boneNodes[b] >= 0 && w < bone.mNumWeights; ++w) {
            const auto [vertex, weight] = bone.mWeights[w];
            if (weight > 0 && vertex < mesh.mNumVertices) {
                const ai_real share = weight / (totals[vertex] += weight);
                mMatrices[vertex] = mMatrices[vertex] * (1 - share) + bind.worlds[placement.boneNodes[b]] * bone.mOffsetMatrix * share;
            }
        }
    }
}

} // namespace Assimp::Game

#endif
