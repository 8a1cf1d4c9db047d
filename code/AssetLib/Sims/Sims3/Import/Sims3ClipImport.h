/** @file The clips of The Sims 3 that a scene can have. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims3/Import/Sims3Skeleton.h"

namespace Assimp::Sims3 {

/// Those of the opened package, and those of the search paths if AI_CONFIG_IMPORT_GAME_CLIPS names some: the game has thousands.
void AddClips(Game::SceneBuilder &builder, Sims::ResourcePool &pool, const Skeleton &skeleton);

void ListClips(Sims::ResourcePool &pool, std::vector<Game::Choice> &choices);

} // namespace Assimp::Sims3
