#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Format/SkmFilesPoseFile.h"

namespace Assimp::SKM {

namespace {

constexpr size_t kBoneRecordSize = 72, kFrameRecordSize = 68;

std::vector<Bone> ReadBones(Game::ByteReader table, uint32_t count) {
    table.Require(count, kBoneRecordSize, "bones");
    std::vector<Bone> bones(count);
    for (Bone &bone : bones) {
        bone.name = table.FixedString(kNameSize);
        bone.parent = table.I32();
        bone.flags = table.U32();
        if (bone.parent < -1 || bone.parent >= &bone - bones.data()) {
            table.Fail("bone \"", bone.name, "\" has the parent ", bone.parent, ", which does not come before it");
        }
    }
    return bones;
}

std::vector<Frame> ReadFrames(Game::ByteReader table, uint32_t count, uint32_t boneCount) {
    table.Require(count, kFrameRecordSize, "frames");
    if (count == 0) {
        table.Fail("there is no frame, and so no bind pose");
    }
    std::vector<Frame> frames(count);
    for (Frame &frame : frames) {
        frame.name = table.FixedString(kNameSize);
        frame.poses = table.At(table.U32(), "poses").Take(boneCount, kPoseSize, "poses");
    }
    return frames;
}

} // namespace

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
    for (const Bone &bone : file.bones) {
        writer.FixedString(bone.name, kNameSize);
        writer.I32(bone.parent);
        writer.U32(bone.flags);
    }
    size_t offset = writer.Position() + file.frames.size() * kFrameRecordSize;
    for (const Frame &frame : file.frames) {
        writer.FixedString(frame.name, kNameSize);
        writer.U32(offset);
        offset += file.bones.size() * kPoseSize;
    }
}

} // namespace Assimp::SKM

#endif
