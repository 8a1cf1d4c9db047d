#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/VertexImport.h"

namespace Assimp::Source {

namespace {

/// Gives each normal of length 0 that of the first triangle at its vertex that has an area.
void MendNormals(aiMesh &mesh) {
    const aiVector3D none;
    for (const aiFace *face = mesh.mFaces; face != mesh.mFaces + mesh.mNumFaces; ++face) {
        const unsigned *corners = face->mIndices;
        for (const unsigned vertex : { corners[0], corners[1], corners[2] }) {
            if (mesh.mNormals[vertex] == none) {
                const aiVector3D &origin = mesh.mVertices[corners[0]];
                mesh.mNormals[vertex] = Game::UnitOr((mesh.mVertices[corners[1]] - origin) ^ (mesh.mVertices[corners[2]] - origin), none);
            }
        }
    }
    std::replace(mesh.mNormals, mesh.mNormals + mesh.mNumVertices, none, aiVector3D(0, 0, 1));
}

aiVector3D AnyTangent(const aiVector3D &normal) {
    return Game::UnitOr(aiVector3D(0, 0, 1) ^ normal, { 1, 0, 0 });
}

void FillTangents(Game::MeshArrays &arrays, const VertexRange &range, RestTurn turn) {
    aiMesh &mesh = arrays.Mesh();
    aiVector3D *tangent = arrays.Allocate(mesh.mTangents), *bitangent = arrays.Allocate(mesh.mBitangents);
    const aiVector3D *normal = mesh.mNormals;
    for (const uint32_t vertex : arrays.FileVertices()) {
        const auto [x, y, z, sign] = range.vvd.Tangent(range.first + vertex);
        const aiVector3D stored = Turned(turn, aiVector3D(x, y, z));
        *tangent = std::abs(stored.SquareLength() - 1) < ai_real(1e-3) ? stored : Game::UnitOr(stored, AnyTangent(*normal));
        // The file's bitangent follows v downwards, the scene's upwards.
        *bitangent++ = (*normal++ ^ *tangent++) * ai_real(sign < 0 ? 1 : -1);
    }
}

} // namespace

void FillVertices(Game::MeshArrays &arrays, const VertexRange &range, RestTurn turn) {
    aiMesh &mesh = arrays.Mesh();
    aiVector3D *position = arrays.Allocate(mesh.mVertices), *normal = arrays.Allocate(mesh.mNormals), *uv = arrays.Allocate(mesh.mTextureCoords[0]);
    mesh.mNumUVComponents[0] = 2;
    bool lacksNormals = false;
    for (const uint32_t vertex : arrays.FileVertices()) {
        const uint8_t *record = range.vvd.Vertex(range.first + vertex);
        *position++ = Turned(turn, Game::ToVector(Game::Load<Game::Float3>(record + VertexField::kPosition)));
        *uv++ = Game::ToSceneUv(Game::Load<Game::Float2>(record + VertexField::kUv));
        *normal = Game::UnitOr(Turned(turn, Game::ToVector(Game::Load<Game::Float3>(record + VertexField::kNormal))), {});
        lacksNormals |= normal++->SquareLength() == 0;
    }
    if (lacksNormals) {
        MendNormals(mesh);
    }
    if (range.vvd.HasTangents()) {
        FillTangents(arrays, range, turn);
    }
}

void AddWeights(Game::MeshArrays &arrays, const VertexRange &range, Game::SkinBuilder &skin, size_t bones) {
    const std::vector<uint32_t> &vertices = arrays.FileVertices();
    skin.Skin(arrays.Mesh(), [&](auto add) {
        for (uint32_t vertex = 0; vertex < vertices.size(); ++vertex) {
            const uint8_t *record = range.vvd.Vertex(range.first + vertices[vertex]);
            const size_t count = record[VertexField::kBoneCount];
            if (count == 0) {
                add(vertex, 0, 1.F);
            } else if (count > kBonesPerVertex) {
                Game::Fail(range.vvd.Name(), "vertex ", range.first + vertices[vertex], " has ", count, " bones, but there is room for ", kBonesPerVertex);
            }
            for (size_t slot = 0; slot < count; ++slot) {
                const size_t bone = record[VertexField::kBones + slot];
                if (bone >= bones) {
                    Game::Fail(range.vvd.Name(), "vertex ", range.first + vertices[vertex], " follows bone ", bone, ", but the model has ", bones);
                }
                add(vertex, bone, Game::Load<float>(record + VertexField::kWeights + slot * sizeof(float)));
            }
        }
    });
}

} // namespace Assimp::Source

#endif
