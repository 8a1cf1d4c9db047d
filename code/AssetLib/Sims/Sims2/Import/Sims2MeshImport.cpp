#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Sims2MeshImport.h"

#include "AssetLib/GameCommon/Core/MathsColors.h"
#include "AssetLib/GameCommon/Core/MathsDirections.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/MeshArrays.h"

namespace Assimp::Sims2 {

namespace {

aiVector3D VectorAt(const VertexArray &array, uint32_t vertex) {
    return Game::ToVector(array.At<Game::Float3>(vertex));
}

/// By the GMDC's index; null for a morph that the mesh has not.
using MorphTargets = std::array<aiAnimMesh *, kMostMorphs>;

class GroupImporter {
public:
    GroupImporter(Game::SceneBuilder &builder, aiMesh &mesh, GroupSource &source, const Group &group, const VertexBuffer &vertices) :
            mSource(source),
            mGroup(group),
            mVertices(vertices),
            mMesh(mesh),
            mArrays(builder, mesh, vertices.count, group.TriangleCount(),
                    [this, indices = group.indices, count = vertices.count](size_t i) {
                        const uint32_t vertex = indices[i];
                        if (vertex >= count) {
                            Fail("uses vertex ", vertex, ", but its linkage has ", count);
                        }
                        return vertex;
                    }) {}

    void AddVertexData() {
        FillVectors(mMesh.mVertices, mVertices.positions);
        FillVectors(mMesh.mNormals, mVertices.normals);
        for (const VertexArray uvs : mVertices.uvs) {
            if (uvs) {
                mArrays.AddUvSet([uvs](uint32_t vertex) { return uvs.At<Game::Float2>(vertex); });
            }
        }
        for (const VertexArray colors : mVertices.colors) {
            if (colors) {
                const auto colorAt = [colors](uint32_t vertex) { return Game::FromBgra(colors.At<Game::Byte4>(vertex)); };
                mArrays.Fill(mMesh.mColors[mMesh.GetNumColorChannels()], colorAt);
            }
        }
        if (mVertices.tangents && mVertices.normals) {
            AddTangents();
        }
    }

    void AddWeights() {
        const size_t jointCount = mSource.geometry.binds.size();
        std::array<uint32_t, kNoBone> jointOfBone{};
        for (uint32_t bone = 0; bone < kNoBone; ++bone) {
            jointOfBone[bone] = mGroup.joints.empty() ? bone : (bone < mGroup.joints.size() ? mGroup.joints[bone] : UINT32_MAX);
        }
        const VertexArray indices = mVertices.boneIndices, weights = mVertices.boneWeights;
        const size_t stored = weights.valueSize / sizeof(float), slots = std::min(stored + 1, sizeof(Game::Byte4));
        uint32_t meshVertex = 0;
        for (const uint32_t vertex : mArrays.FileVertices()) {
            const uint8_t *bones = indices.Place(vertex), *values = weights.Place(vertex);
            // The weight after the stored ones is what they leave of 1.
            float rest = 1;
            for (size_t slot = 0; slot < slots; ++slot) {
                if (bones[slot] == kNoBone) {
                    continue;
                }
                const float weight = slot < stored ? Game::Load<float>(values + slot * sizeof(float)) : rest;
                rest -= weight;
                if (jointOfBone[bones[slot]] < jointCount) {
                    mSource.skin.Add(meshVertex, jointOfBone[bones[slot]], weight);
                } else if (weight > 0) {
                    FailOnBone(bones[slot], jointOfBone[bones[slot]]);
                }
            }
            ++meshVertex;
        }
        mSource.skin.Finish(mMesh);
    }

    std::vector<uint8_t> AddMorphs() {
        const auto isThere = [](const VertexArray &array) { return bool(array); };
        const bool hasNormals = mVertices.normals && std::any_of(mVertices.normalDeltas.begin(), mVertices.normalDeltas.end(), isThere);
        MorphTargets targets{};
        for (size_t slot = 0; slot < kMorphSlots; ++slot) {
            ForEachDelta(mVertices.positionDeltas, slot, [&](size_t vertex, uint8_t morph, const aiVector3D &delta) {
                if (targets[morph] == nullptr) {
                    targets[morph] = &mArrays.AddMorph(NameOfMorph(morph), hasNormals);
                }
                targets[morph]->mVertices[vertex] += delta;
            });
        }
        if (hasNormals) {
            BendNormals(targets);
        }
        // They were made in the order of their first vertices.
        std::vector<uint8_t> made;
        for (size_t morph = 0; morph < kMostMorphs; ++morph) {
            if (targets[morph] != nullptr) {
                mMesh.mAnimMeshes[made.size()] = targets[morph];
                made.push_back(static_cast<uint8_t>(morph));
            }
        }
        return made;
    }

private:
    template <class... Parts>
    [[noreturn]] void Fail(const Parts &...cause) const { Game::Fail(mSource.geometry.file, "group \"", mGroup.name, "\" ", cause...); }

