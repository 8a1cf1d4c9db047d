/** @file The parts of an original model that neither a scene nor its metadata holds. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Core/Files.h"

namespace Assimp::Source {

constexpr size_t kCollisionChecksumAt = 12;

/// The .phy beside the target `stem`, else the template's. The game takes it only with the model's new checksum.
std::optional<Game::Bytes> ReadCollisionModel(const Game::ExportContext &context, Game::FileFinder &files, std::string_view stem);

/// Warns of the template's tables that are not written again.
void WarnOfLostTables(Game::ExportContext &context, Game::FileFinder &files);

} // namespace Assimp::Source
