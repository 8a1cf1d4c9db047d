/** @file Writes the header, the index and the directory of a DBPF package. */
#pragma once

#include "AssetLib/Sims/Dbpf/PackageIndex.h"

namespace Assimp::Sims {

/// The Sims 2's list of the entries that are compressed.
Game::Bytes WriteDirectory(const PackageIndex &index);

Game::Bytes WriteIndex(const PackageIndex &index);

/// The index's own header, with all that tells of the index and of unused space renewed.
Game::Bytes WritePackageHeader(const PackageIndex &index, uint32_t indexOffset, uint32_t indexSize);

} // namespace Assimp::Sims
