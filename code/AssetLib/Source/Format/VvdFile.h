/** @file VVD, the vertices and tangents of all meshes of a Source model, version 4.
 *
 *  Described by src/public/studio.h of the Source SDK 2013, whose names stand above each record,
 *  and at developer.valvesoftware.com/wiki/VVD. */
#pragma once

#include "AssetLib/Source/Format/MdlFile.h"

namespace Assimp::Source {

constexpr std::string_view kVvdMagic = "IDSV";

/// Where an mstudiovertex_t keeps what.
namespace VertexField {
constexpr size_t kWeights = 0, kBones = 12, kBoneCount = 15, kPosition = 16, kNormal = 28, kUv = 40;
} // namespace VertexField
constexpr size_t kBonesPerVertex = 3;

/// mstudiovertex_t, and the tangent that the file keeps apart from it.
struct VvdVertex {
    Game::Float3 weights{};
    std::array<uint8_t, kBonesPerVertex> bones{};
    uint8_t boneCount = 0;
    Game::Float3 position{}, normal{};
    Game::Float2 uv{};
    Game::Float4 tangent{};
};

/// vertexFileFixup_t. A range of stored vertices. The ranges, one after the other, give the order in which the MDL counts.
struct Fixup {
    static constexpr size_t kSize = 12;
    uint32_t lod = 0, first = 0, count = 0;

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, lod);
        io.Value(4, first);
        io.Value(8, count);
    }
};

/// vertexFileHeader_t.
struct VvdHeader {
    static constexpr size_t kSize = 64, kChecksumAt = 8, kVerticesAt = 56, kTangentsAt = 60;
    static constexpr int32_t kVersion = 4;
    int32_t version = kVersion;
    uint32_t checksum = 0, lodCount = 0, vertexOffset = 0, tangentOffset = 0;
    /// The vertices that each LOD and all coarser ones need.
    std::array<uint32_t, kMostLods> lodVertices{};
    std::vector<Fixup> fixups;

    template <class Io>
    void Fields(Io &io) {
        io.Value(4, version);
        io.Value(kChecksumAt, checksum);
        io.Value(12, lodCount);
        io.Value(16, lodVertices);
        io.Table(48, "fixups", fixups);
        io.Value(kVerticesAt, vertexOffset);
        io.Value(kTangentsAt, tangentOffset);
    }
};

/// Some vertices that are known to lie in the file, counted from 0 in the MDL's order. Passed by value, it stays in registers.
struct VertexRange {
    std::string_view file;
    /// The tangents may be null. So is the order, if the file has no fixups.
    const uint8_t *vertices, *tangents;
    const uint32_t *order;
    size_t first;

    size_t Stored(size_t index) const { return order == nullptr ? first + index : order[first + index]; }
    const uint8_t *Vertex(size_t index) const { return vertices + Stored(index) * kVertexSize; }
    const uint8_t *Tangent(size_t index) const { return tangents + Stored(index) * kTangentSize; }
};

/// Views the file's bytes.
class VvdFile {
public:
    VvdFile(const Game::ByteReader &file, Game::Budget &budget);

    uint32_t Checksum() const { return mChecksum; }

    /// Fails if the file has too few.
    VertexRange Range(uint64_t first, uint32_t count) const;

private:
    std::string_view mName;
    uint32_t mChecksum = 0;
    size_t mCount = 0;
    Game::ByteView mVertices, mTangents;
    /// Empty without fixups.
    std::vector<uint32_t> mOrder;
};

struct VvdMesh {
    /// Those come first that the coarsest LOD uses.
    std::vector<VvdVertex> vertices;
    /// The vertices that each LOD and all coarser ones need; 0 past the last LOD.
    std::array<uint32_t, kMostLods + 1> lodVertices{};
};

std::vector<VvdVertex> LoadVertices(VertexRange range, size_t count);

/// Writes `vertices` into `copy`, a copy of the `file` that `range` views, in place of the range's own.
void StoreVertices(Game::Bytes &copy, Game::ByteView file, VertexRange range, const std::vector<VvdVertex> &vertices);

/// The meshes are in the order of the MDL's groups and models. The checksum is left at 0.
Game::Bytes WriteVvd(const std::vector<const VvdMesh *> &meshes, size_t lodCount);

} // namespace Assimp::Source
