/** @file A package of The Sims 3 or 4 as a scene. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"

namespace Assimp::Sims3 {

void ReadPackage(Game::ImportContext &context, Sims::ResourcePool &pool, aiScene &scene);

/// Empty for a package without a mesh.
std::vector<Game::Choice> ListPackageChoices(Sims::ResourcePool &pool);

} // namespace Assimp::Sims3
