/** @file Puts the meshes of a scene back into the package of The Sims 3 or 4 that they came from. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims3/Export/GeomPieces.h"
#include "AssetLib/Sims/Sims3/Format/Bgeo.h"
#include "AssetLib/Sims/Sims3/Import/PackageParts.h"

#include <set>

namespace Assimp::Sims3 {

/// The new GEOMs and morphs, under the keys of the old. `original` is the template, which `packageImporter` reads.
std::vector<Sims::Replacement> MakeReplacements(Game::ExportContext &context, Sims::ResourcePool &original,
        const Game::GameImporter &packageImporter);

/// Where a mesh stands in its package.
struct MeshPlace {
    ResourceKey key;
    const PackagePart *part;
    int lod;
    /// In the LOD's list.
    size_t number;
};

class PackageMorphs {
public:
    PackageMorphs(Game::ExportContext &context, Sims::ResourcePool &pool) :
            mContext(context), mPool(pool) {}

    /// Warns of the morphs for which the package has no resource.
    void Add(const GeomPiece &piece, const MeshPlace &place);

    /// Appends the resources that have changed.
    void Finish(std::vector<Sims::Replacement> &replacements);

private:
    struct EditedBgeo {
        std::vector<Blend> blends;
        /// The IDs that have been given a new delta, for each range.
        std::set<std::pair<const DeltaRange *, uint32_t>> edited;
    };

    const Sims::Entry *ResourceOf(const Game::Morph &morph, const MeshPlace &place);
    bool AddToBgeo(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const MeshPlace &place);
    bool AddAsGeom(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const MeshPlace &place);
    void Widen(DeltaRange &range, uint32_t lowest, uint32_t highest);

    Game::ExportContext &mContext;
    Sims::ResourcePool &mPool;
    std::map<ResourceKey, EditedBgeo> mBgeos;
    std::map<ResourceKey, Bytes> mGeoms;
};

} // namespace Assimp::Sims3
