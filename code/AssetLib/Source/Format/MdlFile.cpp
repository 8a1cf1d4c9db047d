#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/MdlFile.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Format/GameTables.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>

namespace Assimp::Source {

namespace {

void CheckSkeleton(const Game::ByteReader &file, const MdlFile &mdl) {
    for (size_t i = 0; i < mdl.bones.size(); ++i) {
        const StudioBone &bone = mdl.bones[i];
        if (bone.parent < -1 || bone.parent >= static_cast<int64_t>(i)) {
            file.Fail("bone ", i, " (\"", bone.name, "\") has the parent ", bone.parent, ", which does not come before it");
        }
    }
    for (const Attachment &attachment : mdl.attachments) {
        if (attachment.bone >= mdl.bones.size()) {
            file.Fail("attachment \"", attachment.name, "\" is on bone ", attachment.bone, ", but there are ", mdl.bones.size());
        }
    }
}

void CheckFlexes(const Game::ByteReader &file, const BodyModel &model, size_t descriptors) {
    for (const StudioMesh &mesh : model.meshes) {
        for (const Flex &flex : mesh.flexes) {
            if (const uint32_t highest = std::max(flex.descriptor, flex.partner); highest >= descriptors) {
                file.Fail("a flex has descriptor ", highest, ", but there are ", descriptors);
            }
        }
    }
}

constexpr int32_t kWrittenVersion = 48;
constexpr size_t kLengthAt = 76, kBoneNamesAt = 364, kAnimationAlignment = 16;

/// The game finds a bone by bisection in this table.
std::vector<uint8_t> BonesByName(const std::vector<StudioBone> &bones) {
    std::vector<uint8_t> order(bones.size());
    std::iota(order.begin(), order.end(), uint8_t(0));
    std::sort(
            order.begin(), order.end(), [&](uint8_t a, uint8_t b) { return Game::ToLower(bones[a].name) < Game::ToLower(bones[b].name); });
    return order;
}

/// With some to spare for the strings that follow.
size_t RoomFor(const std::vector<AnimationBytes> &animations) {
    constexpr size_t kSpare = 256;
    size_t size = 0;
    for (const AnimationBytes &animation : animations) {
        for (const Game::Bytes &section : animation.sections) {
            size += section.size() + kSpare;
        }
    }
    return size;
}

void WriteIkRules(Game::ByteWriter &bytes, const StudioAnimation &animation, const IkRuleBytes &rules) {
    if (rules.place != 0) {
        for (size_t i = 0; i < rules.bytes.size(); ++i) {
            bytes.Patch(rules.place + i, rules.bytes[i]);
        }
    } else if (!rules.bytes.empty()) {
        bytes.Align(kAnimationAlignment);
        bytes.Patch(animation.start + StudioAnimation::kIkRulesAt, static_cast<uint32_t>(bytes.Position() - animation.start));
        bytes.Patch(animation.start + StudioAnimation::kIkRulesInBlockAt, int32_t(0));
        bytes.Append(rules.bytes);
    }
}

/// Places in the MDL count from the animation's record, so they change if that has moved from `oldStart`.
void WriteAnimationData(Game::ByteWriter &bytes, StudioAnimation animation, size_t oldStart, const std::vector<Game::Bytes> &sections) {
    if (sections.empty() && animation.start == oldStart) {
        return;
    }
    const auto follow = [&](DataPlace &place) {
        place[1] = place[0] == 0 ? static_cast<int32_t>(static_cast<size_t>(place[1]) + oldStart - animation.start) : place[1];
    };
    follow(animation.data);
    std::for_each(animation.sections.begin(), animation.sections.end(), follow);
    for (size_t section = 0; section < sections.size(); ++section) {
        bytes.Align(kAnimationAlignment);
        const DataPlace place{ 0, static_cast<int32_t>(bytes.Position() - animation.start) };
        animation.data = section == 0 ? place : animation.data;
        if (!animation.sections.empty()) {
            animation.sections[section] = place;
        }
        bytes.Append(sections[section]);
    }
    bytes.Patch(animation.start + StudioAnimation::kDataAt, animation.data);
    if (!animation.sections.empty()) {
        bytes.Align(sizeof(int32_t));
        bytes.Patch(animation.start + StudioAnimation::kSectionsAt, static_cast<uint32_t>(bytes.Position() - animation.start));
        bytes.WriteAll(animation.sections);
    }
}

/// Sliders name their controllers by offsets, not by numbers.
void FollowControllers(StudioWriter &header, Game::ByteView oldFile, Game::ByteView file, GameTables &tables) {
    constexpr size_t kOffsetAt = GameTables::kFlexControllersAt + sizeof(int32_t);
    const uint32_t shift = Game::Load<uint32_t>(file.data + kOffsetAt) - Game::Load<uint32_t>(oldFile.data + kOffsetAt);
    for (FlexSlider &slider : tables.flexSliders) {
        for (uint32_t &offset : slider.controllers) {
            offset += offset != 0 ? shift : 0;
        }
    }
    header.Table(GameTables::kFlexSlidersAt, "flex sliders", tables.flexSliders);
}

constexpr int32_t kGoldSrcVersion = 10;
/// The consoles' files are big-endian, magic included.
constexpr std::string_view kConsoleMagic = "TSDI";

/// Nothing for what is no studio model.
std::optional<int32_t> VersionOf(Game::ByteView start) {
    if (start.size < 8 || !(start.Has(kMdlMagic) || start.Has(kConsoleMagic))) {
        return std::nullopt;
    }
    auto bytes = Game::Load<Game::Byte4>(start.data + 4);
    if (start.Has(kConsoleMagic)) {
        std::reverse(bytes.begin(), bytes.end());
    }
    return Game::Load<int32_t>(bytes.data());
}

const char *GameOfVersion(int32_t version) {
    constexpr int32_t kFirstOfSource = 25;
    switch (version) {
    case kGoldSrcVersion: return " (GoldSrc, the engine of Half-Life)";
    case 52: return " (Titanfall)";
    case 53: return " (Titanfall 2)";
    case 54: return " (Apex Legends)";
    case 2531: return " (Vampire: The Masquerade - Bloodlines)";
    default: break;
    }
    if (version > 0 && version < kGoldSrcVersion) {
        return " (Half-Life before its release)";
    }
    return version >= kFirstOfSource && version < kFirstVersion ? " (Half-Life 2 before its release)" : "";
}

void RequireKnownVersion(Game::ByteReader file) {
    const Game::ByteView start = file.Take(std::min<size_t>(file.Size(), 8));
    if (!start.Has(kMdlMagic) && !start.Has(kConsoleMagic)) {
        Game::Fail<UnsupportedFileError>(file.FileName(), "this is not a Source model: it does not start with ", kMdlMagic);
    }
    const std::optional<int32_t> version = VersionOf(start);
    const bool isOfConsole = start.Has(kConsoleMagic);
    if (version && (*version < kFirstVersion || *version > kLastVersion || isOfConsole)) {
        Game::Fail<UnsupportedFileError>(file.FileName(), "this model has version ", *version, GameOfVersion(*version),
                isOfConsole ? " and is big-endian, for a console" : "", "; only Source models for the PC, of versions ", kFirstVersion,
                " to ", kLastVersion, ", can be read");
    }
}

} // namespace

bool IsMdl(Game::ByteView start) {
    return VersionOf(start).value_or(kGoldSrcVersion) != kGoldSrcVersion;
}

MdlFile ReadMdl(const Game::ByteReader &file, Game::Budget &budget) {
    RequireKnownVersion(file);
    MdlFile mdl;
    StudioReader header(file, budget, MdlFile::kSize);
    mdl.Fields(header);
    budget.Check(file.FileName(), mdl.bones.size(), Game::Limits::kNodes);
    budget.Check(file.FileName(), mdl.animations.size(), Game::Limits::kClips);
    CheckSkeleton(file, mdl);
    for (const BodyGroup &group : mdl.bodyGroups) {
        for (const BodyModel &model : group.models) {
            CheckFlexes(file, model, mdl.flexDescriptors.size());
        }
    }
    return mdl;
}

Game::Bytes WriteMdl(const MdlContent &content, std::string_view path) {
    MdlFile &mdl = content.mdl;
    GameTables &tables = content.tables;
    StudioOutput file(content.oldFile, kMdlMagic, MdlFile::kSize, sizeof(int32_t));
    StudioWriter header(file);
    if (content.oldFile.size == 0) {
        mdl.version = kWrittenVersion;
        tables.secondHeader.emplace_back().name = mdl.name;
        // Compilers put it right behind the first.
        header.List(GameTables::kSecondHeaderAt, 1, "second header", tables.secondHeader);
    }
    std::vector<size_t> oldStarts(mdl.animations.size());
    std::transform(
            mdl.animations.begin(), mdl.animations.end(), oldStarts.begin(), [](const StudioAnimation &each) { return each.start; });
    mdl.Fields(header);
    tables.Fields(header);
    if (content.oldFile.size > 0) {
        FollowControllers(header, content.oldFile, file.bytes.View(), tables);
    }
    if (!content.keepsBoneNames) {
        std::vector<uint8_t> boneOrder = BonesByName(mdl.bones);
        header.List(kBoneNamesAt, boneOrder.size(), "bones by name", boneOrder);
    }
    file.bytes.Reserve(RoomFor(content.animations));
    for (size_t i = 0; i < content.animations.size(); ++i) {
        WriteAnimationData(file.bytes, mdl.animations[i], oldStarts[i], content.animations[i].sections);
        WriteIkRules(file.bytes, mdl.animations[i], content.animations[i].ikRules);
    }
    Game::Bytes bytes = file.Finish();
    if (bytes.size() > size_t(std::numeric_limits<int32_t>::max())) {
        Game::Fail(path, "an MDL holds at most 2 GiB, but the scene needs ", bytes.size(), " bytes");
    }
    if (bytes.size() != content.oldFile.size) {
        Game::Store(bytes.data() + kLengthAt, static_cast<int32_t>(bytes.size()));
    }
    return bytes;
}

} // namespace Assimp::Source

#endif
