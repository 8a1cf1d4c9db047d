/** @file Qfusion's skeletal models: the mesh file (.skm) and the pose file (.skp), which holds the bones and one strip of frames.
 *
 *  Both are little-endian, without padding, and their offsets count from the file's start. They are described in skmformat.txt,
 *  which comes with the compiler skmodel, and declared in the engine's qfiles.h, whose record names are given below.
 *  The structs view bytes that someone else owns. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Family.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <string>
#include <string_view>
#include <vector>

namespace Assimp::SKM {

inline constexpr Game::Family kFamily{ "skm", Game::kZUpFacingX, Game::Winding::Clockwise, Game::kMetresPerInch };

/// Both files start so: "SKM1", then the type 2.
constexpr std::string_view kSignature{ "SKM1\2\0\0\0", 8 };
constexpr size_t kNameSize = 64;
constexpr size_t kMeshHeaderSize = 24, kPoseHeaderSize = 28;

/// Reads the signature, the size field and the bone count, and returns the last.
uint32_t ReadHeaderStart(Game::ByteReader &reader);

/// Tells the two apart: each has its first table right after its header. Only an odd file needs its extension.
bool IsPoseFile(Game::ByteView start, std::string_view path);

/// A name in no stated encoding, with whatever stands behind its NUL.
class NameField {
public:
    explicit NameField(std::string_view bytes = {}) :
            mBytes(bytes) {}

    std::string_view Text() const { return mBytes.c_str(); }
    std::string_view AllBytes() const { return mBytes; }

private:
    std::string mBytes;
};

/// What the engines do not mind: bytes after the last record, and a size field that is off by so much from that record's end.
struct FileEnd {
    Game::ByteView tail;
    uint32_t sizeExcess = 0;
};

/// dskmbonevert_t, one influence on a vertex. The position and the normal are in the bone's space, and already multiplied by the weight.
struct SkmBoneVertex {
    static constexpr size_t kSize = 32;

    Game::Float3 position;
    float weight;
    Game::Float3 normal;
    uint32_t bone;
};

/// dskmvertex_t: a count, then that many influences.
class VertexView {
public:
    explicit VertexView(const uint8_t *place) :
            mPlace(place) {}

    uint32_t size() const { return Game::Load<uint32_t>(mPlace); }

    SkmBoneVertex operator[](size_t index) const {
        constexpr size_t kWeightAt = 12, kNormalAt = 16, kBoneAt = 28;
        const uint8_t *place = mPlace + sizeof(uint32_t) + index * SkmBoneVertex::kSize;
        return { Game::Load<Game::Float3>(place), Game::Load<float>(place + kWeightAt), Game::Load<Game::Float3>(place + kNormalAt),
            Game::Load<uint32_t>(place + kBoneAt) };
    }

private:
    const uint8_t *mPlace;
};

/// dskmmesh_t.
struct SkmMesh {
    NameField shader, name;
    /// All vertices. They differ in size, so the reader notes where each starts; the writer needs no such list.
    Game::ByteView vertexData;
    std::vector<VertexView> vertices;
    Game::Packed<Game::Float2> uvs;
    Game::Packed<uint32_t> indices;
    /// The bones that the engine must evaluate.
    Game::Packed<uint32_t> references;
};

/// dskmheader_t and all that it leads to.
struct MeshFile {
    uint32_t boneCount = 0;
    std::vector<SkmMesh> meshes;
    FileEnd end{};
};

/// Checks the bone of every influence, but not the indices.
MeshFile ReadMeshFile(Game::ByteReader reader, Game::Budget &budget);

/// Both writers put the records in the order of the compiler, from which all known files come.
Game::Bytes WriteMeshFile(const MeshFile &file);

void WriteVertex(Game::ByteWriter &writer, const std::vector<SkmBoneVertex> &influences);

/// dskpbonepose_t: a quaternion x, y, z, w and a translation, relative to the bone's parent.
using StoredPose = std::array<float, 7>;
constexpr size_t kPoseSize = sizeof(StoredPose);

inline Game::Pose ToPose(const StoredPose &stored) {
    return { Game::ToRotation({ stored[0], stored[1], stored[2], stored[3] }), { stored[4], stored[5], stored[6] } };
}

inline StoredPose ToStoredPose(const Game::Pose &pose) {
    const Game::Float4 rotation = Game::ToFloat4(pose.rotation);
    const Game::Float3 position = Game::ToFloat3(pose.position);
    return { rotation[0], rotation[1], rotation[2], rotation[3], position[0], position[1], position[2] };
}

/// SKM_BONEFLAG_ATTACH.
constexpr uint32_t kAttachmentFlag = 1;

/// dskpbone_t.
struct SkpBone {
    NameField name;
    /// Smaller than the bone's own index, or -1.
    int32_t parent;
    uint32_t flags;
};

/// dskpframe_t, with one pose a bone.
struct SkpFrame {
    NameField name;
    Game::ByteView poses;

    const uint8_t *At(size_t bone) const { return poses.data + bone * kPoseSize; }
    StoredPose StoredPoseOf(size_t bone) const { return Game::Load<StoredPose>(At(bone)); }
    aiQuaternion RotationOf(size_t bone) const { return Game::ToRotation(Game::Load<Game::Float4>(At(bone))); }
    aiVector3D PositionOf(size_t bone) const { return Game::ToVector(Game::Load<Game::Float3>(At(bone) + sizeof(Game::Float4))); }
    Game::Pose PoseOf(size_t bone) const { return { RotationOf(bone), PositionOf(bone) }; }
};

/// dskpheader_t and all that it leads to.
struct PoseFile {
    std::vector<SkpBone> bones;
    /// At least one. The first is the bind pose.
    std::vector<SkpFrame> frames;
    FileEnd end{};
};

PoseFile ReadPoseFile(Game::ByteReader reader);
size_t PoseFileSize(size_t bones, size_t frames);
/// The poses of all frames come last before the tail. Where a frame has none, they are zeros.
Game::Bytes WritePoseFile(const PoseFile &file);

} // namespace Assimp::SKM
