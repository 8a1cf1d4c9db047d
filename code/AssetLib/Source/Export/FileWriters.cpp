#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/FileWriters.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Source/Format/Records.h"
#include "AssetLib/Source/Format/VvdFile.h"

#include <limits>
#include <numeric>

namespace Assimp::Source {

namespace {

constexpr int32_t kWrittenVersion = 48;
constexpr size_t kLengthAt = 76, kBoneNamesAt = 364, kSecondHeaderAt = 400, kAnimationAlignment = 16;

/// It is zero but for the model's whole name.
using SecondHeader = Named<256, 20>;

/// The game finds a bone by bisection in this table.
std::vector<uint8_t> BonesByName(const std::vector<Bone> &bones) {
    std::vector<uint8_t> order(bones.size());
    std::iota(order.begin(), order.end(), uint8_t(0));
    std::sort(
            order.begin(), order.end(), [&](uint8_t a, uint8_t b) { return Game::ToLower(bones[a].name) < Game::ToLower(bones[b].name); });
    return order;
}

/// With some to spare for the strings that follow.
size_t RoomFor(const std::vector<std::vector<Game::Bytes>> &animationData) {
    constexpr size_t kSpare = 256;
    size_t size = 0;
    for (const std::vector<Game::Bytes> &sections : animationData) {
        for (const Game::Bytes &section : sections) {
            size += section.size() + kSpare;
        }
    }
    return size;
}

void AppendAnimationData(Game::ByteWriter &bytes, const Animation &animation, const std::vector<Game::Bytes> &sections) {
    const size_t table = animation.start + Game::Load<uint32_t>(bytes.View().data + animation.start + Animation::kSectionsAt);
    for (size_t section = 0; section < sections.size(); ++section) {
        bytes.Align(kAnimationAlignment);
        const DataPlace place{ 0, static_cast<int32_t>(bytes.Position() - animation.start) };
        if (section == 0) {
            bytes.Patch(animation.start + Animation::kDataAt, place);
        }
        if (!animation.sections.empty()) {
            bytes.Patch(table + section * sizeof place, place);
        }
        bytes.Append(sections[section]);
    }
}

constexpr size_t kVertexAlignment = 16;

void StoreVertex(uint8_t *record, const Game::Part &part, size_t v) {
    const Game::Weights &slots = part.weights[v];
    for (size_t slot = 0; slot < kBonesPerVertex; ++slot) {
        Game::Store(record + VertexField::kWeights + slot * sizeof(float), slots.weights[slot]);
        record[VertexField::kBones + slot] = static_cast<uint8_t>(slots.joints[slot]);
    }
    record[VertexField::kBoneCount] = static_cast<uint8_t>(slots.Count());
    Game::Store(record + VertexField::kPosition, Game::ToFloat3(part.positions[v]));
    Game::Store(record + VertexField::kNormal, Game::ToFloat3(part.normals[v]));
    Game::Store(record + VertexField::kUv, part.uvSets.front()[v]);
}

/// The file has all vertices of the coarsest LOD first. The fixups list each mesh's, coarsest first, and so restore the MDL's order.
VvdHeader MakeVvdHeader(const Draft &draft) {
    VvdHeader header;
    header.lodCount = static_cast<uint32_t>(draft.switchPoints.size());
    std::array<uint32_t, kMostLods + 1> totals{};
    for (const MeshDraft &mesh : draft.meshes) {
        std::transform(totals.begin(), totals.end(), mesh.lodVertices.begin(), totals.begin(), std::plus<>());
    }
    for (size_t lod = 0; lod < kMostLods; ++lod) {
        header.lodVertices[lod] = totals[std::min<size_t>(lod, header.lodCount - 1)];
    }
    for (const MeshDraft &mesh : draft.meshes) {
        for (uint32_t lod = header.lodCount; header.lodCount > 1 && lod-- > 0;) {
            if (const uint32_t count = mesh.lodVertices[lod] - mesh.lodVertices[lod + 1]) {
                header.fixups.push_back({ lod, totals[lod + 1], count });
                totals[lod + 1] += count;
            }
        }
    }
    return header;
}

constexpr size_t kMostGroupVertices = 65536;
constexpr uint8_t kHardwareSkinned = 2;

/// Cuts a mesh's triangles into strips that each need no more bones than the hardware holds.
class StripBuilder {
public:
    StripBuilder(std::deque<Game::Bytes> &storage, const Game::Part &part, bool isStatic, uint8_t flags) :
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
    for (const Mesh &mesh : model.meshes) {
        VtxMesh &cut = result.meshes.emplace_back();
        cut.flags = mesh.isEye != 0 ? VtxMesh::kEyes : 0;
        MeshDraft &source = draft.meshes[static_cast<size_t>(mesh.id)];
        if (!source.indices[lod].empty()) {
            const bool isStatic = (draft.mdl.flags & ModelFlag::kStaticProp) != 0;
            source.part.indices.swap(source.indices[lod]);
            const uint8_t flags = mesh.flexes.empty() ? kHardwareSkinned : variant.flexedFlags;
            cut.groups = StripBuilder(storage, source.part, isStatic, flags).Build(variant.bonesPerStrip);
            source.part.indices.swap(source.indices[lod]);
        }
    }
    return result;
}

} // namespace

Game::Bytes WriteMdl(Draft &draft) {
    RecordFile file(kMdlMagic, MdlFile::kSize, sizeof(int32_t));
    RecordWriter header(file);
    std::vector<SecondHeader> second{ { draft.mdl.name } };
    header.List(kSecondHeaderAt, 1, "second header", second);
    draft.mdl.version = kWrittenVersion;
    draft.mdl.Fields(header);
    draft.tables.Fields(header);
    std::vector<uint8_t> boneOrder = BonesByName(draft.mdl.bones);
    header.List(kBoneNamesAt, boneOrder.size(), "bones by name", boneOrder);
    file.bytes.Reserve(RoomFor(draft.animationData));
    for (size_t i = 0; i < draft.animationData.size(); ++i) {
        AppendAnimationData(file.bytes, draft.mdl.animations[i], draft.animationData[i]);
    }
    Game::Bytes bytes = file.Finish();
    Game::RequireAtMost(draft.context, bytes.size(), std::numeric_limits<int32_t>::max(), "bytes", kFormatName);
    Game::Store(bytes.data() + kLengthAt, static_cast<int32_t>(bytes.size()));
    return bytes;
}

Game::Bytes WriteVvd(const Draft &draft) {
    VvdHeader header = MakeVvdHeader(draft);
    const size_t count = header.lodVertices[0];
    RecordFile file(kVvdMagic, VvdHeader::kSize, kVertexAlignment);
    RecordWriter writer(file);
    header.Fields(writer);
    file.bytes.Align(kVertexAlignment);
    writer.Value(VvdHeader::kVerticesAt, static_cast<uint32_t>(file.bytes.Position()));
    writer.Value(VvdHeader::kTangentsAt, static_cast<uint32_t>(file.bytes.Position() + count * kVertexSize));
    uint8_t *vertex = file.bytes.Zeros(count * (kVertexSize + kTangentSize)), *tangent = vertex + count * kVertexSize;
    for (size_t lod = header.lodCount; lod-- > 0;) {
        for (const MeshDraft &mesh : draft.meshes) {
            for (size_t v = mesh.lodVertices[lod + 1]; v < mesh.lodVertices[lod]; ++v, vertex += kVertexSize, tangent += kTangentSize) {
                StoreVertex(vertex, mesh.part, v);
                Game::Store(tangent, mesh.part.tangents[v]);
            }
        }
    }
    return file.Finish();
}

Game::Bytes WriteVtx(Draft &draft, const VtxVariant &variant) {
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
    RecordFile file({}, VtxFile::kSize, 1);
    RecordWriter header(file);
    vtx.Fields(header, 0);
    return file.Finish();
}

} // namespace Assimp::Source

#endif
