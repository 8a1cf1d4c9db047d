/** @file A mesh and its morphs as FBX objects. */
#pragma once

#include "Writers/Fbx/FbxDocument.h"

namespace Assimp::Fbx {

Id WriteGeometry(Game::ExportContext &context, Document &document, std::string_view name, const aiMesh &mesh);

/// Returns the blend shape channel of each morph.
std::vector<Id> WriteMorphs(Game::ExportContext &context, Document &document, std::string_view name, const aiMesh &mesh, Id geometry);

/// What Blender would call it.
std::string UvSetName(unsigned set);

} // namespace Assimp::Fbx
