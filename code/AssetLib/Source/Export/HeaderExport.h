/** @file What an MDL says of the model as a whole. */
#pragma once

#include "AssetLib/Source/Export/Bounds.h"
#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

/// What the importer noted, in the size that is being written. Damaged notes count as none, after a warning.
GameData ReadStoredData(Game::ExportContext &context, const Game::Metadata &metadata, bool isFromTemplate);

/// The name, flags, surface property, material folders and includes. `stem` is the target without its extension.
void AddDescription(Draft &draft, const Game::Metadata &metadata, std::string_view stem);

/// Whether it is one bone at the origin that never moves, without morphs, and was not something else before.
bool IsStaticProp(const Game::Model &model);

/// Boxes, hitboxes, and the stored tables that need no more than their bones renumbered.
void AddGameTables(Draft &draft, const Bounds &bounds);

} // namespace Assimp::Source
