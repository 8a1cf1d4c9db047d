/** @file Makes The Sims 2's resources field by field, with none of the product's codecs. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/Sims/Dbpf/PackageIndex.h"
#include "Support/MemoryFiles.h"

#include <optional>

namespace Assimp::GameTest::TS2 {

using Game::Float3;
using Game::Float4;
using Numbers = std::vector<uint32_t>;
using TextPairs = std::vector<std::pair<std::string, std::string>>;

constexpr uint32_t kGmdc = 0xAC4F8687, kCres = 0xE519C933, kShpe = 0xFC6EB1F7, kGmnd = 0x7BA3838C, kTxmt = 0x49596978,
                   kTxtr = 0x1C4A276C, kLifo = 0xED534136, kAnim = 0xFB00791E;
constexpr uint32_t kPosition = 0x5B830781, kNormal = 0x3B83078B, kUv = 0xBB8307AB, kColor = 0xDB830795, kTangent = 0x89D92BA0,
                   kBones = 0xFBD70111, kWeights = 0x3BD70105, kMorphMap = 0xDCF2CFDC, kDeltas = 0x5CF2CFE1, kNormalDeltas = 0xCB6F3A6A;
constexpr uint32_t kNoId = 0x7FFFFFFF;
constexpr float kHalfRoot = 0.70710678F;

/// For a name in lower case without a prefix, in the game's group.
Sims::ResourceKey KeyOf(uint32_t type, const std::string &name);

struct Gmdc {
    struct Element {
        uint32_t identity, set, format, aliasClass;
        Bytes data;
        Numbers items{};
        /// As ParseGmdc found it.
        uint32_t count = 0;

        std::vector<float> Floats() const;
    };
    struct Linkage {
        Numbers elements;
        uint32_t vertices;
        std::array<Numbers, 3> aliases{};
        uint32_t active = 0;
    };
    struct Group {
        std::string name;
        uint32_t linkage;
        Numbers indices;
        Numbers joints{};
        int32_t drawOrder = -1;
        uint32_t primitive = 2;
    };
    struct Bind {
        Float4 rotation{ 0, 0, 0, 1 };
        Float3 translation{};
    };
    struct Hull {
        std::vector<Float3> points;
        Numbers indices;
    };

    bool hasMarker = true;
    uint32_t version = 4;
    std::string name = "thing_tslocator_gmdc";
    std::vector<Element> elements;
    std::vector<Linkage> linkages;
    std::vector<Group> groups;
    std::vector<Bind> binds;
    TextPairs morphs;
    Hull hull;
    std::vector<Hull> jointHulls;

    /// These add an element to the last linkage.
    void AddFloats(uint32_t identity, uint32_t set, uint32_t width, const std::vector<float> &values);
    void AddBytes(uint32_t identity, uint32_t set, const Bytes &values);

    /// A group with a linkage of its own: (x, 0, 0), (x + 1, 0, 0) and (x, 1, 0).
    void AddTriangle(const std::string &group, float x = 0);

    /// Null if the group's linkage has none.
    const Element *Find(const Group &group, uint32_t identity, uint32_t set = 0) const;

    Bytes Make() const;
};

/// One group, "frame", of one triangle.
Gmdc OneTriangle();

struct Node {
    std::string tag;
    int parent = -1;
    Float3 translation{};
    uint32_t id = kNoId;
    /// Names of SHPEs.
    std::vector<std::string> shapes{};
    Float4 rotation{ 0, 0, 0, 1 };
    std::optional<Float4> orientation{};
    /// Of a node without shapes.
    std::string className = "cTransformNode";
    /// Blocks that it names as children beyond its true ones. Node N is block N + 1.
    Numbers moreChildren{};
};

/// It ends in a data list with every kind of value, and a tag.
Bytes MakeCres(const std::string &name, const std::vector<Node> &nodes);

/// `items` are the level of detail and the name of a GMND; `parts` a group and its material.
Bytes MakeShpe(const std::vector<std::pair<uint32_t, std::string>> &items, const TextPairs &parts, uint32_t version = 8);
Bytes MakeGmnd(const std::string &gmdc, uint32_t version = 12);
Bytes MakeTxmt(const TextPairs &values, const std::string &shader = "StandardMaterial");

struct Mip {
    Bytes pixels;
    std::string lifo{};
};

/// A square image; the smallest mip first.
Bytes MakeTxtr(uint32_t side, uint32_t format, const std::vector<Mip> &mips, uint32_t version = 9);
Bytes MakeLifo(uint32_t side, const Bytes &pixels);

struct Anim {
    struct Curve {
        uint8_t flags;
        uint16_t keys;
        std::vector<int> words;
    };
    struct Channel {
        std::string name;
        uint32_t attribute;
        std::vector<Curve> curves;
        bool isAbsolute = true;
    };
    struct Target {
        std::string name;
        uint16_t type;
        std::vector<Channel> channels;
    };
    struct Chain {
        std::string first, last, pole, goal, weight{};
        uint8_t goalType = 0;
        std::string twist{}, contact{};
        /// If not empty, the contact channel of a second goal, which lies on an object.
        std::string objectContact{};
    };

    std::string name = "move_anim";
    uint16_t ticks = 100;
    std::vector<Target> targets;
    /// Of the first target.
    std::vector<Chain> chains;
    uint32_t version = 6;

    Bytes Make() const;
};

/// Curves of one key a frame.
Anim::Curve Degrees(const std::vector<float> &values);
Anim::Curve Metres(const std::vector<float> &values);
Anim::Curve Shares(const std::vector<float> &values);

} // namespace Assimp::GameTest::TS2
