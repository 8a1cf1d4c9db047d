/** @file Names the morphs of a GMDC, and packs them into the four slots of each vertex. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Sims/Sims2/Export/GeometryExportGeometryDraft.h"

#include <map>

namespace Assimp::Sims2 {

using MorphIndices = std::map<std::string, size_t, std::less<>>;

/// Adds a pair for each morph that the draft's pairs do not name yet. Returns the index of each morph's pair.
MorphIndices CompleteMorphPairs(GeometryDraft &draft, const std::vector<Game::Part> &parts);

/// The deltas and the morph map; nothing if no morph moves the part.
std::vector<Element> MakeMorphElements(GeometryDraft &draft, const Game::Part &part, const MorphIndices &indices);

} // namespace Assimp::Sims2
