/** @file The Sims 2's part of the package importer. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"

struct aiScene;

namespace Assimp::Sims2 {

/// Fills an empty scene with the models that the properties choose, their materials and the clips that fit them.
void ReadPackage(Game::ImportContext &context, Sims::ResourcePool &pool, aiScene &scene);

/// Reads no more of a GMDC than its name.
std::vector<Game::Choice> ListPackageChoices(Sims::ResourcePool &pool);

} // namespace Assimp::Sims2
