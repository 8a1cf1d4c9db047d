/** @file MDL, the main file of a Source model, versions 44 to 49: bones, meshes, flexes, material names and animation records.
 *  GameTables.h has the rest of it.
 *
 *  Described by src/public/studio.h of the Source SDK 2013 (github.com/ValveSoftware/source-sdk-2013), whose names stand
 *  above each record, and at developer.valvesoftware.com/wiki/MDL_(Source). */
#pragma once

#include "AssetLib/Source/Format/StudioRecords.h"

namespace Assimp::Source {

constexpr std::string_view kMdlMagic = "IDST", kAniMagic = "IDAG";
constexpr int32_t kFirstVersion = 44, kFirstVersionWithSections = 46, kLastVersion = 49;
constexpr size_t kMostLods = 8, kVertexSize = 48, kTangentSize = 16;

namespace ModelFlag {
constexpr int32_t kGeneratedHitboxes = 0x1, kStaticProp = 0x10, kShadowLod = 0x40, kFixedPointFlexes = 0x4000, kFlexScale = 0x200000;
/// Further UV sets follow the tangents in the VVD.
constexpr int32_t kExtraVertexData = 0x4000000;
} // namespace ModelFlag

/// Animations and sequences share the first two.
namespace ClipFlag {
constexpr int32_t kLoops = 0x1, kDelta = 0x4, kPost = 0x10, kNoData = 0x20, kFrameBased = 0x40;
} // namespace ClipFlag

constexpr float kUsualFrameRate = 30;

/// The game holds the deltas of flexes as 16-bit multiples of this, unless the model states another step.
constexpr float kUsualFlexScale = 1.F / 4096;

/// Three rows of four.
using Matrix3x4 = std::array<float, 12>;

template <size_t Size, size_t NameAt = 0>
struct Named {
    static constexpr size_t kSize = Size;
    std::string name;

    template <class Io>
    void Fields(Io &io) { io.Text(NameAt, name); }
};
/// mstudiotexture_t.
using MaterialName = Named<64>;
/// mstudioflexdesc_t.
using FlexDescriptor = Named<4>;
/// mstudiomodelgroup_t: a model whose animations this one plays too.
using Include = Named<8, 4>;

template <class T>
std::vector<std::string> NamesIn(const std::vector<T> &records) {
    std::vector<std::string> names(records.size());
    std::transform(records.begin(), records.end(), names.begin(), [](const T &record) { return record.name; });
    return names;
}

/// An entry of studiohdr_t::cdtextureindex.
struct MaterialFolder {
    static constexpr size_t kSize = 4;
    std::string name;

    template <class Io>
    void Fields(Io &io) { io.TextFromFileStart(0, name); }
};

/// mstudiobone_t.
struct StudioBone {
    static constexpr size_t kSize = 216;
    std::string name;
    int32_t parent = -1;
    Game::Float3 position{}, angles{}, positionScale{}, angleScale{};
    Game::Float4 rotation{};
    Matrix3x4 poseToBone{};
    size_t start = 0;

    template <class Io>
    void Fields(Io &io) {
        io.Start(start);
        io.Text(0, name);
        io.Value(4, parent);
        io.Value(32, position);
        io.Value(44, rotation);
        io.Value(60, angles);
        io.Value(72, positionScale);
        io.Value(84, angleScale);
        io.Value(96, poseToBone);
    }
};

/// mstudioattachment_t.
struct Attachment {
    static constexpr size_t kSize = 92;
    std::string name;
    int32_t flags = 0;
    uint32_t bone = 0;
    Matrix3x4 local{};
    size_t start = 0;

    template <class Io>
    void Fields(Io &io) {
        io.Start(start);
        io.Text(0, name);
        io.Value(4, flags);
        io.Value(8, bone);
        io.Value(12, local);
    }
};

/// mstudioflex_t, with its mstudiovertanim_t or mstudiovertanim_wrinkle_t. A stereo flex has a partner.
struct Flex {
    static constexpr size_t kSize = 60;
    /// A vertex has its number first, then these.
    static constexpr size_t kSpeedAt = 2, kSideAt = 3, kPositionAt = 4, kNormalAt = 10, kPlainVertexSize = 16;
    uint32_t descriptor = 0, partner = 0;
    Game::Float4 ramp{};
    uint8_t hasWrinkles = 0;
    Game::ByteView vertices;

