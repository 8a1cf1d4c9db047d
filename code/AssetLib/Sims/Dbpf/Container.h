/** @file The files that hold resources: a package, or a Sims2Pack or Sims3Pack of several. */
#pragma once

#include "AssetLib/Sims/Dbpf/PackageIndex.h"

namespace Assimp::Sims {

bool IsContainer(Game::ByteView start);

/// The entries of a pack's packages are joined in order, under the header of the first.
PackageIndex ReadContainerIndex(Game::InputFile &file, Game::Budget &budget);

/// The uncompressed resource, or its first `most` bytes. Errors call it `name`.
Game::RawBytes ReadResource(
        Game::InputFile &file, Generation generation, const Entry &entry, size_t most, std::string_view name, Game::Budget &budget);

} // namespace Assimp::Sims
