/** @file The vertices, triangles and morphs of a mesh in glTF. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "Writers/Gltf/GltfBuffer.h"

namespace Assimp::Gltf {

/// It has one primitive, still without material and weights.
tinygltf::Mesh MakeMesh(Game::ExportContext &context, Buffer &buffer, const aiMesh &mesh);

} // namespace Assimp::Gltf
