/** @file The wearable parts of a package, found without reading their meshes. */
#pragma once

#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims3/Format/PartFiles.h"

namespace Assimp::Sims3 {

/// Between a part's short name and its LOD in the name of a mesh.
constexpr std::string_view kLodMark = "_lod";

struct PackagePart {
    /// Both are unique. The short one starts the names of its meshes, and leaves room in Blender's 63 bytes.
    std::string name, shortName;
    /// Missing for meshes that no CASP names.
    std::optional<Casp> casp;
    /// Only the meshes that the opened package holds; no LOD is empty.
    LodList lods;
    /// Whether no list names these meshes, so that only their sizes can tell which LOD each is.
    bool isUnlisted = false;
};

/// Those of the CASPs, then of the other VPXYs, then the groups of the other meshes. Parts may share meshes.
std::vector<PackagePart> ListParts(Sims::ResourcePool &pool);

/// The finest LOD that is not finer than `wanted`, else the coarsest.
const LodList::value_type &ChooseLod(const LodList &lods, int wanted);

/// The BGEO or the VPXY that a BBLN leads to; null if either is missing.
const Sims::Entry *FindMorphResource(Sims::ResourcePool &pool, const ResourceKey &bbln);

} // namespace Assimp::Sims3
