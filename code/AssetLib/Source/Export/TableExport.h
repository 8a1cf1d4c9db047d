/** @file Carries the tables that only the game needs from the metadata into the new model. */
#pragma once

#include "AssetLib/Source/Export/TableExportBounds.h"
#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

/// What the importer noted, in the size that is being written. Damaged notes count as none, after a warning.
GameData ReadStoredData(Game::ExportContext &context, const Game::Metadata &metadata, bool isFromTemplate);

/// Boxes, hitboxes, and the stored tables that need no more than their bones renumbered.
void AddGameTables(Draft &draft, const Bounds &bounds);

} // namespace Assimp::Source
