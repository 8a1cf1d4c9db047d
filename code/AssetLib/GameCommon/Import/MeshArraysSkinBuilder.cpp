#include "AssetLib/GameCommon/Import/MeshArraysSkinBuilder.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"
#include "AssetLib/GameCommon/Import/SceneBuilderOwnedArrays.h"

namespace Assimp::Game {

SkinBuilder::SkinBuilder(SceneBuilder &builder, std::vector<Bone> bones) :
        mBuilder(builder), mBones(std::move(bones)), mLists(mBones.size()) {}

std::vector<SkinBuilder::Bone> SkinBuilder::BonesAtRest(const SceneBuilder &builder, size_t count) {
    std::vector<Bone> bones;
    bones.reserve(count);
    for (int node = 0; node < static_cast<int>(count); ++node) {
        bones.push_back({ node, Inverted(builder.World(node)) });
    }
    return bones;
}

void SkinBuilder::Grow(List &list) {
    const size_t room = std::max<size_t>(4 * list.Size(), 256);
    std::unique_ptr<aiVertexWeight[]> larger(NewUnsetArray<aiVertexWeight>(room));
    list.next = std::copy(list.weights.get(), list.next, larger.get());
    list.end = larger.get() + room;
    list.weights = std::move(larger);
}

void SkinBuilder::Finish(aiMesh &mesh) {
    ImportContext &context = mBuilder.Context();
    if (!mAreWeights) {
        FailOnNumber(context.path, "a weight of mesh", ToView(mesh.mName));
    }
    std::vector<std::unique_ptr<aiBone>> used;
    for (size_t i = 0; i < mBones.size(); ++i) {
        List &list = mLists[i];
        if (list.Size() == 0) {
            continue;
        }
        context.budget.Spend(context.path, sizeof(aiBone) + list.Size() * sizeof(aiVertexWeight), 1, "bytes of weights");
        aiBone &bone = *used.emplace_back(std::make_unique<aiBone>());
        bone.mName = mBuilder.NodeName(mBones[i].node);
        bone.mOffsetMatrix = mBones[i].offset;
        bone.mWeights = NewUnsetArray<aiVertexWeight>(list.Size());
        bone.mNumWeights = static_cast<unsigned>(list.Size());
        std::copy(list.weights.get(), list.next, bone.mWeights);
        list.next = list.weights.get();
        list.lastVertex = UINT32_MAX;
    }
    MoveInto(used, mesh.mBones, mesh.mNumBones);
}

} // namespace Assimp::Game
