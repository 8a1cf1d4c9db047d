#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Format/SkmFiles.h"

#include "AssetLib/GameCommon/Core/Files.h"

#include <algorithm>
#include <array>

namespace Assimp::SKM {

namespace {

constexpr std::string_view kSketchUpSignature = "\xFF\xFE\xFF\x0E";
constexpr size_t kMeshRecordSize = 156, kBoneRecordSize = 72, kFrameRecordSize = 68;

NameField ReadName(Game::ByteReader &record) {
    return NameField(record.Take(kNameSize).AsText());
}

/// `blocks` are all tables and arrays of the file that `file` reads.
FileEnd EndAfter(const std::vector<Game::ByteView> &blocks, const Game::ByteReader &file) {
    const Game::ByteView whole = file.At(0, "start").Take(file.Size());
    size_t end = 0;
    for (const Game::ByteView block : blocks) {
        end = std::max(end, static_cast<size_t>(block.end() - whole.data));
    }
    return { { whole.data + end, whole.size - end }, file.At(kSignature.size(), "size").U32() - static_cast<uint32_t>(end) };
}

void WriteHeaderStart(Game::ByteWriter &writer, size_t size, const FileEnd &end, size_t bones) {
    writer.Reserve(size + end.tail.size);
    writer.Append(kSignature);
    writer.U32(size + end.sizeExcess);
    writer.U32(bones);
}

void ReadVertices(Game::ByteReader reader, uint32_t count, uint32_t boneCount, SkmMesh &mesh) {
    reader.Require(count, sizeof(uint32_t) + SkmBoneVertex::kSize, "vertices");
    Game::ByteReader start = reader;
    mesh.vertices.reserve(count);
    for (uint32_t v = 0; v < count; ++v) {
        const VertexView vertex(reader.Take(sizeof(uint32_t)).data);
        reader.Take(vertex.size(), SkmBoneVertex::kSize, "influences");
        if (vertex.size() == 0) {
            reader.Fail("vertex ", v, " of mesh \"", mesh.name.Text(), "\" has no bone");
        }
        for (uint32_t i = 0; i < vertex.size(); ++i) {
            if (vertex[i].bone >= boneCount) {
                reader.Fail("vertex ", v, " of mesh \"", mesh.name.Text(), "\" uses bone ", vertex[i].bone,
                        ", but the model has ", boneCount);
            }
        }
        mesh.vertices.push_back(vertex);
    }
    mesh.vertexData = start.Take(reader.Position() - start.Position());
}

SkmMesh ReadMesh(Game::ByteReader &record, uint32_t boneCount) {
    SkmMesh mesh;
    mesh.shader = ReadName(record);
    mesh.name = ReadName(record);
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
    std::vector<SkpBone> bones(count);
    for (SkpBone &bone : bones) {
        bone.name = ReadName(table);
        bone.parent = table.I32();
        bone.flags = table.U32();
        if (bone.parent < -1 || bone.parent >= &bone - bones.data()) {
            table.Fail("bone \"", bone.name.Text(), "\" has the parent ", bone.parent, ", which does not come before it");
        }
    }
    return bones;
}

std::vector<SkpFrame> ReadFrames(Game::ByteReader table, uint32_t count, uint32_t boneCount) {
    if (count == 0) {
        table.Fail("there is no frame, and so no bind pose");
    }
    std::vector<SkpFrame> frames(count);
    for (SkpFrame &frame : frames) {
        frame.name = ReadName(table);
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
    reader.Skip(sizeof(uint32_t)); // the file's size
    const uint32_t bones = reader.U32();
    if (bones == 0) {
        reader.Fail("the model has no bones");
    }
    return bones;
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
    std::vector<Game::ByteView> blocks{ Game::ByteReader(table).Take(meshCount, kMeshRecordSize, "meshes") };
    for (uint32_t i = 0; i < meshCount; ++i) {
        // Meshes may share their vertices.
        budget.Spend(reader.FileName(), file.meshes.emplace_back(ReadMesh(table, file.boneCount)).vertexData.size, 1, "bytes of vertices");
        for (const Game::ByteView block : BlocksOf(file.meshes.back())) {
            blocks.push_back(block);
        }
    }
    file.end = EndAfter(blocks, reader);
    return file;
}

Game::Bytes WriteMeshFile(const MeshFile &file) {
    Game::ByteWriter table;
    size_t offset = kMeshHeaderSize + kMeshRecordSize * file.meshes.size();
    for (const SkmMesh &mesh : file.meshes) {
        table.FixedString(mesh.shader.AllBytes(), kNameSize);
        table.FixedString(mesh.name.AllBytes(), kNameSize);
        table.U32(mesh.uvs.size());
        table.U32(mesh.indices.size() / 3);
        table.U32(mesh.references.size());
        for (const Game::ByteView block : BlocksOf(mesh)) {
            table.U32(offset);
            offset += block.size;
        }
    }
    Game::ByteWriter writer;
    WriteHeaderStart(writer, offset, file.end, file.boneCount);
    writer.U32(file.meshes.size());
    writer.U32(kMeshHeaderSize);
    writer.Append(table.View());
    for (const SkmMesh &mesh : file.meshes) {
        for (const Game::ByteView block : BlocksOf(mesh)) {
            writer.Append(block);
        }
    }
    writer.Append(file.end.tail);
    return writer.Release();
}

void WriteVertex(Game::ByteWriter &writer, const std::vector<SkmBoneVertex> &influences) {
    writer.U32(influences.size());
    for (const SkmBoneVertex &influence : influences) {
        writer.Write(influence.position);
        writer.Write(influence.weight);
        writer.Write(influence.normal);
        writer.Write(influence.bone);
    }
}

PoseFile ReadPoseFile(Game::ByteReader reader) {
    const uint32_t boneCount = ReadHeaderStart(reader);
    const uint32_t frameCount = reader.U32();
    const Game::ByteReader bones = reader.At(reader.U32(), "bone table");
    const Game::ByteReader frames = reader.At(reader.U32(), "frame table");
    std::vector<Game::ByteView> blocks{ Game::ByteReader(bones).Take(boneCount, kBoneRecordSize, "bones"),
        Game::ByteReader(frames).Take(frameCount, kFrameRecordSize, "frames") };
    PoseFile file{ ReadBones(bones, boneCount), ReadFrames(frames, frameCount, boneCount) };
    for (const SkpFrame &frame : file.frames) {
        blocks.push_back(frame.poses);
    }
    file.end = EndAfter(blocks, reader);
    return file;
}

size_t PoseFileSize(size_t bones, size_t frames) {
    return kPoseHeaderSize + bones * kBoneRecordSize + frames * (kFrameRecordSize + bones * kPoseSize);
}

Game::Bytes WritePoseFile(const PoseFile &file) {
    Game::ByteWriter writer;
    WriteHeaderStart(writer, PoseFileSize(file.bones.size(), file.frames.size()), file.end, file.bones.size());
    writer.U32(file.frames.size());
    writer.U32(kPoseHeaderSize);
    writer.U32(kPoseHeaderSize + file.bones.size() * kBoneRecordSize);
    for (const SkpBone &bone : file.bones) {
        writer.FixedString(bone.name.AllBytes(), kNameSize);
        writer.I32(bone.parent);
        writer.U32(bone.flags);
    }
    size_t offset = writer.Position() + file.frames.size() * kFrameRecordSize;
    for (const SkpFrame &frame : file.frames) {
        writer.FixedString(frame.name.AllBytes(), kNameSize);
        writer.U32(offset);
        offset += file.bones.size() * kPoseSize;
    }
    for (const SkpFrame &frame : file.frames) {
        writer.FixedString(frame.poses.AsText(), file.bones.size() * kPoseSize);
    }
    writer.Append(file.end.tail);
    return writer.Release();
}

} // namespace Assimp::SKM

#endif
