#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceMeshImportVertexImport.h"

#include "AssetLib/GameCommon/Core/MathsDirections.h"

namespace Assimp::Source {

namespace {

/// The file's bitangent follows v downwards, the scene's upwards.
inline aiVector3D BitangentOf(const aiVector3D &normal, const aiVector3D &tangent, const uint8_t *stored) {
    return (normal ^ tangent) * ai_real(std::copysign(1.F, -Game::Load<float>(stored + sizeof(Game::Float3))));
}

void MendDirections(Game::MeshArrays &arrays, VertexRange range) {
    aiMesh &mesh = arrays.Mesh();
    Game::MendNormals(mesh, mesh.mNormals, { 0, 0, 1 });
    for (unsigned v = 0; mesh.mTangents != nullptr && v < mesh.mNumVertices; ++v) {
        mesh.mTangents[v] = Game::UnitOr(mesh.mTangents[v], Game::AnyPerpendicular(mesh.mNormals[v]));
        mesh.mBitangents[v] = BitangentOf(mesh.mNormals[v], mesh.mTangents[v], range.Tangent(arrays.FileVertices()[v]));
    }
}

/// Returns whether all normals and tangents have unit length.
template <RestTurn Turn>
bool CopyVertices(const aiMesh &mesh, const uint32_t *vertices, VertexRange range) {
    const auto vectorAt = [](const uint8_t *place) { return Turned(Turn, Game::ToVector(Game::Load<Game::Float3>(place))); };
    aiVector3D *const positions = mesh.mVertices, *const normals = mesh.mNormals, *const uvs = mesh.mTextureCoords[0];
    aiVector3D *const tangents = mesh.mTangents, *const bitangents = mesh.mBitangents;
    const auto isUnit = [](const aiVector3D &v) { return std::abs(v.SquareLength() - 1) < ai_real(1e-3); };
    bool areUnits = true;
    for (size_t v = 0, count = mesh.mNumVertices; v < count; ++v) {
        const uint8_t *record = range.Vertex(vertices[v]);
        const aiVector3D normal = normals[v] = vectorAt(record + VertexField::kNormal);
        positions[v] = vectorAt(record + VertexField::kPosition);
        uvs[v] = Game::ToSceneUv(Game::Load<Game::Float2>(record + VertexField::kUv));
        areUnits &= isUnit(normal);
        if (tangents != nullptr) {
            const uint8_t *signedTangent = range.Tangent(vertices[v]);
            const aiVector3D tangent = tangents[v] = vectorAt(signedTangent);
            bitangents[v] = BitangentOf(normal, tangent, signedTangent);
            areUnits &= isUnit(tangent);
        }
    }
    return areUnits;
}

} // namespace

void FillVertices(Game::MeshArrays &arrays, VertexRange range, RestTurn turn) {
    aiMesh &mesh = arrays.Mesh();
    arrays.Allocate(mesh.mVertices);
    arrays.Allocate(mesh.mNormals);
    arrays.Allocate(mesh.mTextureCoords[0]);
    mesh.mNumUVComponents[0] = 2;
    if (range.tangents != nullptr) {
        arrays.Allocate(mesh.mTangents);
        arrays.Allocate(mesh.mBitangents);
    }
    constexpr std::array kCopiers{ CopyVertices<RestTurn::None>, CopyVertices<RestTurn::FromFacingMinusY>,
        CopyVertices<RestTurn::FromYUp> };
    if (!kCopiers[static_cast<size_t>(turn)](mesh, arrays.FileVertices().data(), range)) {
        MendDirections(arrays, range);
    }
}

void AddWeights(Game::MeshArrays &arrays, VertexRange range, Game::SkinBuilder &skin, size_t bones) {
    const uint32_t *vertices = arrays.FileVertices().data();
    const uint32_t total = arrays.Mesh().mNumVertices;
    for (uint32_t vertex = 0; vertex < total; ++vertex) {
        const uint8_t *record = range.Vertex(vertices[vertex]);
        const size_t count = record[VertexField::kBoneCount];
        if (count == 0) {
            skin.Add(vertex, 0, 1.F);
        } else if (count > kBonesPerVertex) {
            Game::Fail(range.file, "vertex ", range.Stored(vertices[vertex]), " has ", count, " bones, but there is room for ",
                    kBonesPerVertex);
        }
        for (size_t slot = 0; slot < count; ++slot) {
            const size_t bone = record[VertexField::kBones + slot];
            if (bone >= bones) {
                Game::Fail(range.file, "vertex ", range.Stored(vertices[vertex]), " follows bone ", bone, ", but the model has ", bones);
            }
            skin.Add(vertex, bone, Game::Load<float>(record + VertexField::kWeights + slot * sizeof(float)));
        }
    }
    skin.Finish(arrays.Mesh());
}

} // namespace Assimp::Source

#endif
