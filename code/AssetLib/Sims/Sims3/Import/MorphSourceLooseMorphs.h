/** @file Finds the morph GEOMs of a loose mesh by their file names, since neither file names the other. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporterImportContext.h"
#include "AssetLib/Sims/Sims3/Import/MorphSource.h"

namespace Assimp::Sims3 {

/// A file's name less its extension, and less the key and the tag that package editors add.
std::string_view PlainName(std::string_view path);

/// Those beside the opened file, then those that AI_CONFIG_IMPORT_SIMS3_MORPHS lists.
std::vector<MorphSource> ReadLooseMorphs(Game::ImportContext &context, const Geom &base);

} // namespace Assimp::Sims3
