#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/BoneNames.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims3/Format/Fields.h"

namespace Assimp::Sims3 {

namespace {

struct NamedBone {
    constexpr NamedBone(const char *text) :
            name(text), hash(Hash32(text)) {}

    const char *name;
    uint32_t hash;
};

constexpr NamedBone kNamedBones[] = {
#include "AssetLib/GameCommon/Core/Encoding.h"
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
