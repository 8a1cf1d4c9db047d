/** @file The files that hold resources, and the compressions within them. A Sims2Pack or Sims3Pack is an XML list of members and then
 *  the members, most of which are packages. RefPack, or QFS, is described at simswiki.info, page "DBPF_Compression". */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/Sims/Dbpf/PackageIndex.h"

namespace Assimp::Sims {

bool IsContainer(Game::ByteView start);

/// The entries of a pack's packages are joined in order, under the header of the first.
PackageIndex ReadContainerIndex(Game::InputFile &file, Game::Budget &budget, Game::Report &report);

/// The uncompressed resource, or its first `most` bytes. Errors call it `name`.
Game::RawBytes ReadResource(
        Game::InputFile &file, Generation generation, const Entry &entry, size_t most, std::string_view name, Game::Budget &budget);

/// From its flags on: The Sims 2 puts a u32 before them. It stops after `most` bytes, and charges what it gives.
Game::RawBytes DecodeRefPack(Game::ByteReader in, size_t most, Game::Budget &budget);

} // namespace Assimp::Sims
