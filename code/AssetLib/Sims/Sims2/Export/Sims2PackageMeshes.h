/** @file The Sims 2's part of the package exporter. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"

namespace Assimp::Sims2 {

/// A new GMDC for each of the original's whose meshes the scene has changed.
std::vector<Sims::Replacement> MakeReplacements(Game::ExportContext &context, Sims::ResourcePool &original,
        const Game::GameImporter &packageImporter);

} // namespace Assimp::Sims2
