#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/StripExport.h"

#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Source/Export/MeshOverlay.h"
#include "AssetLib/Source/Format/VvdFile.h"

#include <algorithm>
#include <deque>

namespace Assimp::Source {

namespace {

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
        std::vector<uint32_t> used(std::min(3 * triangles.size(), mNumbers.size())), corners(3 * triangles.size());
        uint32_t count = 0, *next = corners.data();
        for (const size_t triangle : triangles) {
            for (size_t corner = 3 * triangle; corner < 3 * triangle + 3; ++corner) {
                const uint32_t vertex = mPart.indices[corner];
                if (mNumbers[vertex] == Game::kNoVertex) {
                    used[mNumbers[vertex] = count++] = vertex;
                }
                *next++ = mNumbers[vertex];
            }
        }
        used.resize(count);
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

/// As much of a part as the cutting of strips looks at.
Game::Part WeightsOf(const MeshDraft &mesh) {
    Game::Part part;
    part.positions.resize(mesh.vertices.size());
    part.weights.resize(mesh.vertices.size());
    for (size_t v = 0; v < mesh.vertices.size(); ++v) {
        const VvdVertex &vertex = mesh.vertices[v];
        Game::Weights &slots = part.weights[v];
        for (size_t slot = 0, count = std::min<size_t>(vertex.boneCount, kBonesPerVertex); slot < count; ++slot) {
            slots.joints[slot] = vertex.bones[slot];
            // Only the bones count, also those of weight 0.
            slots.weights[slot] = 1;
        }
        slots.weights.front() = 1;
    }
    return part;
}

/// Empty for a mesh without flexes.
std::vector<uint8_t> FlexedVertices(const MeshDraft &mesh) {
    std::vector<uint8_t> isFlexed(mesh.record.flexes.empty() ? 0 : mesh.vertices.size());
    for (const Flex &flex : mesh.record.flexes) {
        for (size_t at = 0; at < flex.vertices.size; at += flex.VertexSize()) {
            if (const auto vertex = Game::Load<uint16_t>(flex.vertices.begin() + at); vertex < isFlexed.size()) {
                isFlexed[vertex] = 1;
            }
        }
    }
    return isFlexed;
}

/// The triangles that have a flexed vertex, or those that have none.
std::vector<uint32_t> TrianglesByFlex(const std::vector<uint32_t> &indices, const std::vector<uint8_t> &isFlexed, bool wanted) {
    std::vector<uint32_t> chosen;
    if (isFlexed.empty()) {
        return wanted ? chosen : indices;
    }
    chosen.resize(indices.size());
    auto next = chosen.begin();
    for (auto corner = indices.begin(); corner != indices.end(); corner += 3) {
        if (((isFlexed[corner[0]] | isFlexed[corner[1]] | isFlexed[corner[2]]) != 0) == wanted) {
            *next++ = corner[0], *next++ = corner[1], *next++ = corner[2];
        }
    }
    chosen.erase(next, chosen.end());
    return chosen;
}

/// Adds the mesh to each LOD of its model.
void AddStrips(const Draft &draft, const MeshDraft &mesh, const VtxVariant &variant, const VtxFile *old, VtxModel &model,
        std::deque<Game::Bytes> &storage) {
    const bool isOld = old != nullptr && mesh.origin, keepsStrips = isOld && mesh.keepsStrips;
    const std::vector<VtxLod> none, &oldLods = isOld ? old->bodyGroups[mesh.origin->group].items[mesh.origin->model].items : none;
    Game::Part part = keepsStrips ? Game::Part() : WeightsOf(mesh);
    const std::vector<uint8_t> isFlexed = keepsStrips ? std::vector<uint8_t>() : FlexedVertices(mesh);
    const bool isStatic = (draft.mdl.flags & ModelFlag::kStaticProp) != 0;
    // From version 49, a flexed group has only the later of the two flags.
    const auto flexed = static_cast<uint8_t>(variant.flexedFlags & ~(draft.mdl.version == kLastVersion ? StripGroup::kFlexed : 0));
    for (size_t lod = 0; lod < model.items.size(); ++lod) {
        VtxMesh &cut = model.items[lod].meshes.emplace_back(lod < oldLods.size() ? oldLods[lod].meshes[mesh.origin->mesh] : VtxMesh());
        if (keepsStrips) {
            continue;
        }
        cut.flags = static_cast<uint8_t>((cut.flags & ~VtxMesh::kEyes) | (mesh.record.isEye == 1 ? VtxMesh::kEyes : 0));
        cut.groups.clear();
        // The game copies a flexed group to the graphics card for every frame, so that holds no more than it must.
        for (const bool areFlexed : { true, false }) {
            part.indices = TrianglesByFlex(mesh.indices[lod], isFlexed, areFlexed);
            if (!part.indices.empty()) {
                const std::vector<StripGroup> groups =
                        StripCutter(storage, part, isStatic, areFlexed ? flexed : StripGroup::kHardwareSkinned)
                                .Build(variant.bonesPerStrip);
                cut.groups.insert(cut.groups.end(), groups.begin(), groups.end());
            }
        }
    }
}

} // namespace

Game::Bytes MakeVvd(const Draft &draft) {
    if (draft.keepsVertexLayout) {
        const Game::ByteView old = draft.base->files->VvdBytes();
        Game::Bytes bytes = old.Copy();
        for (const MeshDraft &mesh : draft.meshes) {
            StoreVertices(bytes, old, VerticesOf(*draft.base, mesh.origin.value()), mesh.vertices);
        }
        return bytes;
    }
    std::vector<const VvdMesh *> meshes(draft.meshes.size());
    std::transform(draft.meshes.begin(), draft.meshes.end(), meshes.begin(), [](const MeshDraft &mesh) { return &mesh; });
    return WriteVvd(meshes, draft.switchPoints.size());
}

Game::Bytes MakeVtx(const Draft &draft, VtxVariant variant, const StudioTemplate::Variant *oldFile) {
    const VtxFile *old = oldFile != nullptr && oldFile->vtx ? &*oldFile->vtx : nullptr;
    VtxFile vtx = old != nullptr ? *old : VtxFile();
    if (old == nullptr) {
        vtx.cacheSize = variant.cacheSize;
        vtx.bonesPerStrip = variant.bonesPerStrip;
        vtx.extraSize = draft.base == nullptr ?
                                0 :
                                (draft.base->switchPoints.empty() ? UsualExtraSize(draft.mdl) : draft.base->files->Vtx().extraSize);
    }
    variant.bonesPerStrip = std::max<uint16_t>(vtx.bonesPerStrip, 3 * kBonesPerVertex);
    if (old == nullptr || draft.hasNewReplacements) {
        vtx.replacements = draft.replacements;
    }
    const auto keepsStrips = [](const MeshDraft &mesh) { return mesh.keepsStrips; };
    if (old != nullptr && draft.keepsVertexLayout && !draft.hasNewReplacements && draft.switchPoints == draft.base->switchPoints &&
            std::all_of(draft.meshes.begin(), draft.meshes.end(), keepsStrips)) {
        // The file may lack the lists of replacements, which reading filled in.
        vtx.replacements.clear();
        return WriteVtx(vtx, oldFile->file.bytes);
    }
    vtx.lodCount = static_cast<uint32_t>(draft.switchPoints.size());
    vtx.replacements.resize(vtx.lodCount);
    vtx.bodyGroups.clear();
    std::deque<Game::Bytes> storage;
    auto mesh = draft.meshes.begin();
    for (const BodyGroup &group : draft.mdl.bodyGroups) {
        VtxBodyGroup &models = vtx.bodyGroups.emplace_back();
        for (const BodyModel &model : group.models) {
            VtxModel &lods = models.items.emplace_back();
            for (const float point : draft.switchPoints) {
                lods.items.push_back({ {}, point });
            }
            for (size_t i = 0; i < model.meshes.size(); ++i) {
                AddStrips(draft, *mesh++, variant, old, lods, storage);
            }
        }
    }
    return WriteVtx(vtx, {});
}

} // namespace Assimp::Source

#endif
