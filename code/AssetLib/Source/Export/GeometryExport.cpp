#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/GeometryExport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Source/Format/StudioRecords.h"
#include "AssetLib/Source/Format/VvdFile.h"

#include <limits>
#include <numeric>

namespace Assimp::Source {

namespace {

VvdVertex VertexOf(const Game::Part &part, size_t v) {
    const Game::Weights &slots = part.weights[v];
    VvdVertex vertex;
    for (size_t slot = 0; slot < kBonesPerVertex; ++slot) {
        vertex.weights[slot] = slots.weights[slot];
        vertex.bones[slot] = static_cast<uint8_t>(slots.joints[slot]);
    }
    vertex.boneCount = static_cast<uint8_t>(slots.Count());
    vertex.position = Game::ToFloat3(part.positions[v]);
    vertex.normal = Game::ToFloat3(part.normals[v]);
    vertex.uv = part.uvSets.front()[v];
    vertex.tangent = part.tangents[v];
    return vertex;
}

constexpr size_t kMostGroupVertices = 65536;

/// Cuts a mesh's triangles into strips that each need no more bones than the hardware holds.
class StripCutter {
public:
    StripCutter(std::deque<Game::Bytes> &storage, const Game::Part &part, bool isStatic, uint8_t flags) :
            mStorage(storage), mPart(part), mIsStatic(isStatic), mFlags(flags), mNumbers(part.positions.size(), Game::kNoVertex) {}

    std::vector<StripGroup> Build(size_t bonesPerStrip) {
        Game::PartLimits limits;
        limits.joints = bonesPerStrip;
        for (const std::vector<uint32_t> &triangles : Game::GroupTriangles(mPart, limits)) {
            AddStrip(triangles);
        }
        FinishGroup();
        return std::move(mGroups);
    }

private:
    size_t GroupVertices() const { return mVertices.Position() / StripGroup::kVertexSize; }

    void AddStrip(const std::vector<uint32_t> &triangles) {
        std::vector<uint32_t> used, corners;
        corners.reserve(3 * triangles.size());
        for (const size_t triangle : triangles) {
            for (const uint32_t vertex :
                    { mPart.indices[3 * triangle], mPart.indices[3 * triangle + 1], mPart.indices[3 * triangle + 2] }) {
                if (mNumbers[vertex] == Game::kNoVertex) {
                    mNumbers[vertex] = static_cast<uint32_t>(used.size());
                    used.push_back(vertex);
                }
                corners.push_back(mNumbers[vertex]);
            }
        }
        if (GroupVertices() + used.size() > kMostGroupVertices) {
            FinishGroup();
        }
        Strip &strip = mStrips.emplace_back();
        strip.indexCount = static_cast<uint32_t>(corners.size());
        strip.firstIndex = static_cast<uint32_t>(mIndices.Position() / sizeof(uint16_t));
        strip.vertexCount = static_cast<uint32_t>(used.size());
        strip.firstVertex = static_cast<uint32_t>(GroupVertices());
        uint8_t *index = mIndices.Zeros(corners.size() * sizeof(uint16_t));
        for (const uint32_t corner : corners) {
            Game::Store(std::exchange(index, index + sizeof(uint16_t)), static_cast<uint16_t>(strip.firstVertex + corner));
        }
        AddVertices(strip, used);
    }

