/** @file Clips, from the MDL into the scene. */
#pragma once

#include "AssetLib/GameCommon/Import/SceneBuilder.h"
#include "AssetLib/Source/Import/SourceClipImport.h"
#include "AssetLib/Source/Import/GameData.h"
#include "AssetLib/Source/Import/SourceSkeletonRestTurn.h"

namespace Assimp::Source {

RestTurn FindRestTurn(const MdlFile &mdl, ClipLibrary &library);

/// Adds the clips that the properties choose, and notes in `data` which animation each one was.
void AddClips(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn, ClipLibrary &library, GameData &data);

} // namespace Assimp::Source
