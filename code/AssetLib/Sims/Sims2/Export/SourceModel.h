/** @file Tells which model of a package a scene was made from. */
#pragma once

#include "AssetLib/Sims/Sims2/ModelChoice.h"

struct aiScene;

namespace Assimp::Sims2 {

/// By the scene's metadata, else by a node that is named like a resource, else the default.
ModelQuery FindSourceModel(const aiScene &scene, const Sims::ResourcePool &package);

} // namespace Assimp::Sims2
