#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Format/SkmFiles.h"

namespace Assimp::SKM {

namespace {

constexpr size_t kMeshRecordSize = 156;

void ReadVertices(Game::ByteReader reader, uint32_t count, uint32_t boneCount, Mesh &mesh) {
    reader.Require(count, sizeof(uint32_t) + Influence::kSize, "vertices");
    Game::ByteReader start = reader;
    mesh.vertices.reserve(count);
    for (uint32_t v = 0; v < count; ++v) {
        const VertexView vertex(reader.Take(sizeof(uint32_t)).data);
        reader.Take(vertex.size(), Influence::kSize, "influences");
        if (vertex.size() == 0) {
            reader.Fail("vertex ", v, " of mesh \"", mesh.name, "\" has no bone");
        }
        for (uint32_t i = 0; i < vertex.size(); ++i) {
            if (vertex[i].bone >= boneCount) {
                reader.Fail("vertex ", v, " of mesh \"", mesh.name, "\" uses bone ", vertex[i].bone, ", but the model has ", boneCount);
            }
        }
        mesh.vertices.push_back(vertex);
    }
    mesh.vertexData = start.Take(reader.Position() - start.Position());
}

Mesh ReadMesh(Game::ByteReader &record, uint32_t boneCount) {
    Mesh mesh;
    mesh.shader = record.FixedString(kNameSize);
    mesh.name = record.FixedString(kNameSize);
    const uint32_t vertexCount = record.U32();
    const uint64_t triangleCount = record.U32();
    const uint32_t referenceCount = record.U32();
    ReadVertices(record.At(record.U32(), "vertices"), vertexCount, boneCount, mesh);
    mesh.uvs = record.At(record.U32(), "UVs").Array<Game::Float2>(vertexCount, "UVs");
    mesh.indices = record.At(record.U32(), "triangles").Array<uint32_t>(3 * triangleCount, "indices");
    mesh.references = record.At(record.U32(), "references").Array<uint32_t>(referenceCount, "references");
    return mesh;
}

std::array<Game::ByteView, 4> BlocksOf(const Mesh &mesh) {
    return { mesh.vertexData, mesh.uvs.View(), mesh.indices.View(), mesh.references.View() };
}

} // namespace

MeshFile ReadMeshFile(Game::ByteReader reader, Game::Budget &budget) {
    MeshFile file;
    file.boneCount = ReadHeaderStart(reader);
    const uint32_t meshCount = reader.U32();
    Game::ByteReader table = reader.At(reader.U32(), "mesh table");
    table.Require(meshCount, kMeshRecordSize, "meshes");
    for (uint32_t i = 0; i < meshCount; ++i) {
        // Meshes may share their vertices.
        budget.Spend(reader.FileName(), file.meshes.emplace_back(ReadMesh(table, file.boneCount)).vertexData.size, 1, "bytes of vertices");
    }
    return file;
}

Game::Bytes WriteMeshFile(const MeshFile &file) {
    Game::ByteWriter table;
    size_t offset = kMeshHeaderSize + kMeshRecordSize * file.meshes.size();
    for (const Mesh &mesh : file.meshes) {
        table.FixedString(mesh.shader, kNameSize);
        table.FixedString(mesh.name, kNameSize);
        table.U32(mesh.uvs.size());
        table.U32(mesh.indices.size() / 3);
        table.U32(mesh.references.size());
        for (const Game::ByteView block : BlocksOf(mesh)) {
            table.U32(offset);
            offset += block.size;
        }
    }
    Game::ByteWriter writer;
    WriteHeaderStart(writer, offset, file.boneCount);
    writer.U32(file.meshes.size());
    writer.U32(kMeshHeaderSize);
    writer.Append(table.View());
    for (const Mesh &mesh : file.meshes) {
        for (const Game::ByteView block : BlocksOf(mesh)) {
            writer.Append(block);
        }
    }
    return writer.Release();
}

void WriteInfluence(Game::ByteWriter &writer, const Influence &influence) {
    writer.Write(influence.position);
    writer.Write(influence.weight);
    writer.Write(influence.normal);
    writer.Write(influence.bone);
}

} // namespace Assimp::SKM

#endif
