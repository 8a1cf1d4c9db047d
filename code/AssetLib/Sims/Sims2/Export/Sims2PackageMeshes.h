/** @file The Sims 2's part of the package exporter. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims2/Import/ModelChoice.h"

namespace Assimp::Sims2 {

/// A new GMDC for each of the original's whose meshes the scene has changed.
std::vector<Sims::Replacement> MakeReplacements(Game::ExportContext &context, Sims::ResourcePool &original,
        const Game::GameImporter &packageImporter);

/// By the scene's metadata, else by a node that is named like a resource, else the default.
ModelQuery FindOriginalModel(Game::ExportContext &context, const Sims::ResourcePool &package);

} // namespace Assimp::Sims2
