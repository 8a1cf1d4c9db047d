/** @file A copy of a package in which some resources change. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/Sims/Dbpf/PackageIndex.h"

namespace Assimp::Sims {

/// Adds the copy to the output under the context's path. Replacements are stored uncompressed, and one with a new key is added.
/// All other resources keep their stored bytes, which are streamed from `originalPath` when the output is committed.
void AddPackageCopy(
        Game::ExportContext &context, const std::string &originalPath, PackageIndex index, std::vector<Replacement> replacements);

} // namespace Assimp::Sims
