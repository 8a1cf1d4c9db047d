/** @file The deltas of a morph, from morph GEOMs or a BGEO: how they are found, and how they find their vertices. */
#pragma once

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Sims3/Format/Bgeo.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"

#include <map>

namespace Assimp::Sims3 {

class MorphSource {
public:
    explicit MorphSource(std::string morphName) :
            name(std::move(morphName)) {}

    /// Fails, naming `file`, unless the GEOM is a morph with usable numbers.
    void Add(const Geom &morph, std::string_view file, Game::Budget &budget);
    void Add(DeltaRange range);

    /// One for each vertex of `base`, which must have IDs.
    std::vector<Delta> DeltasFor(const Geom &base);

    std::string name;
    /// Of a loose file, and whether its name made it a morph of the opened one.
    std::string path;
    bool isNeighbour = false;

private:
    struct DeltaOfId {
        uint32_t id;
        const Delta *delta;
    };

    void Insert(std::vector<uint32_t> &&ids, std::vector<Delta> &&deltas);

    /// Where a mesh has the very same IDs, its vertices pair by place: those that share an ID keep their own normals.
    std::map<std::vector<uint32_t>, std::vector<Delta>> mBySequence;
    std::vector<DeltaOfId> mById;
    bool mIsSorted = false;
};

/// A file's name less its extension, and less the key and the tag that package editors add.
std::string_view PlainName(std::string_view path);

/// Those beside the opened file, which need not exist.
std::vector<MorphSource> ReadNeighbourMorphs(Game::ImportContext &context);

/// The same, then those that AI_CONFIG_IMPORT_SIMS3_MORPHS lists.
std::vector<MorphSource> ReadLooseMorphs(Game::ImportContext &context, const Geom &base);

} // namespace Assimp::Sims3
