/** @file The codec of the .skm file. The structs view bytes that someone else owns. */
#pragma once

#include "AssetLib/GameCommon/Core/MessagesLimits.h"
#include "AssetLib/SKM/Format/SkmFilesSKMHeader.h"

namespace Assimp::SKM {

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

} // namespace Assimp::SKM
