/** @file Reads the meshes and morphs of the parts that the properties choose. */
#pragma once

#include "AssetLib/Sims/Sims3/Format/Geom.h"
#include "AssetLib/Sims/Sims3/Import/MorphSource.h"
#include "AssetLib/Sims/Sims3/Import/PackageParts.h"

#include <set>

namespace Assimp::Sims3 {

struct LoadedMesh {
    ResourceKey key;
    /// Its place in its LOD's list.
    size_t number;
    /// The GEOM's views point into these, which stay in place when they are moved.
    Game::RawBytes bytes;
    Geom geom;
    std::set<uint32_t> bones;
};

struct LoadedPart {
    const PackagePart &part;
    int lod;
    std::vector<LoadedMesh> meshes;
};

/// At least one, else it fails. A damaged mesh costs only itself.
std::vector<LoadedPart> LoadParts(Sims::ResourcePool &pool, const std::vector<PackagePart> &parts);

std::vector<MorphSource> ReadPartMorphs(Sims::ResourcePool &pool, const LoadedPart &loaded);

} // namespace Assimp::Sims3
