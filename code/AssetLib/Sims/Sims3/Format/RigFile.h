/** @file RIG, a skeleton in the clear format. */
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

} // namespace Assimp::Sims3
