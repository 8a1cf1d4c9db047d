/** @file Bones and attachments, from the MDL into the scene. */
#pragma once

#include "AssetLib/GameCommon/Import/MeshArraysSkinBuilder.h"
#include "AssetLib/Source/Format/MdlFile.h"
#include "AssetLib/Source/Import/SourceSkeletonRestTurn.h"

namespace Assimp::Source {

/// Call it first, so that bone N is node N.
std::vector<Game::SkinBuilder::Bone> AddSkeleton(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn);

} // namespace Assimp::Source
