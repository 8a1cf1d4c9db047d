/** @file Writes edited vertices into the template's own elements, so that all other values, their number and order stay. */
#pragma once

#include "AssetLib/Sims/Sims2/Export/GroupExport.h"

#include <vector>

namespace Assimp::Sims2 {

/// A group of the draft, as the scene has it and as the import gave it.
struct EditedGroup {
    size_t index;
    const Game::Part *part, *original;
};

/// Whether a part differs in anything that a GMDC holds for its vertices and triangles.
bool IsEdited(const Game::Part &part, const Game::Part &original);

/// For parts of one topology.
bool HasSameWeights(const Game::Part &part, const Game::Part &original);

/// Whether the part has the group's triangles, and a skin that its list of joints can hold.
bool FitsGroup(const Group &group, const Game::Part &part, const Game::Part &original);

/// Each part fits its group. The draft's other groups keep their values.
void OverlayVertices(GeometryDraft &draft, const std::vector<EditedGroup> &groups, const MorphIndices &morphs);

} // namespace Assimp::Sims2
