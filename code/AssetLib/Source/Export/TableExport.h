/** @file What an MDL says of the model as a whole: its header, its boxes, and the tables that only the game needs. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"
#include "AssetLib/Source/Export/StudioBounds.h"

namespace Assimp::Source {

/// Starts the draft with the name, flags, surface property, material folders and includes. `stem` is the target less its extension.
void AddDescription(Draft &draft, const Game::Metadata &metadata, std::string_view stem);

/// A static prop is one bone at the origin that never moves, without morphs, and was not something else before. Needs the bones.
void FlagStaticProp(Draft &draft, const Game::Model &model);

/// Boxes, hitboxes, and the stored tables that need no more than their bones renumbered.
void AddGameTables(Draft &draft, const Game::Model &model, const BoundsChange &bounds);

/// Warns of what the model had and the files cannot have. Call it last.
void WarnOfLostTables(Draft &draft);

} // namespace Assimp::Source