    size_t VertexSize() const { return kPlainVertexSize + (hasWrinkles == 1 ? sizeof(int16_t) : 0); }

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, descriptor);
        io.Value(4, ramp);
        io.Value(28, partner);
        io.Value(32, hasWrinkles);
        io.View(20, VertexSize(), "flex vertices", vertices);
    }
};

/// mstudiomesh_t.
struct StudioMesh {
    static constexpr size_t kSize = 116;
    uint32_t skinSlot = 0, vertexCount = 0, firstVertex = 0;
    std::vector<Flex> flexes;
    int32_t isEye = 0, eyeball = 0, id = 0;
    /// The vertices that each LOD and all coarser ones need.
    std::array<uint32_t, kMostLods> lodVertices{};
    size_t start = 0;

    template <class Io>
    void Fields(Io &io) {
        io.Start(start);
        io.Value(0, skinSlot);
        io.OffsetOfOwner(4);
        io.Value(8, vertexCount);
        io.Value(12, firstVertex);
        io.Table(16, "flexes", flexes);
        io.Value(24, isEye);
        io.Value(28, eyeball);
        io.Value(32, id);
        io.Value(52, lodVertices);
    }
};

/// mstudiomodel_t.
struct BodyModel {
    static constexpr size_t kSize = 148;
    std::string name;
    std::vector<StudioMesh> meshes;
    uint32_t vertexCount = 0, vertexOffset = 0, tangentOffset = 0;
    size_t start = 0;

    template <class Io>
    void Fields(Io &io) {
        io.Start(start);
        io.FixedText(0, 64, name);
        io.Table(72, "meshes", meshes);
        io.Value(80, vertexCount);
        io.Value(84, vertexOffset);
        io.Value(88, tangentOffset);
    }
};

/// mstudiobodyparts_t. The game draws one model of each group.
struct BodyGroup {
    static constexpr size_t kSize = 16;
    std::string name;
    uint32_t base = 1;
    std::vector<BodyModel> models;
    size_t start = 0;

    template <class Io>
    void Fields(Io &io) {
        io.Start(start);
        io.Text(0, name);
        io.Value(8, base);
        io.Table({ 4, 12 }, "models", models);
    }
};

/// A block and an offset. In block 0 the offset counts from the animation's record; later blocks are in the ANI file.
using DataPlace = std::array<int32_t, 2>;

/// mstudioanimdesc_t.
struct StudioAnimation {
    static constexpr size_t kSize = 100, kDataAt = 52, kIkRulesAt = 64, kIkRulesInBlockAt = 68, kSectionsAt = 80;
    size_t start = 0;
    std::string name;
    float rate = 0;
    int32_t flags = 0, frames = 0, sectionFrames = 0;
    DataPlace data{};
    /// The first counts from the record; the second, if that is 0, from the block of `data`.
    int32_t ikRules = 0, ikRulesInBlock = 0;
    /// How many bones have another parent for a while.
    int32_t parentChanges = 0;
    std::vector<DataPlace> sections;

    bool IsDelta() const { return (flags & ClipFlag::kDelta) != 0; }
    size_t SectionCount() const { return sectionFrames > 0 && frames > 0 ? static_cast<size_t>(frames / sectionFrames) + 2 : 0; }

    template <class Io>
    void Fields(Io &io, int32_t version) {
        io.Start(start);
        io.OffsetOfOwner(0);
        io.Text(4, name);
        io.Value(8, rate);
        io.Value(12, flags);
        io.Value(16, frames);
        io.Value(kDataAt, data);
        io.Value(72, parentChanges);
        if constexpr (Io::kReads) {
            io.Value(kIkRulesAt, ikRules);
            io.Value(kIkRulesInBlockAt, ikRulesInBlock);
        }
        io.Link(kIkRulesAt);
        if (data[0] == 0) {
            io.Link(kIkRulesInBlockAt);
            io.Link(76); // the changes of parents
        }
        io.Link(kSectionsAt);
        io.Link(92); // the frames that stand in until a block is loaded
        if (version >= 45) {
            io.Value(84, sectionFrames);
        }
        // WriteMdl writes the sections, together with their data.
        if constexpr (Io::kReads) {
            io.List(kSectionsAt, version >= kFirstVersionWithSections ? SectionCount() : 0, "sections", sections);
        }
    }
};

