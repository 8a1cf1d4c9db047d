/** @file Lays the morphs of a scene over the BGEOs and morph GEOMs of a package of The Sims 3. */
#pragma once

#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims3/Export/GeomOverlay.h"
#include "AssetLib/Sims/Sims3/Format/Bgeo.h"
#include "AssetLib/Sims/Sims3/Import/Sims3Package.h"

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace Assimp::Sims3 {

/// Where a mesh stands in its package.
struct GeomPlace {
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

    /// Drops, with a warning, the morphs for which the package has no resource, and adds one that moves nothing for each that was
    /// deleted. `original` may be null.
    void FitToSlots(Game::Part &part, const Game::Part *original, const GeomPlace &place);

    /// For a part that has passed FitToSlots. Returns whether a delta has changed.
    bool Add(const GeomPiece &piece, const GeomPlace &place);

    /// Appends the resources that were laid over.
    void Finish(std::vector<Sims::Replacement> &replacements);

private:
    struct EditedBgeo {
        std::vector<Blend> before, after;
        /// The IDs that have been moved, for each range of `after`.
        std::set<std::pair<const DeltaRange *, uint32_t>> moved;
        bool isChanged = false;
    };

    /// What one mesh needs a range to say.
    struct WantedDeltas {
        std::string morph, mesh;
        const DeltaRange *range;
        std::vector<uint32_t> ids;
        std::vector<Delta> deltas;
    };

    const Sims::Entry *ResourceOf(std::string_view morph, const GeomPlace &place);
    bool AddToBgeo(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const GeomPlace &place);
    bool AddAsGeom(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const GeomPlace &place);
    void Widen(DeltaRange &range, uint32_t lowest, uint32_t highest);
    void WarnOfNoResource(const Game::Part &part, const Game::Morph &morph);

    Game::ExportContext &mContext;
    Sims::ResourcePool &mPool;
    std::map<ResourceKey, EditedBgeo> mBgeos;
    std::vector<WantedDeltas> mWanted;
    std::map<ResourceKey, Bytes> mGeoms;
};

} // namespace Assimp::Sims3
