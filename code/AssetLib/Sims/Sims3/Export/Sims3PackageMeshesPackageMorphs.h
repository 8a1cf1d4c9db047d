/** @file Writes the body morphs of Sims 3 meshes back into the BGEOs or morph GEOMs of their parts. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/Sims/Sims3/Format/Bgeo.h"
#include "AssetLib/Sims/Sims3/Export/GeomPiecesGeomPiece.h"
#include "AssetLib/Sims/Sims3/Import/PackageParts.h"

#include <set>

namespace Assimp::Sims3 {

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
