/** @file Copies a mesh into a Part, in the bind pose. */
#pragma once

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Export/BindPose.h"
#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Export/Rig.h"

namespace Assimp::Game {

/// The part has normals and only vertices that are used, but its triangles are counter-clockwise, and it may have none.
/// It has the tangents of a game's scene only. Vertices may lack weights.
Part BuildPart(ExportContext &context, const FormatRules &rules, const SceneTree &tree, const BindPose &bind, const Rig &rig,
        const Placement &placement);

/// Three indices a triangle. Polygons are cut up; points and lines are left out, with a warning that calls the mesh `name`.
std::vector<uint32_t> TrianglesOf(ExportContext &context, const aiMesh &mesh, std::string_view name);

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

/// The `most` largest weights of each of the mesh's vertices; empty if it has none at all. A vertex may be left without any.
std::vector<Weights> CollectWeights(const ExportContext &context, const Placement &placement, const Rig &rig, size_t most);

} // namespace Assimp::Game
