#include "AssetLib/GameCommon/Import/MeshArrays.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"

#include <utility>

namespace Assimp::Game {

void MeshArrays::Spend(uint64_t count, uint64_t itemSize, const char *what) const {
    mBuilder.Context().budget.Spend(mBuilder.Context().path, count, itemSize, what);
}

void MeshArrays::Start(size_t fileVertices, size_t triangles) {
    constexpr uint64_t kSmallestHeapBlock = 32;
    Spend(triangles, sizeof(aiFace) + kSmallestHeapBlock, "triangles");
    Spend(fileVertices, 2 * sizeof(uint32_t), "vertices");
    mMeshVertex.assign(fileVertices, kUnused);
    mMesh.mFaces = new aiFace[triangles];
    mMesh.mNumFaces = static_cast<unsigned>(triangles);
}

void MeshArrays::NumberUsedVertices() {
    const auto count = static_cast<uint32_t>(mMeshVertex.size());
    mFileVertex.resize(count);
    uint32_t *const fileVertex = mFileVertex.data(), *const meshVertex = mMeshVertex.data();
    uint32_t used = 0;
    for (uint32_t vertex = 0; vertex < count; ++vertex) {
        if (meshVertex[vertex] != kUnused) {
            fileVertex[used] = vertex;
            meshVertex[vertex] = used++;
        }
    }
    mFileVertex.resize(used);
    mMesh.mNumVertices = used;
    if (used == count) {
        return;
    }
    for (const aiFace *face = mMesh.mFaces; face != mMesh.mFaces + mMesh.mNumFaces; ++face) {
        std::transform(face->mIndices, face->mIndices + 3, face->mIndices, [&](unsigned vertex) { return mMeshVertex[vertex]; });
    }
}

void MeshArrays::FailOnVertex(uint32_t vertex) const {
    Fail(mBuilder.Context().path, "mesh \"", mMesh.mName, "\" uses vertex ", vertex, ", but has ", mMeshVertex.size());
}

aiVector3D **MeshArrays::NextUvSet() {
    const unsigned set = mMesh.GetNumUVChannels();
    if (set == AI_MAX_NUMBER_OF_TEXTURECOORDS) {
        Warn(mBuilder.Context().path, "mesh \"", mMesh.mName, "\" has more than ", set, " UV sets; the rest is left out");
        return nullptr;
    }
    mMesh.mNumUVComponents[set] = 2;
    return &mMesh.mTextureCoords[set];
}

void MeshArrays::DeriveBitangents() {
    const size_t count = mMesh.mNumVertices;
    std::vector<ai_real> signs(count, 1);
    const aiVector3D *const uvs = mMesh.mTextureCoords[0];
    for (const aiFace *face = mMesh.mFaces, *const end = face + (uvs != nullptr ? mMesh.mNumFaces : 0); face != end; ++face) {
        const unsigned a = face->mIndices[0], b = face->mIndices[1], c = face->mIndices[2];
        const aiVector3D first = uvs[b] - uvs[a], second = uvs[c] - uvs[a];
        if (first.x * second.y < first.y * second.x) {
            signs[a] = signs[b] = signs[c] = -1;
        }
    }
    aiVector3D *const bitangents = Allocate(mMesh.mBitangents);
    for (size_t v = 0; v < count; ++v) {
        bitangents[v] = (mMesh.mNormals[v] ^ mMesh.mTangents[v]) * signs[v];
    }
}

aiAnimMesh &MeshArrays::AddMorph(std::string_view name, bool withNormals) {
    const unsigned count = mMesh.mNumAnimMeshes;
    mBuilder.Context().budget.Check(mBuilder.Context().path, count + 1, Limits::kMorphs);
    Spend(1, sizeof(aiAnimMesh), "morph");
    // The list doubles whenever its length is a power of two.
    if ((count & (count - 1)) == 0) {
        auto **longer = new aiAnimMesh *[std::max(1U, 2 * count)];
        std::copy_n(mMesh.mAnimMeshes, count, longer);
        delete[] std::exchange(mMesh.mAnimMeshes, longer);
    }
    aiAnimMesh &morph = *(mMesh.mAnimMeshes[count] = new aiAnimMesh());
    ++mMesh.mNumAnimMeshes;
    mMesh.mMethod = aiMorphingMethod_MORPH_NORMALIZED;
    morph.mName = mMorphNames.Take(name);
    morph.mNumVertices = mMesh.mNumVertices;
    std::copy_n(mMesh.mVertices, mMesh.mNumVertices, Allocate(morph.mVertices));
    if (withNormals && mMesh.mNormals != nullptr) {
        std::copy_n(mMesh.mNormals, mMesh.mNumVertices, Allocate(morph.mNormals));
    }
    return morph;
}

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
