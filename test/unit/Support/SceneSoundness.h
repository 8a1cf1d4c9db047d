/** @file What every imported scene promises beyond aiProcess_ValidateDataStructure. */
#pragma once

#include <assimp/scene.h>

#include <string>

namespace Assimp::GameTest {

/// The first number that is not finite, name that is not UTF-8, repeated node name or bone without a node; else empty.
std::string FaultOf(const aiScene &scene);

} // namespace Assimp::GameTest
