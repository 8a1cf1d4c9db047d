#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Format/VvdFile.h"
#include "AssetLib/Source/Export/FileWriters.h"
#include "AssetLib/Source/Format/RecordsRecordWriter.h"

namespace Assimp::Source {

namespace {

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

} // namespace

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

} // namespace Assimp::Source

#endif
