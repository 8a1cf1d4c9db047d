#include "AssetLib/GameCommon/SkinBuilder.h"

#include "AssetLib/GameCommon/Encoding.h"
#include "AssetLib/GameCommon/FiniteCheck.h"
#include "AssetLib/GameCommon/OwnedArrays.h"

#include <limits>
#include <utility>

namespace Assimp::Game {

SkinBuilder::SkinBuilder(SceneBuilder &builder, std::vector<Bone> bones) :
        mBuilder(builder), mBones(std::move(bones)), mCounts(mBones.size()), mCursors(mBones.size()) {}

void SkinBuilder::AllocateBones(aiMesh &mesh, bool areWeights) {
    ImportContext &context = mBuilder.Context();
    if (!areWeights) {
        FailOnNumber(context.path, "a weight of mesh", ToView(mesh.mName));
    }
    const size_t used = mCounts.size() - static_cast<size_t>(std::count(mCounts.begin(), mCounts.end(), 0U));
    context.budget.Spend(context.path, used, sizeof(aiBone), "bones");
    mesh.mBones = used == 0 ? nullptr : new aiBone *[used];
    for (size_t i = 0; i < mBones.size(); ++i) {
        if (mCounts[i] == 0) {
            continue;
        }
        context.budget.Spend(context.path, mCounts[i], sizeof(aiVertexWeight), "weights");
        aiBone &bone = *(mesh.mBones[mesh.mNumBones] = new aiBone());
        ++mesh.mNumBones;
        bone.mName = mBuilder.NodeName(mBones[i].node);
        bone.mOffsetMatrix = mBones[i].offset;
        bone.mWeights = NewUnsetArray<aiVertexWeight>(mCounts[i]);
        mCursors[i] = { bone.mWeights, std::numeric_limits<uint32_t>::max() };
    }
}

void SkinBuilder::FinishBones(aiMesh &mesh) {
    aiBone **bone = mesh.mBones;
    for (size_t i = 0; i < mBones.size(); ++i) {
        if (std::exchange(mCounts[i], 0) != 0) {
            (*bone)->mNumWeights = static_cast<unsigned>(mCursors[i].next - (*bone)->mWeights);
            ++bone;
        }
    }
}

} // namespace Assimp::Game
