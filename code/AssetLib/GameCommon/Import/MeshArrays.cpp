#include "AssetLib/GameCommon/Import/MeshArrays.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"

#include <algorithm>
#include <utility>

namespace Assimp::Game {

namespace {

/// By a few steps of a float, in the mesh and its morphs alike.
void Nudge(aiMesh &mesh, unsigned vertex) {
    constexpr auto kShare = ai_real(5e-7), kLeast = ai_real(1e-12);
    const aiVector3D &position = mesh.mVertices[vertex];
    const aiVector3D step = position * kShare + aiVector3D(std::copysign(kLeast, position.x), 0, 0);
    mesh.mVertices[vertex] += step;
    for (unsigned i = 0; i < mesh.mNumAnimMeshes; ++i) {
        mesh.mAnimMeshes[i]->mVertices[vertex] += step;
    }
}

/// Returns whether two corners of the triangle were in one place.
inline bool NudgeApart(aiMesh &mesh, const aiFace &face) {
    bool hasMoved = false;
    const auto part = [&](unsigned a, unsigned b) {
        if (mesh.mVertices[a] == mesh.mVertices[b] && a != b) {
            Nudge(mesh, std::max(a, b));
            hasMoved = true;
        }
    };
    const unsigned a = face.mIndices[0], b = face.mIndices[1], c = face.mIndices[2];
    part(a, b), part(b, c), part(c, a);
    return hasMoved;
}

/// aiProcess_FindDegenerates makes a line of a triangle with two corners in one place, though a morph may open it.
/// aiProcess_SortByPType then splits the mesh, and drops the names of its morphs. So such corners are parted.
void PartCorners(aiMesh &mesh) {
    constexpr int kMostRounds = 16;
    for (int round = 0; round < kMostRounds; ++round) {
        std::vector<const aiFace *> parted;
        for (const aiFace *face = mesh.mFaces, *const end = face + mesh.mNumFaces; face != end; ++face) {
            if (NudgeApart(mesh, *face)) {
                parted.push_back(face);
            }
        }
        if (parted.empty()) {
            return;
        }
        // One nudge often undoes another. Settling these among themselves saves rounds over the whole mesh.
        const auto nudge = [&](const aiFace *face) { return NudgeApart(mesh, *face); };
        for (int again = 0; again < kMostRounds && std::count_if(parted.begin(), parted.end(), nudge) != 0; ++again) {
        }
    }
}

} // namespace

void MeshArrays::Spend(uint64_t count, uint64_t itemSize, const char *what) const {
    mBuilder.Context().budget.Spend(mBuilder.Context().path, count, itemSize, what);
}

void MeshArrays::Start(size_t fileVertices, size_t triangles) {
    constexpr uint64_t kSmallestHeapBlock = 32;
    Spend(triangles, sizeof(aiFace) + kSmallestHeapBlock, "triangles");
    Spend(fileVertices, 2 * sizeof(uint32_t), "vertices");
    mBuilder.Context().ReportProgress(triangles);
    mMeshVertex.assign(fileVertices, kUnused);
    mMesh.mFaces = new aiFace[triangles];
    mMesh.mNumFaces = static_cast<unsigned>(triangles);
}

void MeshArrays::FailOnVertex(uint32_t vertex) const {
    Fail<DamagedFileError>(mBuilder.Context().path, "mesh \"", mMesh.mName, "\" uses vertex ", vertex, ", but has ", mMeshVertex.size());
}

void MeshArrays::NumberUsedVertices() {
    mFileVertex.resize(mMeshVertex.size());
    uint32_t used = 0;
    for (uint32_t vertex = 0; vertex < mMeshVertex.size(); ++vertex) {
        if (mMeshVertex[vertex] != kUnused) {
            mFileVertex[used] = vertex;
            mMeshVertex[vertex] = used++;
        }
    }
    mFileVertex.resize(mMesh.mNumVertices = used);
    std::for_each_n(mMesh.mFaces, used < mMeshVertex.size() ? mMesh.mNumFaces : 0, [&](const aiFace &face) {
        std::transform(face.mIndices, face.mIndices + 3, face.mIndices, [&](unsigned vertex) { return mMeshVertex[vertex]; });
    });
}

aiVector3D **MeshArrays::NextUvSet() {
    const unsigned set = mMesh.GetNumUVChannels();
    if (set == AI_MAX_NUMBER_OF_TEXTURECOORDS) {
        mBuilder.Context().Warn(
                kUvSetDropped, ToView(mMesh.mName), "mesh \"", mMesh.mName, "\" has more than ", set, " UV sets; the rest is left out");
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
    mBuilder.Context().ReportProgress(mMesh.mNumVertices);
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

void MeshArrays::FinishMorphs() {
    for (unsigned i = 0; i < mMesh.mNumAnimMeshes; ++i) {
        // If the mesh's own positions are to blame, the scene builder says so.
        const aiAnimMesh &morph = *mMesh.mAnimMeshes[i];
        if (!IsUsable(morph.mVertices, morph.mNumVertices) && IsUsable(mMesh.mVertices, mMesh.mNumVertices)) {
            FailOnNumber(mBuilder.Context().path, "a delta of morph", ToView(morph.mName));
        }
    }
    if (mMesh.mNumAnimMeshes > 0) {
        PartCorners(mMesh);
    }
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

void SkinBuilder::List::Grow() {
    constexpr size_t kLeastRoom = 256;
    room = std::max(4 * count, kLeastRoom);
    std::unique_ptr<Weight[]> larger(new Weight[room]);
    std::copy_n(weights.get(), count, larger.get());
    weights = std::move(larger);
}

void SkinBuilder::Finish(aiMesh &mesh) {
    ImportContext &context = mBuilder.Context();
    std::vector<std::unique_ptr<aiBone>> used;
    for (size_t i = 0; i < mBones.size(); ++i) {
        const size_t count = std::exchange(mLists[i].count, 0);
        if (count == 0) {
            continue;
        }
        context.budget.Spend(context.path, sizeof(aiBone) + count * sizeof(aiVertexWeight), 1, "bytes of weights");
        aiBone &bone = *used.emplace_back(std::make_unique<aiBone>());
        bone.mName = mBuilder.NodeName(mBones[i].node);
        bone.mOffsetMatrix = mBones[i].offset;
        bone.mWeights = new aiVertexWeight[count];
        bone.mNumWeights = static_cast<unsigned>(count);
        static_assert(sizeof(Weight) == sizeof(aiVertexWeight) && std::is_trivially_copyable_v<aiVertexWeight>);
        std::memcpy(static_cast<void *>(bone.mWeights), mLists[i].weights.get(), count * sizeof(Weight));
        mLists[i].lastVertex = UINT32_MAX;
    }
    MoveInto(used, mesh.mBones, mesh.mNumBones);
}

} // namespace Assimp::Game
