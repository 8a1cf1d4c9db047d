/** @file RIG (_RIG, .grannyrig): a skeleton of The Sims 3 or 4, and the names of the games' bones, of which a GEOM has only hashes.
 *
 *  Resource type 0x8EAF13DE; Fields.h says where types are described. Of its two forms the "clear" one is read, and the compressed
 *  Granny 2 one is not. It is never written: meshes must fit the game's own rigs. */
#pragma once

#include "AssetLib/Sims/Sims3/Format/Fields.h"

namespace Assimp::Sims3 {

struct RigBone {
    /// Relative to the parent.
    Float3 position;
    Float4 rotation;
    Float3 scale;
    std::string name;
    /// Smaller than the bone's own index, or -1.
    int32_t parent;
    uint32_t hash;
};

struct RigFile {
    bool isSims4 = false;
    std::vector<RigBone> bones;
};

/// False for the compressed Granny rigs of early Sims 3.
bool IsClearRig(ByteView bytes);

RigFile ReadRig(ByteReader in);

constexpr std::string_view kTopBone = "b__ROOT__";

/// The name of a bone of the games, else the hash as 0x and eight digits.
std::string BoneName(uint32_t hash);

/// Undoes BoneName, and hashes any other name.
uint32_t BoneHash(std::string_view name);

/// Whether the name is one that BoneName gives.
bool IsGameBone(std::string_view name);

} // namespace Assimp::Sims3
