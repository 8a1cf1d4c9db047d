/** @file Finds the rig of a mesh, which does not say which it needs. */
#pragma once

#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims3/Format/RigFile.h"

#include <set>

namespace Assimp::Sims3 {

struct RigWish {
    /// The hashes that the rig must have.
    std::set<uint32_t> bones;
    /// Of the mesh or part. Its first two letters tell age and species, whose rigs share their bones' names.
    std::string name;
    bool isSims4 = false;
};

/// The rig that AI_CONFIG_IMPORT_SIMS3_RIG names; else the best in the opened package or beside it; else in the search paths.
std::optional<RigFile> ChooseRig(Sims::ResourcePool &pool, const RigWish &wish);

} // namespace Assimp::Sims3
