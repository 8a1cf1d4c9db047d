/** @file Clips, from the MDL into the scene. */
#pragma once

#include "AssetLib/GameCommon/SceneBuilder.h"
#include "AssetLib/Source/ClipLibrary.h"
#include "AssetLib/Source/GameData.h"
#include "AssetLib/Source/RestTurn.h"

namespace Assimp::Source {

RestTurn FindRestTurn(const MdlFile &mdl, ClipLibrary &library);

/// Adds the clips that the properties choose, and notes in `data` which animation each one was.
void AddClips(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn, ClipLibrary &library, GameData &data);

} // namespace Assimp::Source
