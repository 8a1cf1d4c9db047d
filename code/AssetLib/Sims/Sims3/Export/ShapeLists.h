/** @file Renumbers the stitches and slot rays of The Sims 4, which name vertices. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Sims/Sims3/Codec/Geom.h"

#include <map>

namespace Assimp::Sims3 {

/// For the old number of a vertex, the new numbers that it has become.
using Renumbering = std::map<uint32_t, std::vector<uint32_t>>;

/// From the numbers in the GEOM that a part came from to the part's own. Warns of the vertices that are gone.
Renumbering FindAnchors(Game::ExportContext &context, const Game::Part &part);

/// `kept` lists, ascending, the part's vertices that `geom` gets. A stitch serves each copy of a vertex that was split.
void RenumberShapeLists(Geom &geom, const Renumbering &renumbering, const std::vector<uint32_t> &kept);

} // namespace Assimp::Sims3