    [[noreturn]] void FailOnBone(uint8_t bone, uint32_t joint) const {
        if (!mGroup.joints.empty() && bone >= mGroup.joints.size()) {
            Fail("uses bone ", bone, ", but lists ", mGroup.joints.size());
        }
        Fail("uses joint ", joint, ", but the GMDC has ", mSource.geometry.binds.size(), " bind transforms");
    }

    void FillVectors(aiVector3D *&target, const VertexArray &array) {
        if (array) {
            mArrays.Fill(target, [array](uint32_t vertex) { return VectorAt(array, vertex); });
        }
    }

    void AddTangents() {
        FillVectors(mMesh.mTangents, mVertices.tangents);
        // Tools divide by zero where a triangle has no area in UV space.
        if (!Game::IsUsable(mMesh.mTangents, mMesh.mNumVertices)) {
            Game::Warn(mSource.geometry.file, "the tangents of group \"", mGroup.name, "\" are not all finite, and are left out");
            delete[] std::exchange(mMesh.mTangents, nullptr);
            return;
        }
        mArrays.DeriveBitangents();
    }

    const std::string &NameOfMorph(uint8_t morph) const {
        if (morph >= mSource.morphNames.size()) {
            Fail("uses morph ", morph, ", but the GMDC names ", mSource.morphNames.size());
        }
        return mSource.morphNames[morph];
    }

    /// Calls `visit(meshVertex, morph, delta)` for each delta but zero, which marks an unused slot.
    template <class Visit>
    void ForEachDelta(const std::array<VertexArray, kMorphSlots> &slots, size_t slot, Visit visit) const {
        const VertexArray map = mVertices.morphMap, deltas = slots[slot];
        const uint32_t *vertices = mArrays.FileVertices().data();
        for (size_t v = 0, count = deltas ? mMesh.mNumVertices : 0; v < count; ++v) {
            if (const aiVector3D delta = VectorAt(deltas, vertices[v]); delta != aiVector3D()) {
                visit(v, map.Place(vertices[v])[slot], delta);
            }
        }
    }

    void BendNormals(const MorphTargets &targets) const {
        std::vector<std::pair<aiVector3D *, size_t>> bent;
        bent.reserve(mMesh.mNumVertices);
        for (size_t slot = 0; slot < kMorphSlots; ++slot) {
            ForEachDelta(mVertices.normalDeltas, slot, [&](size_t vertex, uint8_t morph, const aiVector3D &delta) {
                if (targets[morph] != nullptr) {
                    *bent.emplace_back(&targets[morph]->mNormals[vertex], vertex).first += delta;
                }
            });
        }
        // Only now, since a morph may hold several slots of a vertex.
        for (const auto &[normal, vertex] : bent) {
            *normal = Game::UnitOr(*normal, mMesh.mNormals[vertex]);
        }
    }

    GroupSource &mSource;
    const Group &mGroup;
    const VertexBuffer &mVertices;
    aiMesh &mMesh;
    Game::MeshArrays mArrays;
};

} // namespace

std::vector<uint8_t> FillMesh(Game::SceneBuilder &builder, aiMesh &mesh, GroupSource &source, const Group &group,
        const VertexBuffer &vertices) {
    GroupImporter importer(builder, mesh, source, group, vertices);
    importer.AddVertexData();
    if (vertices.boneIndices) {
        builder.Context().budget.Spend(source.geometry.file, source.geometry.binds.size(), sizeof(uint64_t), "joints of a group");
        importer.AddWeights();
    }
    if (!vertices.morphMap && vertices.positionDeltas.front()) {
        Game::Warn(source.geometry.file, "the deltas of group \"", group.name, "\" have no morph indices, and are left out");
    }
    return vertices.morphMap ? importer.AddMorphs() : std::vector<uint8_t>();
}

} // namespace Assimp::Sims2

#endif
