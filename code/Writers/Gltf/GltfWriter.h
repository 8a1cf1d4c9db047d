/** @file Writes a game's scene as glTF 2.0, in one file. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"

namespace Assimp::Gltf {

void WriteGlb(Game::ExportContext &context);
void WriteGltf(Game::ExportContext &context);

} // namespace Assimp::Gltf
