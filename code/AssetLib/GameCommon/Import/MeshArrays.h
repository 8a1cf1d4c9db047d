/** @file Fills an aiMesh and its bones straight from a file's arrays. */
#pragma once

#include "AssetLib/GameCommon/Import/SceneBuilder.h"

#include <utility>

namespace Assimp::Game {

/// Gives a mesh from SceneBuilder::AddMesh its triangles, and only the file's vertices that they use, in the file's order.
class MeshArrays {
public:
    static constexpr uint32_t kUnused = 0xFFFFFFFF;

    /// `cornerAt(i)` gives the file's vertex number for each of 3 x `triangles` corners, in the file's winding.
    /// Fails if one is not below `fileVertices`. There must be at least one triangle.
    template <class CornerAt>
    MeshArrays(SceneBuilder &builder, aiMesh &mesh, size_t fileVertices, size_t triangles, CornerAt cornerAt) :
            mBuilder(builder), mMesh(mesh) {
        Start(fileVertices, triangles);
        const size_t second = builder.GameFamily().winding == Winding::Clockwise ? 2 : 1;
        // A member would be read again after each allocation.
        uint32_t *const numbers = mMeshVertex.data();
        size_t first = 0;
        for (aiFace *face = mesh.mFaces, *const end = face + triangles; face != end; ++face, first += 3) {
            unsigned *const corners = face->mIndices = new unsigned[3];
            face->mNumIndices = 3;
            const uint32_t a = cornerAt(first), b = cornerAt(first + 1), c = cornerAt(first + 2);
            if (std::max({ a, b, c }) >= fileVertices) {
                FailOnVertex(std::max({ a, b, c }));
            }
            corners[0] = a;
            corners[second] = b;
            corners[3 - second] = c;
            numbers[a] = numbers[b] = numbers[c] = 0;
        }
        NumberUsedVertices();
    }

    aiMesh &Mesh() const { return mMesh; }

    /// The file's number of each vertex of the mesh.
    const std::vector<uint32_t> &FileVertices() const { return mFileVertex; }

    /// The mesh's number of a file vertex, or kUnused.
    uint32_t MeshVertex(size_t fileVertex) const { return fileVertex < mMeshVertex.size() ? mMeshVertex[fileVertex] : kUnused; }

    /// Sets one of the mesh's arrays, such as mVertices, to `valueAt(fileVertex)` for each vertex.
    template <class T, class ValueAt>
    void Fill(T *&array, ValueAt valueAt) {
        T *value = Allocate(array);
        for (const uint32_t fileVertex : mFileVertex) {
            *value++ = valueAt(fileVertex);
        }
    }

    /// Like Fill, for the next free UV set. `uvAt` gives the file's Float2. A set beyond Assimp's last gets a warning.
    template <class UvAt>
    void AddUvSet(UvAt uvAt) {
        if (aiVector3D **set = NextUvSet()) {
            Fill(*set, [&](uint32_t fileVertex) { return ToSceneUv(uvAt(fileVertex)); });
        }
    }

    /// Allocates one of the mesh's arrays, for a caller that fills several in one pass.
    template <class T>
    T *Allocate(T *&array) {
        Spend(mFileVertex.size(), sizeof(T), "vertices");
        return array = new T[mFileVertex.size()];
    }

    /// For formats that store no sign with their tangents: takes it from the way UV set 0 runs. Needs normals and tangents.
    void DeriveBitangents();

    /// A morph that starts as a copy of the mesh's positions, and normals if asked. Names repeat across meshes only.
    aiAnimMesh &AddMorph(std::string_view name, bool withNormals);

    /// Call it when the morphs have their deltas. It fails on positions that are not usable; normals must have come from UnitOr.
    void FinishMorphs();

private:
    void Spend(uint64_t count, uint64_t itemSize, const char *what) const;
    void Start(size_t fileVertices, size_t triangles);
    [[noreturn]] void FailOnVertex(uint32_t vertex) const;
    void NumberUsedVertices();
    aiVector3D **NextUvSet();

    SceneBuilder &mBuilder;
    aiMesh &mMesh;
    std::vector<uint32_t> mMeshVertex, mFileVertex;
    UniqueNames mMorphNames;
};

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
        List &list = mLists[bone];
        if (std::exchange(list.lastVertex, vertex) == vertex) {
            list.weights[list.count - 1].share += weight;
            return;
        }
        if (list.count == list.room) {
            list.Grow();
        }
        list.weights[list.count++] = { vertex, weight };
    }

    /// Gives the mesh the bones that have been given weights since the last call.
    void Finish(aiMesh &mesh);

private:
    /// An aiVertexWeight that is not cleared when it is made.
    struct Weight {
        uint32_t vertex;
        ai_real share;
    };

    /// Those of one bone. A std::vector would add 3% to the import of a skinned mesh.
    struct List {
        std::unique_ptr<Weight[]> weights;
        size_t count = 0, room = 0;
        uint32_t lastVertex = UINT32_MAX;

        void Grow();
    };

    SceneBuilder &mBuilder;
    std::vector<Bone> mBones;
    std::vector<List> mLists;
};

} // namespace Assimp::Game
