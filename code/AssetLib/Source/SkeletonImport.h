/** @file Bones, attachments and clips, from the MDL into the scene. */
#pragma once

#include "AssetLib/GameCommon/SkinBuilder.h"
#include "AssetLib/Source/ClipLibrary.h"
#include "AssetLib/Source/GameData.h"
#include "AssetLib/Source/RestTurn.h"

namespace Assimp::Source {

RestTurn FindRestTurn(const MdlFile &mdl, ClipLibrary &library);

/// Call it first, so that bone N is node N.
std::vector<Game::SkinBuilder::Bone> AddSkeleton(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn);

/// Adds the clips that the properties choose, and notes in `data` which animation each one was.
void AddClips(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn, ClipLibrary &library, GameData &data);

} // namespace Assimp::Source
