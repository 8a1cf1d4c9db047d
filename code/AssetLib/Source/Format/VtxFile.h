/** @file VTX, the triangles of each mesh and level of detail (LOD) of a Source model, version 7. Its tree mirrors the MDL's.
 *
 *  Described by src/public/optimize.h of the Source SDK 2013, whose names stand above each record,
 *  and at developer.valvesoftware.com/wiki/VTX. */
#pragma once

#include "AssetLib/Source/Format/StudioRecords.h"

namespace Assimp::Source {

/// Some compilers of version 49 add a table of topology to strips and strip groups. Nothing in the file says so.
constexpr size_t kTopologySize = 8;

/// StripHeader_t, with its BoneStateChangeHeader_t.
struct Strip {
    static constexpr size_t kSize = 27;
    static constexpr uint8_t kList = 1, kTriangleStrip = 2;
    uint32_t indexCount = 0, firstIndex = 0, vertexCount = 0, firstVertex = 0;
    uint16_t bonesPerVertex = 0;
    uint8_t flags = kList;
    /// Pairs of a hardware slot and a bone.
    Game::ByteView boneChanges;

    bool IsList() const { return (flags & kTriangleStrip) == 0; }

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, indexCount);
        io.Value(4, firstIndex);
        io.Value(8, vertexCount);
        io.Value(12, firstVertex);
        io.Value(16, bonesPerVertex);
        io.Value(18, flags);
        io.View(19, sizeof(Words<2>), "bone changes", boneChanges);
    }
};

/// StripGroupHeader_t, with its Vertex_t.
struct StripGroup {
    static constexpr size_t kSize = 25, kVertexSize = 9, kNumberAt = 4, kBonesAt = 6;
    static constexpr uint8_t kFlexed = 1, kHardwareSkinned = 2, kDeltaFlexed = 4;
    Game::ByteView vertices, indices;
    std::vector<Strip> strips;
    uint8_t flags = 0;
    uint32_t topologyCount = 0;

    template <class Io>
    void Fields(Io &io, size_t extraSize) {
        io.SizedTable(16, Strip::kSize + extraSize, "strips", strips);
        io.View(0, kVertexSize, "strip vertices", vertices);
        io.View(8, sizeof(uint16_t), "indices", indices);
        io.Value(24, flags);
        if (extraSize > 0) {
            io.Value(kSize, topologyCount);
        }
    }
};

/// MeshHeader_t.
struct VtxMesh {
    static constexpr size_t kSize = 9;
    static constexpr uint8_t kEyes = 2;
    std::vector<StripGroup> groups;
    uint8_t flags = 0;

    template <class Io>
    void Fields(Io &io, size_t extraSize) {
        io.SizedTable(0, StripGroup::kSize + extraSize, "strip groups", groups, extraSize);
        io.Value(8, flags);
    }
};

/// ModelLODHeader_t.
struct VtxLod {
    static constexpr size_t kSize = 12;
    std::vector<VtxMesh> meshes;
    float switchPoint = 0;

    template <class Io>
    void Fields(Io &io, size_t extraSize) {
        io.Table(0, "meshes", meshes, extraSize);
        io.Value(8, switchPoint);
    }
};

/// A record that is nothing but a table.
template <class Item>
struct VtxList {
    static constexpr size_t kSize = 8;
    std::vector<Item> items;

    template <class Io, class... More>
    void Fields(Io &io, More... more) { io.Table(0, "records", items, more...); }
};
/// ModelHeader_t.
using VtxModel = VtxList<VtxLod>;
/// BodyPartHeader_t.
using VtxBodyGroup = VtxList<VtxModel>;

/// MaterialReplacementHeader_t.
struct MaterialReplacement {
    static constexpr size_t kSize = 6;
    uint16_t material = 0;
    std::string name;

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, material);
        io.Text(2, name);
    }
};

/// FileHeader_t.
struct VtxFile {
    static constexpr size_t kSize = 36, kChecksumAt = 16;
    static constexpr int32_t kVersion = 7;
    int32_t version = kVersion, cacheSize = 0, bonesPerVertex = 3;
    uint16_t bonesPerStrip = 0, bonesPerTriangle = 9;
    uint32_t checksum = 0, lodCount = 0;
    /// 0 or kTopologySize.
    size_t extraSize = 0;
    std::vector<VtxBodyGroup> bodyGroups;
    /// For each LOD, the materials that it replaces.
    std::vector<VtxList<MaterialReplacement>> replacements;

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, version);
        io.Value(4, cacheSize);
        io.Value(8, bonesPerStrip);
        io.Value(10, bonesPerTriangle);
        io.Value(12, bonesPerVertex);
        io.Value(kChecksumAt, checksum);
        io.Value(20, lodCount);
        io.Table(28, "body groups", bodyGroups, extraSize);
        io.List(24, lodCount, "replacement lists", replacements);
    }
};

struct MdlFile;

/// The VtxFile::extraSize that most models of this version have.
size_t UsualExtraSize(const MdlFile &mdl);

/// The file has no signature, so this looks for a header that makes sense.
bool IsVtx(Game::ByteView start);

/// The result views the file's bytes. It has the MDL's groups, models and meshes, and each model that has meshes has every LOD.
VtxFile ReadVtx(const Game::ByteReader &file, const MdlFile &mdl, Game::Budget &budget);

/// The numbers, within the mesh, of the vertices of all its triangles.
std::vector<uint16_t> ReadCorners(const VtxMesh &mesh, std::string_view file, Game::Budget &budget);

/// `oldFile` is the one that `vtx` was read from and is laid over, or empty.
Game::Bytes WriteVtx(VtxFile &vtx, Game::ByteView oldFile);

} // namespace Assimp::Source
