/** @file Tells which model of a package a scene was made from. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/Sims/Sims2/Import/ModelChoice.h"

namespace Assimp::Sims2 {

/// By the scene's metadata, else by a node that is named like a resource, else the default.
ModelQuery FindOriginalModel(Game::ExportContext &context, const Sims::ResourcePool &package);

} // namespace Assimp::Sims2
