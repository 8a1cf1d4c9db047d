/** @file Fills an aiMesh from one group of a GMDC. */
#pragma once

#include "AssetLib/GameCommon/Import/MeshArraysSkinBuilder.h"
#include "AssetLib/Sims/Sims2/Format/VertexBuffer.h"

namespace Assimp::Sims2 {

/// What the groups of one placed GMDC share.
struct GroupSource {
    const Geometry &geometry;
    Game::SkinBuilder skin;
    std::vector<std::string> morphNames;
};

/// Returns the GMDC's index of each morph that the mesh was given.
std::vector<uint8_t> FillMesh(Game::SceneBuilder &builder, aiMesh &mesh, GroupSource &source, const Group &group,
        const VertexBuffer &vertices);

} // namespace Assimp::Sims2
