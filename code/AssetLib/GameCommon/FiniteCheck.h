/** @file The one place that keeps NaN and infinity out of scenes and files. */
#pragma once

#include <string_view>

struct aiScene;

namespace Assimp::Game {

/// Fails, naming the mesh, node or clip, if one of its numbers is not finite or too large to compute with.
void RequireFinite(const aiScene &scene, std::string_view file);

} // namespace Assimp::Game
