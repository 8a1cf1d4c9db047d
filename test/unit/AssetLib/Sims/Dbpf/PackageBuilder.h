/** @file Makes small packages of each game, with none of the product's package code. */
#pragma once

#include "AssetLib/Sims/Dbpf/PackageIndex.h"

namespace Assimp::GameTest {

enum class Packing {
    Plain,
    RefPack,
    /// Not in The Sims 2.
    Zlib,
    Deleted
};

struct PackedResource {
    Sims::ResourceKey key;
    Game::Bytes bytes;
    Packing packing = Packing::Plain;
};

/// `isWide` counts for The Sims 2 only: without it, keys lose their high instance.
Game::Bytes MakePackage(Sims::Generation generation, const std::vector<PackedResource> &resources, bool isWide = true);

Game::Bytes MakeSims2Pack(const std::vector<Game::Bytes> &members);
Game::Bytes MakeSims3Pack(const std::vector<Game::Bytes> &members);

/// The uncompressed resources of a package that are present, in index order, through the product's ResourcePool.
std::vector<PackedResource> ResourcesOf(const Game::Bytes &package);

} // namespace Assimp::GameTest
