/** @file Tells of the edits that are not written into a template's resources: clips, materials, images and other levels of detail. */
#pragma once

#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims2/Export/TemplateOverlay.h"

namespace Assimp::Sims2 {

void TellOfEditedClips(Game::ExportContext &context, const Game::Model &model);

/// `imported` is the template as an import gives it, with its images if the scene embeds any.
void TellOfEditedMaterials(Game::ExportContext &context, const Game::PreparedModel &prepared, const aiScene &imported,
        const Sims::ResourcePool &package);

/// For a GMDC that has changed. `untouched` names the package's GMDCs that are no part of the scene.
void TellOfOtherLevels(Game::ExportContext &context, const PlacedGeometry &changed, const std::vector<std::string> &untouched);

} // namespace Assimp::Sims2
