/** @file Bones and attachments, from the MDL into the scene. */
#pragma once

#include "AssetLib/GameCommon/SkinBuilder.h"
#include "AssetLib/Source/Codec/MdlFile.h"
#include "AssetLib/Source/RestTurn.h"

namespace Assimp::Source {

/// Call it first, so that bone N is node N.
std::vector<Game::SkinBuilder::Bone> AddSkeleton(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn);

} // namespace Assimp::Source
