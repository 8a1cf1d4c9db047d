/** @file Renumbering, moving, welding, joining and splitting the vertices of parts. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"

#include <functional>
#include <limits>

namespace Assimp::Game {

constexpr uint32_t kNoVertex = 0xFFFFFFFF;

/// A part with the names and metadata of `part`, its vertices `kept` in that order, and no triangles.
Part WithVertices(const Part &part, const std::vector<uint32_t> &kept);

/// Vertex v becomes `numbers[v]`, or goes if that is kNoVertex. Of several with one number, the first stays.
void RenumberVertices(Part &part, const std::vector<uint32_t> &numbers);

void DropUnusedVertices(Part &part);
void ReverseWinding(Part &part);

/// Applies the rotation `turn(vector)` to all vertex data, and then adds `shift` to the positions.
template <class Turn>
void MovePart(Part &part, Turn turn, const aiVector3D &shift = {}) {
    const auto turnAll = [&](std::vector<aiVector3D> &vectors) { std::transform(vectors.begin(), vectors.end(), vectors.begin(), turn); };
    for (aiVector3D &position : part.positions) {
        position = turn(position) + shift;
    }
    turnAll(part.normals);
    for (Morph &morph : part.morphs) {
        turnAll(morph.positions);
        turnAll(morph.normals);
    }
    for (Float4 &tangent : part.tangents) {
        const auto [x, y, z] = ToFloat3(turn(aiVector3D(tangent[0], tangent[1], tangent[2])));
        tangent = { x, y, z, tangent[3] };
    }
}

/// Calls `visit(vertices)` for each ascending list of vertices that have one position.
void ForEachPlace(const Part &part, const std::function<void(const std::vector<uint32_t> &)> &visit);

/// Joins the vertices that are the same in all but rounding.
void WeldVertices(Part &part);

/// Adds the triangles of `other`. Morphs of one name become one; vertex data that only one has is filled with zeros.
void AppendPart(Part &part, const Part &other);

struct PartLimits {
    size_t vertices = std::numeric_limits<size_t>::max();
    size_t triangles = std::numeric_limits<size_t>::max();
    size_t joints = std::numeric_limits<size_t>::max();
};

/// The joints that a part's weights name, ascending.
std::vector<uint16_t> UsedJoints(const Part &part);

/// Sorts triangles, by their numbers, into few groups that each keep the limits. One group keeps them in order.
std::vector<std::vector<uint32_t>> GroupTriangles(const Part &part, const PartLimits &limits);

/// Some triangles of a part, with the vertices that they use, in the part's order.
Part ExtractTriangles(const Part &part, const std::vector<uint32_t> &triangles);

/// The part itself if it keeps the limits, else pieces with its name and metadata.
std::vector<Part> SplitPart(Part part, const PartLimits &limits);

} // namespace Assimp::Game
