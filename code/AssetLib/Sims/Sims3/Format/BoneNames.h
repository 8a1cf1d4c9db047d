/** @file A GEOM knows its bones by the hashes of their names. */
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace Assimp::Sims3 {

/// The name of a bone of the games, else the hash as 0x and eight digits.
std::string BoneName(uint32_t hash);

/// Undoes BoneName, and hashes any other name.
uint32_t BoneHash(std::string_view name);

/// Whether the name is one that BoneName gives.
bool IsGameBone(std::string_view name);

} // namespace Assimp::Sims3
