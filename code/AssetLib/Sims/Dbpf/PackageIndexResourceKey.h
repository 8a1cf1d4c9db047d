/** @file What a resource of any Sims game is known by. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/EncodingHexText.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <tuple>

namespace Assimp::Sims {

enum class Generation {
    Sims2,
    Sims3,
    Sims4
};

struct ResourceKey {
    uint32_t type = 0, group = 0;
    /// The Sims 2 has its instance in the low half, and its high instance, or 0, in the high half.
    uint64_t instance = 0;

    uint32_t InstanceLow() const { return static_cast<uint32_t>(instance); }
    uint32_t InstanceHigh() const { return static_cast<uint32_t>(instance >> 32); }

    /// As "015A1849-00000001-0123456789ABCDEF".
    std::string Text() const { return Game::Concat(Game::Hex(type, 8), "-", Game::Hex(group, 8), "-", Game::Hex(instance, 16)); }

    bool operator==(const ResourceKey &other) const { return type == other.type && group == other.group && instance == other.instance; }
    bool operator!=(const ResourceKey &other) const { return !(*this == other); }
    bool operator<(const ResourceKey &other) const {
        return std::tie(type, group, instance) < std::tie(other.type, other.group, other.instance);
    }
};

inline uint64_t MakeInstance(uint32_t high, uint32_t low) {
    return uint64_t(high) << 32 | low;
}

/// New, uncompressed content for the resource of a package that has this key.
struct Replacement {
    ResourceKey key;
    Game::Bytes bytes;
};

} // namespace Assimp::Sims
