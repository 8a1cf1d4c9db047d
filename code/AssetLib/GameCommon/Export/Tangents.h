/** @file Makes the normals and tangents that a scene lacks. Triangles are still counter-clockwise here. */
#pragma once

#include "AssetLib/GameCommon/Export/Parts.h"

namespace Assimp::Game {

/// Replaces each normal of length 0: smooth, but for edges sharper than 60 degrees between separate vertices.
void CompleteNormals(Part &part);

/// From UV set 0, whatever tangents the part has.
std::vector<Float4> MakeTangents(const Part &part);

/// Makes each tangent that is missing or has no sign.
void CompleteTangents(Part &part);

/// Gives each morph without normals the deltas that its positions imply.
void CompleteMorphNormals(Part &part);

} // namespace Assimp::Game
