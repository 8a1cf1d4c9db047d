/** @file The mesh file (.skm) and the pose file (.skp). The structs view bytes that someone else owns. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"

namespace Assimp::SKM {

/// Both files start so: "SKM1", then the type 2.
constexpr std::string_view kSignature{ "SKM1\2\0\0\0", 8 };
constexpr size_t kNameSize = 64;
constexpr size_t kMeshHeaderSize = 24, kPoseHeaderSize = 28;

/// Reads the signature, the size field and the bone count, and returns the last.
uint32_t ReadHeaderStart(Game::ByteReader &reader);
void WriteHeaderStart(Game::ByteWriter &writer, size_t fileSize, size_t bones);

/// Tells the two apart: each has its first table right after its header. Only an odd file needs its extension.
bool IsPoseFile(Game::ByteView start, std::string_view path);

/// The position and the normal are in the bone's space, and already multiplied by the weight.
struct Influence {
    static constexpr size_t kSize = 32;

    Game::Float3 position;
    float weight;
    Game::Float3 normal;
    uint32_t bone;
};

/// A count, then that many influences.
class VertexView {
public:
    explicit VertexView(const uint8_t *place) :
            mPlace(place) {}

    uint32_t size() const { return Game::Load<uint32_t>(mPlace); }

    Influence operator[](size_t index) const {
        const uint8_t *place = mPlace + sizeof(uint32_t) + index * Influence::kSize;
        return { Game::Load<Game::Float3>(place), Game::Load<float>(place + 12), Game::Load<Game::Float3>(place + 16),
            Game::Load<uint32_t>(place + 28) };
    }

private:
    const uint8_t *mPlace;
};

struct Mesh {
    std::string_view shader, name;
    /// All vertices. They differ in size, so the reader notes where each starts; the writer needs no such list.
    Game::ByteView vertexData;
    std::vector<VertexView> vertices;
    Game::Packed<Game::Float2> uvs;
    Game::Packed<uint32_t> indices;
    /// The bones that the engine must evaluate.
    Game::Packed<uint32_t> references;
};

struct MeshFile {
    uint32_t boneCount = 0;
    std::vector<Mesh> meshes;
};

/// Checks the bone of every influence, but not the indices.
MeshFile ReadMeshFile(Game::ByteReader reader, Game::Budget &budget);
Game::Bytes WriteMeshFile(const MeshFile &file);

void WriteInfluence(Game::ByteWriter &writer, const Influence &influence);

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
