/** @file Makes the .skm file of a model. */
#pragma once

#include "AssetLib/SKM/Export/SkmPoseExport.h"

namespace Assimp::SKM {

/// Takes the parts out of the model, and splits or joins them until the engines can draw them.
Game::Bytes MakeMeshFile(Game::ExportContext &context, Game::Model &model, const SkpBoneTable &table);

} // namespace Assimp::SKM
