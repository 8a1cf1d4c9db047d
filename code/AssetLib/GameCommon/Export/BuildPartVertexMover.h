/** @file Moves the data of a mesh's vertices from its own space into the bind pose. */
#pragma once

#include "AssetLib/GameCommon/Core/MathsDirections.h"
#include "AssetLib/GameCommon/Export/BindPose.h"

namespace Assimp::Game {

class VertexMover {
public:
    VertexMover(const BindPose &bind, const Placement &placement);

    aiVector3D Point(size_t vertex, const aiVector3D &point) const { return mIsIdentity ? point : mMatrices[Slot(vertex)] * point; }
    aiVector3D Vector(size_t vertex, const aiVector3D &vector) const {
        return mIsIdentity ? vector : aiMatrix3x3(mMatrices[Slot(vertex)]) * vector;
    }

    /// Of unit length, or zero.
    aiVector3D Normal(size_t vertex, const aiVector3D &normal) const {
        return UnitOr(mIsIdentity ? normal : mNormalMatrices[Slot(vertex)] * normal, {});
    }

private:
    size_t Slot(size_t vertex) const { return mMatrices.size() == 1 ? 0 : vertex; }

    void BlendMatrices(const BindPose &bind, const Placement &placement);

    std::vector<aiMatrix4x4> mMatrices;
    std::vector<aiMatrix3x3> mNormalMatrices;
    bool mIsIdentity;
};

} // namespace Assimp::Game
