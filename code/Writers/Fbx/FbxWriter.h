/** @file Writes a game's scene as binary FBX. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"

namespace Assimp::Fbx {

void WriteFbx(Game::ExportContext &context);

} // namespace Assimp::Fbx
