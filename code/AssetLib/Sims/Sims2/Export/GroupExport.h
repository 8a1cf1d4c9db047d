/** @file Adds groups to a GMDC, each with a linkage of its own. */
#pragma once

#include "AssetLib/Sims/Sims2/Export/GroupExportMorphExport.h"

namespace Assimp::Sims2 {

/// Whether a group's name tells that it is a flat decal, which is blended and cannot be picked.
bool IsShadow(std::string_view name);

/// The name of a part's group.
std::string GroupNameOf(const Game::Part &part);

/// The part keeps the format's limits. `jointIds` has the id of each of the model's joints.
void AddGroup(GeometryDraft &draft, const Game::Part &part, const std::vector<uint32_t> &jointIds, const MorphIndices &morphs);

/// Copies groups of another GMDC, whose joints and morphs the draft has under the same numbers.
void CopyGroups(GeometryDraft &draft, const Geometry &source, const std::vector<Group> &groups);

} // namespace Assimp::Sims2
