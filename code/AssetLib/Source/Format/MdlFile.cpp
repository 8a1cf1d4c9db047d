#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/MdlFile.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Format/GameTables.h"

#include <algorithm>
#include <limits>
#include <numeric>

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
constexpr size_t kLengthAt = 76, kBoneNamesAt = 364, kSecondHeaderAt = 400, kAnimationAlignment = 16;

/// studiohdr2_t. It is zero but for the model's whole name.
using SecondHeader = Named<256, 20>;

/// The game finds a bone by bisection in this table.
std::vector<uint8_t> BonesByName(const std::vector<StudioBone> &bones) {
    std::vector<uint8_t> order(bones.size());
    std::iota(order.begin(), order.end(), uint8_t(0));
    std::sort(
            order.begin(), order.end(), [&](uint8_t a, uint8_t b) { return Game::ToLower(bones[a].name) < Game::ToLower(bones[b].name); });
    return order;
}

/// With some to spare for the strings that follow.
size_t RoomFor(const std::vector<std::vector<Game::Bytes>> &animationData) {
    constexpr size_t kSpare = 256;
    size_t size = 0;
    for (const std::vector<Game::Bytes> &sections : animationData) {
        for (const Game::Bytes &section : sections) {
            size += section.size() + kSpare;
        }
    }
    return size;
}

void AppendAnimationData(Game::ByteWriter &bytes, const StudioAnimation &animation, const std::vector<Game::Bytes> &sections) {
    const size_t table = animation.start + Game::Load<uint32_t>(bytes.View().data + animation.start + StudioAnimation::kSectionsAt);
    for (size_t section = 0; section < sections.size(); ++section) {
        bytes.Align(kAnimationAlignment);
        const DataPlace place{ 0, static_cast<int32_t>(bytes.Position() - animation.start) };
        if (section == 0) {
            bytes.Patch(animation.start + StudioAnimation::kDataAt, place);
        }
        if (!animation.sections.empty()) {
            bytes.Patch(table + section * sizeof place, place);
        }
        bytes.Append(sections[section]);
    }
}

} // namespace

bool IsMdl(Game::ByteView start) {
    const int32_t version = start.Has(kMdlMagic) && start.size >= 8 ? Game::Load<int32_t>(start.data + 4) : 0;
    return version >= kFirstVersion && version <= kLastVersion;
}

MdlFile ReadMdl(const Game::ByteReader &file, Game::Budget &budget) {
    Game::ByteReader start = file;
    if (file.Size() < kMdlMagic.size() || !start.Take(kMdlMagic.size()).Has(kMdlMagic)) {
        Game::Fail<UnsupportedFileError>(file.FileName(), "this is not a Source model: it does not start with ", kMdlMagic);
    }
    if (const int32_t version = start.I32(); version < kFirstVersion || version > kLastVersion) {
        Game::Fail<UnsupportedFileError>(file.FileName(), "this model has version ", version, ", but Source models have ", kFirstVersion, " to ", kLastVersion);
    }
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

Game::Bytes WriteMdl(MdlFile &mdl, GameTables &tables, const std::vector<std::vector<Game::Bytes>> &animationData, std::string_view path) {
    StudioOutput file(kMdlMagic, MdlFile::kSize, sizeof(int32_t));
    StudioWriter header(file);
    std::vector<SecondHeader> second{ { mdl.name } };
    header.List(kSecondHeaderAt, 1, "second header", second);
    mdl.version = kWrittenVersion;
    mdl.Fields(header);
    tables.Fields(header);
    std::vector<uint8_t> boneOrder = BonesByName(mdl.bones);
    header.List(kBoneNamesAt, boneOrder.size(), "bones by name", boneOrder);
    file.bytes.Reserve(RoomFor(animationData));
    for (size_t i = 0; i < animationData.size(); ++i) {
        AppendAnimationData(file.bytes, mdl.animations[i], animationData[i]);
    }
    Game::Bytes bytes = file.Finish();
    if (bytes.size() > size_t(std::numeric_limits<int32_t>::max())) {
        Game::Fail(path, "an MDL holds at most 2 GiB, but the scene needs ", bytes.size(), " bytes");
    }
    Game::Store(bytes.data() + kLengthAt, static_cast<int32_t>(bytes.size()));
    return bytes;
}

} // namespace Assimp::Source

#endif
