#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Format/SkmFiles.h"

#include "AssetLib/GameCommon/Core/Files.h"

namespace Assimp::SKM {

namespace {

constexpr std::string_view kSketchUpSignature = "\xFF\xFE\xFF\x0E";
constexpr size_t kMeshRecordSize = 156, kBoneRecordSize = 72, kFrameRecordSize = 68;

void ReadVertices(Game::ByteReader reader, uint32_t count, uint32_t boneCount, SkmMesh &mesh) {
    reader.Require(count, sizeof(uint32_t) + SkmBoneVertex::kSize, "vertices");
    Game::ByteReader start = reader;
    mesh.vertices.reserve(count);
    for (uint32_t v = 0; v < count; ++v) {
        const VertexView vertex(reader.Take(sizeof(uint32_t)).data);
        reader.Take(vertex.size(), SkmBoneVertex::kSize, "influences");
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

SkmMesh ReadMesh(Game::ByteReader &record, uint32_t boneCount) {
    SkmMesh mesh;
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

std::array<Game::ByteView, 4> BlocksOf(const SkmMesh &mesh) {
    return { mesh.vertexData, mesh.uvs.View(), mesh.indices.View(), mesh.references.View() };
}

std::vector<SkpBone> ReadBones(Game::ByteReader table, uint32_t count) {
    table.Require(count, kBoneRecordSize, "bones");
    std::vector<SkpBone> bones(count);
    for (SkpBone &bone : bones) {
        bone.name = table.FixedString(kNameSize);
        bone.parent = table.I32();
        bone.flags = table.U32();
        if (bone.parent < -1 || bone.parent >= &bone - bones.data()) {
            table.Fail("bone \"", bone.name, "\" has the parent ", bone.parent, ", which does not come before it");
        }
    }
    return bones;
}

std::vector<SkpFrame> ReadFrames(Game::ByteReader table, uint32_t count, uint32_t boneCount) {
    table.Require(count, kFrameRecordSize, "frames");
    if (count == 0) {
        table.Fail("there is no frame, and so no bind pose");
    }
    std::vector<SkpFrame> frames(count);
    for (SkpFrame &frame : frames) {
        frame.name = table.FixedString(kNameSize);
        frame.poses = table.At(table.U32(), "poses").Take(boneCount, kPoseSize, "poses");
    }
    return frames;
}

} // namespace

uint32_t ReadHeaderStart(Game::ByteReader &reader) {
    const Game::ByteView start = Game::ByteReader(reader).Take(reader.Remaining());
    if (start.Has(kSketchUpSignature)) {
        Game::Fail<UnsupportedFileError>(reader.FileName(), "this is a SketchUp document, not a Qfusion model");
    }
    if (!start.Has(kSignature)) {
        Game::Fail<UnsupportedFileError>(reader.FileName(), "this is not a Qfusion model: it does not start with SKM1 and the type 2");
    }
    reader.Skip(kSignature.size());
    // The engines do not mind a wrong size either.
    reader.Skip(sizeof(uint32_t));
    const uint32_t bones = reader.U32();
    if (bones == 0) {
        reader.Fail("the model has no bones");
    }
    return bones;
}

void WriteHeaderStart(Game::ByteWriter &writer, size_t fileSize, size_t bones) {
    writer.Reserve(fileSize);
    writer.Append(kSignature);
    writer.U32(fileSize);
    writer.U32(bones);
}

bool IsPoseFile(Game::ByteView start, std::string_view path) {
    constexpr size_t kFirstTableField = 20;
    const uint32_t firstTable = start.size >= kMeshHeaderSize ? Game::Load<uint32_t>(start.data + kFirstTableField) : 0;
    return firstTable == kPoseHeaderSize || (firstTable != kMeshHeaderSize && Game::ExtensionOf(path) == "skp");
}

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
    for (const SkmMesh &mesh : file.meshes) {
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
    for (const SkmMesh &mesh : file.meshes) {
        for (const Game::ByteView block : BlocksOf(mesh)) {
            writer.Append(block);
        }
    }
    return writer.Release();
}

void WriteInfluence(Game::ByteWriter &writer, const SkmBoneVertex &influence) {
    writer.Write(influence.position);
    writer.Write(influence.weight);
    writer.Write(influence.normal);
    writer.Write(influence.bone);
}

PoseFile ReadPoseFile(Game::ByteReader reader) {
    PoseFile file;
    const uint32_t boneCount = ReadHeaderStart(reader);
    const uint32_t frameCount = reader.U32();
    file.bones = ReadBones(reader.At(reader.U32(), "bone table"), boneCount);
    file.frames = ReadFrames(reader.At(reader.U32(), "frame table"), frameCount, boneCount);
    return file;
}

size_t PoseFileSize(size_t bones, size_t frames) {
    return kPoseHeaderSize + bones * kBoneRecordSize + frames * (kFrameRecordSize + bones * kPoseSize);
}

void WritePoseTables(Game::ByteWriter &writer, const PoseFile &file) {
    WriteHeaderStart(writer, PoseFileSize(file.bones.size(), file.frames.size()), file.bones.size());
    writer.U32(file.frames.size());
    writer.U32(kPoseHeaderSize);
    writer.U32(kPoseHeaderSize + file.bones.size() * kBoneRecordSize);
    for (const SkpBone &bone : file.bones) {
        writer.FixedString(bone.name, kNameSize);
        writer.I32(bone.parent);
        writer.U32(bone.flags);
    }
    size_t offset = writer.Position() + file.frames.size() * kFrameRecordSize;
    for (const SkpFrame &frame : file.frames) {
        writer.FixedString(frame.name, kNameSize);
        writer.U32(offset);
        offset += file.bones.size() * kPoseSize;
    }
}

} // namespace Assimp::SKM

#endif
