/** @file Finds the rig of a mesh, which does not name it. */
#pragma once

#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims3/Format/PartFiles.h"
#include "AssetLib/Sims/Sims3/Format/RigFile.h"

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace Assimp::Sims3 {

struct RigWish {
    /// A loose mesh or a part. All ages share their bones' names, so only its CASP or its name tells which rig it was made for.
    struct Wearer {
        std::string name;
        const Casp *casp = nullptr;
    };

    /// The hashes that the rig must have.
    std::set<uint32_t> bones;
    /// At least one.
    std::vector<Wearer> wearers;
    bool isSims4 = false;
};

/// The rig that AI_CONFIG_IMPORT_SIMS3_RIG names; else the best in the opened package, beside it or in the search paths, with a note.
std::optional<RigFile> ChooseRig(Sims::ResourcePool &pool, const RigWish &wish);

} // namespace Assimp::Sims3
