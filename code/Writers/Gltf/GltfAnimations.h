/** @file Clips in glTF. */
#pragma once

#include "Writers/Common/Hierarchy.h"
#include "Writers/Gltf/GltfBuffer.h"

namespace Assimp::Gltf {

/// Adds the keys to the buffer, and returns the items of the array "animations" as JSON. With its tree of small objects,
/// tinygltf would take longer over their channels and samplers than all the rest of the export does.
std::string WriteAnimations(Game::ExportContext &context, const Interchange::Hierarchy &hierarchy, Buffer &buffer);

} // namespace Assimp::Gltf
