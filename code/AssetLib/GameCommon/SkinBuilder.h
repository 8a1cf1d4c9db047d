/** @file Turns the weights of each vertex into Assimp's weights of each bone. */
#pragma once

#include "AssetLib/GameCommon/SceneBuilder.h"

namespace Assimp::Game {

/// Serves all meshes of a skeleton, so that a bone has one offset matrix in all of them.
class SkinBuilder {
public:
    struct Bone {
        int node;
        /// From the mesh's space to the bone's, in the bind pose.
        aiMatrix4x4 offset;
    };

    SkinBuilder(SceneBuilder &builder, std::vector<Bone> bones);

    /// `forEachWeight(add)` calls `add(meshVertex, bone, weight)` for all weights, vertex after vertex, with checked bone indices.
    /// It runs twice: to count and to store. Weights of 0 are left out, and those of one vertex for one bone are summed.
    template <class ForEachWeight>
    void Skin(aiMesh &mesh, ForEachWeight forEachWeight) {
        unsigned *const counts = mCounts.data();
        bool areWeights = true;
        forEachWeight([&](uint32_t /*vertex*/, size_t bone, float weight) {
            counts[bone] += weight > 0;
            areWeights &= weight <= kLargestWeight;
        });
        AllocateBones(mesh, areWeights);
        Cursor *const cursors = mCursors.data();
        forEachWeight([&](uint32_t vertex, size_t bone, float weight) {
            if (weight > 0) {
                Cursor &cursor = cursors[bone];
                if (cursor.lastVertex == vertex) {
                    cursor.next[-1].mWeight += weight;
                } else {
                    *cursor.next++ = { vertex, weight };
                    cursor.lastVertex = vertex;
                }
            }
        });
        FinishBones(mesh);
    }

private:
    static constexpr float kLargestWeight = 1e6F;

    struct Cursor {
        aiVertexWeight *next;
        uint32_t lastVertex;
    };

    void AllocateBones(aiMesh &mesh, bool areWeights);
    void FinishBones(aiMesh &mesh);

    SceneBuilder &mBuilder;
    std::vector<Bone> mBones;
    std::vector<unsigned> mCounts;
    std::vector<Cursor> mCursors;
};

} // namespace Assimp::Game
