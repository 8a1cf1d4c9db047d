/** @file GMDC, the geometry data container, field for field. Its arrays and names view bytes that the caller owns. */
#pragma once

#include "AssetLib/Sims/Sims2/Format/Rcol.h"

namespace Assimp::Sims2 {

/// Numbers of 16 bits in version 4, and of 32 before it.
struct IndexList {
    Game::ByteView bytes;
    bool isWide = false;

    size_t size() const { return isWide ? bytes.size / 4 : bytes.size / 2; }
    bool empty() const { return bytes.size == 0; }

    uint32_t operator[](size_t i) const {
        return isWide ? Game::Load<uint32_t>(bytes.data + 4 * i) : Game::Load<uint16_t>(bytes.data + 2 * i);
    }
};

/// What an element means. Files have others too.
enum class Identity : uint32_t {
    Position = 0x5B830781,
    Normal = 0x3B83078B,
    Uv = 0xBB8307AB,
    Color = 0xDB830795,
    Tangent = 0x89D92BA0,
    BoneIndices = 0xFBD70111,
    BoneWeights = 0x3BD70105,
    MorphMap = 0xDCF2CFDC,
    PositionDeltas = 0x5CF2CFE1,
    NormalDeltas = 0xCB6F3A6A
};

enum class Format : uint32_t {
    Float1,
    Float2,
    Float3,
    Float4,
    Bytes4
};

/// Which alias list of its linkage applies to an element.
enum class AliasClass : uint32_t {
    Position,
    Normal,
    Texture,
    None
};

constexpr uint32_t kUvSets = 4, kColorSets = 2, kMorphSlots = 4;
/// A morph map holds bytes.
constexpr size_t kMostMorphs = 256;
constexpr uint8_t kNoBone = 255;
constexpr uint32_t kTriangles = 2;
constexpr int32_t kSolid = -1;

/// One array of vertex data.
struct Element {
    uint32_t count = 0;
    Identity identity{};
    uint32_t set = 0;
    Format format{};
    AliasClass aliasClass = AliasClass::None;
    Game::ByteView data;
    /// The vertex of each value, in a sparse element only.
    IndexList items;
};

/// One vertex buffer.
struct Linkage {
    IndexList elements;
    uint32_t vertexCount = 0, activeCount = 0;
    std::array<IndexList, 3> aliases;
};

struct Group {
    uint32_t primitive = kTriangles, linkage = 0;
    std::string_view name;
    IndexList indices;
    int32_t drawOrder = kSolid;
    /// The joint id of each bone index. Empty if they are the same.
    IndexList joints;

    size_t TriangleCount() const { return primitive == kTriangles ? indices.size() / 3 : 0; }
};

/// From the mesh's space to the joint's.
struct BindTransform {
    Game::Float4 rotation{ 0, 0, 0, 1 };
    Game::Float3 translation{};
};

struct MorphPair {
    std::string_view group, channel;
};

/// A mesh for picking.
struct Hull {
    Game::Packed<Game::Float3> points;
    IndexList indices;
};

struct Geometry {
    static constexpr uint32_t kNewestVersion = 4;

    /// For messages.
    std::string_view file;
    RcolHeader header{ true, {}, { kGmdc.id } };
    Head head{ kGmdc.mainClass, kGmdc.id, kNewestVersion };
    ResourceName name;
    std::vector<Element> elements;
    std::vector<Linkage> linkages;
    std::vector<Group> groups;
    /// By joint id.
    std::vector<BindTransform> binds;
    std::vector<MorphPair> morphs;
    Hull staticHull;
    std::vector<Hull> jointHulls;
    Game::ByteView trailing;

    size_t TriangleCount() const;
};

/// Checks the layout, and the linkages and elements that groups and linkages name.
Geometry ReadGeometry(Game::ByteReader reader);

/// In the version of the head. The caller has checked that all indices fit it.
Game::Bytes WriteGeometry(const Geometry &geometry);

} // namespace Assimp::Sims2
