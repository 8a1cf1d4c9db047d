/** @file Reads the valid glb files that Assimp refuses for an accessor without data. */
#pragma once

#include <assimp/Importer.hpp>

#include <string>

namespace Assimp::Plugin {

/// To be called after `importer` has failed on `path`. Null, with the importer's error in place, if that had another cause.
/// By glTF's specification such an accessor is all zeros, and Blender 4 writes one for each morph that leaves a mesh as it is.
const aiScene *RetryGlb(Importer &importer, const std::string &path, unsigned steps);

} // namespace Assimp::Plugin
