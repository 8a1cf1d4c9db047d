/** @file The codec of the .skp file. The structs view bytes that someone else owns. */
#pragma once

#include "AssetLib/GameCommon/Core/MathsPose.h"
#include "AssetLib/SKM/Format/SkmFilesSKMHeader.h"

namespace Assimp::SKM {

constexpr size_t kPoseSize = 28;
constexpr uint32_t kAttachmentFlag = 1;

struct Bone {
    std::string_view name;
    /// Smaller than the bone's own index, or -1.
    int32_t parent;
    uint32_t flags;
};

struct Frame {
    std::string_view name;
    Game::ByteView poses;

    // Relative to the bone's parent.
    aiQuaternion RotationOf(size_t bone) const { return Game::ToRotation(Game::Load<Game::Float4>(poses.data + bone * kPoseSize)); }
    aiVector3D PositionOf(size_t bone) const {
        return Game::ToVector(Game::Load<Game::Float3>(poses.data + bone * kPoseSize + sizeof(Game::Float4)));
    }
    Game::Pose PoseOf(size_t bone) const { return { RotationOf(bone), PositionOf(bone) }; }

    bool HasRotationOf(const Frame &other, size_t bone) const {
        return std::memcmp(poses.data + bone * kPoseSize, other.poses.data + bone * kPoseSize, sizeof(Game::Float4)) == 0;
    }
};

struct PoseFile {
    std::vector<Bone> bones;
    /// At least one. The first is the bind pose.
    std::vector<Frame> frames;
};

PoseFile ReadPoseFile(Game::ByteReader reader);
size_t PoseFileSize(size_t bones, size_t frames);

/// All but the poses, which follow frame after frame.
void WritePoseTables(Game::ByteWriter &writer, const PoseFile &file);

inline void StorePose(uint8_t *place, const Game::Pose &pose) {
    Game::Store(place, Game::ToFloat4(pose.rotation));
    Game::Store(place + sizeof(Game::Float4), Game::ToFloat3(pose.position));
}

} // namespace Assimp::SKM
