/** @file Adds groups to a GMDC, each with a linkage of its own and with its morphs packed into four slots a vertex. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Sims/Sims2/Export/GeometryExport.h"

#include <map>

namespace Assimp::Sims2 {

using MorphIndices = std::map<std::string, size_t, std::less<>>;

/// Adds a pair for each morph that the draft's pairs do not name yet. Returns the index of each morph's pair.
MorphIndices CompleteMorphPairs(GeometryDraft &draft, const std::vector<Game::Part> &parts);

/// The deltas and the morph map; nothing if no morph moves the part.
std::vector<GmdcElement> MakeMorphElements(GeometryDraft &draft, const Game::Part &part, const MorphIndices &indices);

/// Whether a group's name tells that it is a flat decal, which is blended and cannot be picked.
bool IsShadow(std::string_view name);

/// The name of a part's group.
std::string GroupNameOf(const Game::Part &part);

/// The part keeps the format's limits. `jointIds` has the id of each of the model's joints.
void AddGroup(GeometryDraft &draft, const Game::Part &part, const std::vector<uint32_t> &jointIds, const MorphIndices &morphs);

/// Copies groups of another GMDC, whose joints and morphs the draft has under the same numbers.
void CopyGroups(GeometryDraft &draft, const Geometry &source, const std::vector<Group> &groups);

} // namespace Assimp::Sims2
