/** @file The vertices of one mesh, from the VVD into the scene. */
#pragma once

#include "AssetLib/GameCommon/Import/MeshArrays.h"
#include "AssetLib/GameCommon/Import/MeshArraysSkinBuilder.h"
#include "AssetLib/Source/Format/VvdFile.h"
#include "AssetLib/Source/Import/SourceSkeletonRestTurn.h"

namespace Assimp::Source {

/// Positions, normals, UVs and tangents. A normal or a tangent without a direction gets one.
void FillVertices(Game::MeshArrays &arrays, VertexRange range, RestTurn turn);

void AddWeights(Game::MeshArrays &arrays, VertexRange range, Game::SkinBuilder &skin, size_t bones);

} // namespace Assimp::Source