/// For each skin, the material of each slot.
struct SkinTable {
    std::vector<MaterialName> materials;
    uint32_t slots = 0, skins = 0;
    std::vector<uint16_t> cells;

    /// Null if the table has no such cell, or the cell no material.
    const std::string *NameAt(size_t skin, size_t slot) const {
        const uint64_t cell = uint64_t(skin) * slots + slot;
        return slot < slots && cell < cells.size() && cells[cell] < materials.size() ? &materials[cells[cell]].name : nullptr;
    }

    template <class Io>
    void Fields(Io &io) {
        io.Table(204, "materials", materials);
        io.Value(220, slots);
        io.Value(224, skins);
        io.List(228, uint64_t(slots) * skins, "skin cells", cells);
    }
};

/// studiohdr_t.
struct MdlFile {
    static constexpr size_t kSize = 408, kChecksumAt = 8;
    int32_t version = 0, flags = 0;
    uint32_t checksum = 0;
    std::string name, surface, aniPath;
    std::vector<StudioBone> bones;
    std::vector<StudioAnimation> animations;
    SkinTable skinTable;
    std::vector<MaterialFolder> materialFolders;
    std::vector<BodyGroup> bodyGroups;
    std::vector<Attachment> attachments;
    std::vector<FlexDescriptor> flexDescriptors;
    std::vector<Include> includes;
    /// Start and end in the ANI file.
    std::vector<std::array<uint32_t, 2>> blocks;
    float flexScale = 0;

    template <class Io>
    void Fields(Io &io) {
        io.Value(4, version);
        io.Value(kChecksumAt, checksum);
        io.FixedText(12, 64, name);
        io.Value(152, flags);
        io.Table(156, "bones", bones);
        io.Table(180, "animations", animations, version);
        skinTable.Fields(io);
        io.Table(212, "material folders", materialFolders);
        io.Table(232, "body groups", bodyGroups);
        io.Table(240, "attachments", attachments);
        io.Table(260, "flex descriptors", flexDescriptors);
        io.Text(308, surface);
        io.Table(336, "included models", includes);
        io.Text(348, aniPath);
        io.Table(352, "animation blocks", blocks);
        io.Value(392, flexScale);
    }
};

/// Also for the versions that ReadMdl refuses by name, but not for GoldSrc's, which Assimp reads.
bool IsMdl(Game::ByteView start);

/// The result views the file's bytes. Its bones, attachments and flexes refer only to what exists.
MdlFile ReadMdl(const Game::ByteReader &file, Game::Budget &budget);

/// The mstudioikrule_t of an animation, followed by what they point to unless they stay in their place.
struct IkRuleBytes {
    static constexpr size_t kRuleSize = 152, kBoneAt = 12;
    Game::Bytes bytes;
    /// In the old file; 0 if they come from its ANI file.
    size_t place = 0;
};

/// What replaces the data of an animation. What is empty here stays as the old file has it.
struct AnimationBytes {
    /// One for each section, or one for all frames.
    std::vector<Game::Bytes> sections;
    IkRuleBytes ikRules;
};

struct GameTables;

struct MdlContent {
    MdlFile &mdl;
    GameTables &tables;
    /// One for each animation.
    const std::vector<AnimationBytes> &animations;
    /// The file that the records were read from and are laid over; empty for a new one, which gets version 48.
    Game::ByteView oldFile;
    /// Whether the bones have the old file's names in its order.
    bool keepsBoneNames;
};

/// The `start` of each record is its new place afterwards. `path` is for errors.
Game::Bytes WriteMdl(const MdlContent &content, std::string_view path);

} // namespace Assimp::Source
