/** @file Finds a vertex again after an editor has renumbered, split or moved it. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Export/RestorePartsNearestPoint.h"

namespace Assimp::Sims3 {

class VertexLocator {
public:
    /// Both must outlive it.
    VertexLocator(Game::ExportContext &context, const Game::Part &part);

    /// The vertices with this position and UV; else the nearest with this UV, which were moved; else those with this position.
    std::vector<uint32_t> Find(const aiVector3D &position, const Game::Float2 &uv) const;

    /// The first of these, else the nearest of all.
    uint32_t FindBest(const aiVector3D &position, const Game::Float2 &uv) const;

private:
    std::vector<uint32_t> Near(const Game::NearestPoint &points, const aiVector3D &place) const;

    Game::ExportContext &mContext;
    const Game::Part &mPart;
    Game::NearestPoint mPositions, mUvs;
};

} // namespace Assimp::Sims3
