#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/VvdFile.h"

#include <algorithm>
#include <functional>
#include <numeric>

namespace Assimp::Source {

namespace {

constexpr size_t kVertexAlignment = 16;

inline void StoreVertex(uint8_t *record, const VvdVertex &vertex) {
    Game::Store(record + VertexField::kWeights, vertex.weights);
    Game::Store(record + VertexField::kBones, vertex.bones);
    Game::Store(record + VertexField::kBoneCount, vertex.boneCount);
    Game::Store(record + VertexField::kPosition, vertex.position);
    Game::Store(record + VertexField::kNormal, vertex.normal);
    Game::Store(record + VertexField::kUv, vertex.uv);
}

/// The file has all vertices of the coarsest LOD first. The fixups list each mesh's, coarsest first, and so restore the MDL's order.
VvdHeader MakeVvdHeader(const std::vector<const VvdMesh *> &meshes, size_t lodCount) {
    VvdHeader header;
    header.lodCount = static_cast<uint32_t>(lodCount);
    std::array<uint32_t, kMostLods + 1> totals{};
    for (const VvdMesh *mesh : meshes) {
        std::transform(totals.begin(), totals.end(), mesh->lodVertices.begin(), totals.begin(), std::plus<>());
    }
    for (size_t lod = 0; lod < kMostLods; ++lod) {
        header.lodVertices[lod] = totals[std::min(lod, lodCount - 1)];
    }
    for (const VvdMesh *mesh : meshes) {
        for (uint32_t lod = header.lodCount; lodCount > 1 && lod-- > 0;) {
            if (const uint32_t count = mesh->lodVertices[lod] - mesh->lodVertices[lod + 1]) {
                header.fixups.push_back({ lod, totals[lod + 1], count });
                totals[lod + 1] += count;
            }
        }
    }
    return header;
}

} // namespace

VvdFile::VvdFile(const Game::ByteReader &file, Game::Budget &budget) :
        mName(file.FileName()) {
    StudioReader reader(file, budget, VvdHeader::kSize);
    if (!Game::ByteReader(file).Take(kVvdMagic.size()).Has(kVvdMagic)) {
        file.Fail("this is not a VVD file: it does not start with ", kVvdMagic);
    }
    VvdHeader header;
    header.Fields(reader);
    if (header.version != VvdHeader::kVersion) {
        Game::Fail<UnsupportedFileError>(mName, "this VVD file has version ", header.version, ", not ", VvdHeader::kVersion);
    }
    const size_t stored = header.lodVertices[0];
    mChecksum = header.checksum;
    mVertices = file.At(header.vertexOffset, "vertices").Take(stored, kVertexSize, "vertices");
    if (header.tangentOffset != 0) {
        mTangents = file.At(header.tangentOffset, "tangents").Take(stored, kTangentSize, "tangents");
    }
    for (const Fixup &fixup : header.fixups) {
        if (uint64_t(fixup.first) + fixup.count > stored) {
            file.Fail("a fixup takes ", fixup.count, " vertices from number ", fixup.first, ", but there are ", stored);
        }
        budget.Spend(file.FileName(), fixup.count, 4 * sizeof(uint32_t), "vertices");
        mOrder.resize(mOrder.size() + fixup.count);
        std::iota(mOrder.end() - fixup.count, mOrder.end(), fixup.first);
    }
    mCount = header.fixups.empty() ? stored : mOrder.size();
}

VertexRange VvdFile::Range(uint64_t first, uint32_t count) const {
    if (first + count > mCount) {
        Game::Fail<DamagedFileError>(mName, "a mesh has ", count, " vertices from number ", first, ", but this file has ", mCount);
    }
    return { mName, mVertices.data, mTangents.data, mOrder.empty() ? nullptr : mOrder.data(), static_cast<size_t>(first) };
}

std::vector<VvdVertex> LoadVertices(VertexRange range, size_t count) {
    std::vector<VvdVertex> vertices(count);
    for (size_t v = 0; v < count; ++v) {
        const uint8_t *record = range.Vertex(v);
        VvdVertex &vertex = vertices[v];
        vertex.weights = Game::Load<Game::Float3>(record + VertexField::kWeights);
        vertex.bones = Game::Load<decltype(vertex.bones)>(record + VertexField::kBones);
        vertex.boneCount = record[VertexField::kBoneCount];
        vertex.position = Game::Load<Game::Float3>(record + VertexField::kPosition);
        vertex.normal = Game::Load<Game::Float3>(record + VertexField::kNormal);
        vertex.uv = Game::Load<Game::Float2>(record + VertexField::kUv);
        vertex.tangent = range.tangents != nullptr ? Game::Load<Game::Float4>(range.Tangent(v)) : Game::Float4{ 1, 0, 0, 1 };
    }
    return vertices;
}

void StoreVertices(Game::Bytes &copy, Game::ByteView file, VertexRange range, const std::vector<VvdVertex> &vertices) {
    for (size_t v = 0; v < vertices.size(); ++v) {
        StoreVertex(copy.data() + (range.Vertex(v) - file.data), vertices[v]);
        if (range.tangents != nullptr) {
            Game::Store(copy.data() + (range.Tangent(v) - file.data), vertices[v].tangent);
        }
    }
}

Game::Bytes WriteVvd(const std::vector<const VvdMesh *> &meshes, size_t lodCount) {
    VvdHeader header = MakeVvdHeader(meshes, lodCount);
    const size_t count = header.lodVertices[0];
    StudioOutput file({}, kVvdMagic, VvdHeader::kSize, kVertexAlignment);
    StudioWriter writer(file);
    header.Fields(writer);
    file.bytes.Align(kVertexAlignment);
    writer.Value(VvdHeader::kVerticesAt, static_cast<uint32_t>(file.bytes.Position()));
    writer.Value(VvdHeader::kTangentsAt, static_cast<uint32_t>(file.bytes.Position() + count * kVertexSize));
    uint8_t *vertex = file.bytes.Zeros(count * (kVertexSize + kTangentSize)), *tangent = vertex + count * kVertexSize;
    for (size_t lod = lodCount; lod-- > 0;) {
        for (const VvdMesh *mesh : meshes) {
            for (size_t v = mesh->lodVertices[lod + 1]; v < mesh->lodVertices[lod]; ++v, vertex += kVertexSize, tangent += kTangentSize) {
                StoreVertex(vertex, mesh->vertices[v]);
                Game::Store(tangent, mesh->vertices[v].tangent);
            }
        }
    }
    return file.Finish();
}

} // namespace Assimp::Source

#endif
