/** @file RefPack (also called QFS) and zlib. */
#pragma once

#include "AssetLib/GameCommon/Core/BytesByteReader.h"
#include "AssetLib/GameCommon/Core/MessagesLimits.h"

namespace Assimp::Sims {

/// From its flags on: The Sims 2 puts a u32 before them. It stops after `most` bytes, and charges what it gives.
Game::RawBytes DecodeRefPack(Game::ByteReader in, size_t most, Game::Budget &budget);

Game::RawBytes DecodeZlib(Game::ByteReader in, size_t fullSize, size_t most, Game::Budget &budget);

} // namespace Assimp::Sims
