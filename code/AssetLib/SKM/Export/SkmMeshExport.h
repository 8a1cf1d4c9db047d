/** @file Makes the .skm file of a model. */
#pragma once

#include "AssetLib/SKM/Export/SkmPoseExport.h"

namespace Assimp::SKM {

/// Takes the parts out of the model. One that has the triangles of a mesh of the template is laid over that mesh, vertex by vertex.
/// The others are split or joined until the engines can draw them.
Game::Bytes MakeMeshFile(Game::ExportContext &context, Game::Model &model, const SkpBoneTable &table, const SkmTemplate *old);

} // namespace Assimp::SKM
