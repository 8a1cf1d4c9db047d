/** @file Cuts polygons into triangles. */
#pragma once

#include <assimp/mesh.h>

#include <cstdint>
#include <vector>

namespace Assimp::Game {

/// Appends the n - 2 triangles of a polygon, concave or not, with its winding. Its indices must be valid.
void Triangulate(const aiFace &polygon, const aiVector3D *positions, std::vector<uint32_t> &indices);

} // namespace Assimp::Game
