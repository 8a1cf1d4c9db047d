/** @file Materials, textures and embedded images as FBX objects. */
#pragma once

#include "Writers/Fbx/FbxDocument.h"

namespace Assimp::Fbx {

/// Returns the object of each of the scene's materials.
std::vector<Id> WriteMaterials(Game::ExportContext &context, Document &document);

} // namespace Assimp::Fbx