    void AddVertices(Strip &strip, const std::vector<uint32_t> &used) {
        // For each bone, its hardware slot plus 1.
        std::array<uint8_t, 256> slots{};
        uint8_t slotCount = 0;
        Game::ByteWriter changes;
        uint8_t *record = mVertices.Zeros(used.size() * StripGroup::kVertexSize);
        for (const uint32_t vertex : used) {
            mNumbers[vertex] = Game::kNoVertex;
            const size_t bones = mIsStatic ? 0 : mPart.weights[vertex].Count();
            Game::Store(record, std::array<uint8_t, 4>{ 0, 1, 2, static_cast<uint8_t>(bones) });
            Game::Store(record + StripGroup::kNumberAt, static_cast<uint16_t>(vertex));
            for (size_t i = 0; i < bones; ++i) {
                const uint16_t bone = mPart.weights[vertex].joints[i];
                if (slots[bone] == 0) {
                    changes.Write(Words<2>{ slotCount, bone });
                    slots[bone] = ++slotCount;
                }
                record[StripGroup::kBonesAt + i] = static_cast<uint8_t>(slots[bone] - 1);
            }
            strip.bonesPerVertex = std::max(strip.bonesPerVertex, static_cast<uint16_t>(bones));
            record += StripGroup::kVertexSize;
        }
        strip.boneChanges = mStorage.emplace_back(changes.Release());
    }

    void FinishGroup() {
        mGroups.push_back({ mStorage.emplace_back(mVertices.Release()), mStorage.emplace_back(mIndices.Release()),
                std::exchange(mStrips, {}), mFlags, 0 });
    }

    std::deque<Game::Bytes> &mStorage;
    const Game::Part &mPart;
    bool mIsStatic;
    uint8_t mFlags;
    /// For each vertex of the mesh, its number in the current strip.
    std::vector<uint32_t> mNumbers;
    Game::ByteWriter mVertices, mIndices;
    std::vector<Strip> mStrips;
    std::vector<StripGroup> mGroups;
};

VtxLod MakeLod(Draft &draft, const BodyModel &model, size_t lod, const VtxVariant &variant, std::deque<Game::Bytes> &storage) {
    VtxLod result{ {}, draft.switchPoints[lod] };
    for (const StudioMesh &mesh : model.meshes) {
        VtxMesh &cut = result.meshes.emplace_back();
        cut.flags = mesh.isEye != 0 ? VtxMesh::kEyes : 0;
        MeshDraft &source = draft.meshes[static_cast<size_t>(mesh.id)];
        if (!source.indices[lod].empty()) {
            const bool isStatic = (draft.mdl.flags & ModelFlag::kStaticProp) != 0;
            source.part.indices.swap(source.indices[lod]);
            const uint8_t flags = mesh.flexes.empty() ? StripGroup::kHardwareSkinned : variant.flexedFlags;
            cut.groups = StripCutter(storage, source.part, isStatic, flags).Build(variant.bonesPerStrip);
            source.part.indices.swap(source.indices[lod]);
        }
    }
    return result;
}

} // namespace

Game::Bytes MakeVvd(const Draft &draft) {
    std::vector<VvdMesh> meshes;
    for (const MeshDraft &mesh : draft.meshes) {
        meshes.push_back({ {}, mesh.lodVertices });
        for (size_t v = 0; v < mesh.part.positions.size(); ++v) {
            meshes.back().vertices.push_back(VertexOf(mesh.part, v));
        }
    }
    return WriteVvd(meshes, draft.switchPoints.size());
}

Game::Bytes MakeVtx(Draft &draft, const VtxVariant &variant) {
    std::deque<Game::Bytes> storage;
    VtxFile vtx;
    vtx.cacheSize = variant.cacheSize;
    vtx.bonesPerStrip = variant.bonesPerStrip;
    vtx.lodCount = static_cast<uint32_t>(draft.switchPoints.size());
    vtx.replacements = draft.replacements;
    for (const BodyGroup &group : draft.mdl.bodyGroups) {
        VtxBodyGroup &models = vtx.bodyGroups.emplace_back();
        for (const BodyModel &model : group.models) {
            VtxModel &lods = models.items.emplace_back();
            for (size_t lod = 0; lod < vtx.lodCount; ++lod) {
                lods.items.push_back(MakeLod(draft, model, lod, variant, storage));
            }
        }
    }
    return WriteVtx(vtx);
}

} // namespace Assimp::Source

#endif
