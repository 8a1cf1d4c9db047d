#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/RigFile.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <cmath>

namespace Assimp::Sims3 {

namespace {

constexpr uint32_t kSims4RigVersion = 3, kSims3RigVersion = 4;

template <size_t Count>
std::array<float, Count> ReadBoneNumbers(ByteReader &in) {
    constexpr float kLargest = 1e6F;
    const auto numbers = in.Read<std::array<float, Count>>();
    if (!std::all_of(numbers.begin(), numbers.end(), [](float number) { return std::abs(number) < kLargest; })) {
        in.Fail("a bone's transform is not made of finite numbers of a usable size");
    }
    return numbers;
}

struct NamedBone {
    constexpr NamedBone(const char *text) :
            name(text), hash(Hash32(text)) {}

    const char *name;
    uint32_t hash;
};

constexpr NamedBone kNamedBones[] = {
#include "AssetLib/Sims/Sims3/Format/BoneNames.inl"
};

constexpr bool AreInHashOrder() {
    for (size_t i = 1; i < std::size(kNamedBones); ++i) {
        if (kNamedBones[i - 1].hash >= kNamedBones[i].hash) {
            return false;
        }
    }
    return true;
}
static_assert(AreInHashOrder());

constexpr std::string_view kHashPrefix = "0x";
constexpr unsigned kHashDigits = 8;

} // namespace

bool IsClearRig(ByteView bytes) {
    if (bytes.size < 2 * sizeof(uint32_t)) {
        return false;
    }
    const auto [major, minor] = Game::Load<std::array<uint32_t, 2>>(bytes.data);
    return (major == kSims4RigVersion || major == kSims3RigVersion) && (minor == 1 || minor == 2);
}

RigFile ReadRig(ByteReader in) {
    constexpr size_t kSmallestBone = 60;
    if (!IsClearRig(ByteReader(in).Take(in.Remaining()))) {
        Game::Fail<UnsupportedFileError>(in.FileName(), "this is not a rig in the clear format; compressed Granny rigs cannot be read");
    }
    RigFile rig;
    rig.isSims4 = in.U32() == kSims4RigVersion;
    in.U32(); // minor version
    rig.bones.resize(in.Count(kSmallestBone, "bones"));
    int32_t index = 0;
    for (RigBone &bone : rig.bones) {
        bone.position = ReadBoneNumbers<3>(in);
        bone.rotation = ReadBoneNumbers<4>(in);
        bone.scale = ReadBoneNumbers<3>(in);
        bone.name = in.FixedString(in.U32());
        in.I32(); // mirror bone
        bone.parent = in.I32();
        bone.hash = in.U32();
        in.U32(); // flags
        if (bone.parent < -1 || bone.parent >= index) {
            in.Fail("bone ", index, " has the parent ", bone.parent, ", which does not come before it");
        }
        ++index;
    }
    return rig;
}

std::string BoneName(uint32_t hash) {
    const auto isBefore = [](const NamedBone &bone, uint32_t wanted) { return bone.hash < wanted; };
    const NamedBone *bone = std::lower_bound(std::begin(kNamedBones), std::end(kNamedBones), hash, isBefore);
    return bone != std::end(kNamedBones) && bone->hash == hash ? bone->name : Game::Concat(kHashPrefix, Game::Hex(hash, kHashDigits));
}

uint32_t BoneHash(std::string_view name) {
    const bool hasPrefix = name.size() == kHashPrefix.size() + kHashDigits && Game::StartsWithIgnoreCase(name, kHashPrefix);
    const std::optional<uint64_t> number = hasPrefix ? Game::ParseHex(name.substr(kHashPrefix.size())) : std::nullopt;
    return number ? static_cast<uint32_t>(*number) : Hash32(name);
}

bool IsGameBone(std::string_view name) {
    return Game::EqualsIgnoreCase(BoneName(BoneHash(name)), name);
}

} // namespace Assimp::Sims3

#endif
