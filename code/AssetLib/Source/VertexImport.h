/** @file The vertices of one mesh, from the VVD into the scene. */
#pragma once

#include "AssetLib/GameCommon/MeshArrays.h"
#include "AssetLib/GameCommon/SkinBuilder.h"
#include "AssetLib/Source/Codec/VvdFile.h"
#include "AssetLib/Source/RestTurn.h"

namespace Assimp::Source {

/// The vertices of a mesh, which are known to lie in the file.
struct VertexRange {
    const VvdFile &vvd;
    size_t first;
};

/// Positions, normals, UVs and tangents. A normal or a tangent without a direction gets one.
void FillVertices(Game::MeshArrays &arrays, const VertexRange &range, RestTurn turn);

void AddWeights(Game::MeshArrays &arrays, const VertexRange &range, Game::SkinBuilder &skin, size_t bones);

} // namespace Assimp::Source
