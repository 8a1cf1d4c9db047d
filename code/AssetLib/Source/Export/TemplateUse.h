/** @file What a Source model takes from its template beyond what all formats take. */
#pragma once

#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "AssetLib/Source/Import/GameData.h"
#include "AssetLib/Source/Import/MeshChoiceMeshPlace.h"

namespace Assimp::Source {

/// By the part's name where that tells, else by its metadata.
MeshPlace PlaceOfPart(const Game::Part &part);

/// PrepareModel with our rules. The result also has those of the template's body models that the scene left out.
Game::PreparedModel PrepareSourceModel(Game::ExportContext &context);

/// Takes out the clips that the game gets from an included model, if they are as the template has them.
void DropLentClips(Game::PreparedModel &prepared, const GameData &stored);

} // namespace Assimp::Source
