/** @file Turns the weights of each vertex into Assimp's weights of each bone. */
#pragma once

#include "AssetLib/GameCommon/Import/SceneBuilder.h"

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

    /// The first `count` nodes, for meshes in the model's space that are bound to them as they stand.
    static std::vector<Bone> BonesAtRest(const SceneBuilder &builder, size_t count);

    /// Takes the weights of a mesh vertex after vertex. `bone` is a checked index.
    /// Weights of 0 are left out, and those of one vertex for one bone are summed.
    void Add(uint32_t vertex, size_t bone, float weight) {
        if (weight <= 0) {
            return;
        }
        if (!(weight <= kLargestWeight)) {
            mAreWeights = false;
        }
        List &list = mLists[bone];
        if (list.lastVertex == vertex) {
            list.next[-1].mWeight += weight;
            return;
        }
        if (list.next == list.end) {
            Grow(list);
        }
        *list.next++ = { vertex, weight };
        list.lastVertex = vertex;
    }

    /// Gives the mesh the bones that have been given weights since the last call.
    void Finish(aiMesh &mesh);

private:
    static constexpr float kLargestWeight = 1e6F;

    /// The weights of one bone. With a std::vector, each would cost a call.
    struct List {
        std::unique_ptr<aiVertexWeight[]> weights;
        aiVertexWeight *next = nullptr, *end = nullptr;
        uint32_t lastVertex = UINT32_MAX;

        size_t Size() const { return static_cast<size_t>(next - weights.get()); }
    };

    static void Grow(List &list);

    SceneBuilder &mBuilder;
    std::vector<Bone> mBones;
    /// By bone.
    std::vector<List> mLists;
    bool mAreWeights = true;
};

} // namespace Assimp::Game
