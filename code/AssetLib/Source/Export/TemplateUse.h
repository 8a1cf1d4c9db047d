/** @file What a Source model takes from its template beyond what all formats take. */
#pragma once

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "AssetLib/Source/Import/GameData.h"
#include "AssetLib/Source/Import/MeshChoice.h"

namespace Assimp::Source {

/// By the part's name where that tells, else by its metadata.
MeshPlace PlaceOfPart(const Game::Part &part);

/// PrepareModel with our rules. The result also has those of the template's body models that the scene left out.
Game::PreparedModel PrepareSourceModel(Game::ExportContext &context);

/// Takes out the clips that the game gets from an included model, if they are as the template has them.
void DropLentClips(Game::PreparedModel &prepared, const GameData &stored);

constexpr size_t kCollisionChecksumAt = 12;

/// The .phy beside the target `stem`, else the template's. The game takes it only with the model's new checksum.
std::optional<Game::Bytes> ReadCollisionModel(Game::ExportContext &context, Game::FileFinder &files, std::string_view stem);

/// Warns of the template's tables that are not written again.
void WarnOfLostTables(Game::ExportContext &context, Game::FileFinder &files);

} // namespace Assimp::Source
