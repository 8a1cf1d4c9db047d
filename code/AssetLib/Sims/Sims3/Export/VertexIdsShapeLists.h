/** @file Renumbers the stitches and slot rays of The Sims 4, which name vertices. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"

namespace Assimp::Sims3 {

struct Renumbered {
    uint32_t from, to;
};
/// In rising order of both. A vertex that was split is listed for each that it has become.
using Renumbering = std::vector<Renumbered>;

/// From the numbers in the GEOM that a part came from to the part's own. Warns of the vertices that are gone.
Renumbering FindAnchors(Game::ExportContext &context, const Game::Part &part);

/// `kept` lists, ascending, the part's vertices that `geom` gets. A stitch serves each copy of a vertex that was split.
void RenumberShapeLists(Geom &geom, const Renumbering &renumbering, const std::vector<uint32_t> &kept);

} // namespace Assimp::Sims3
