#include "AssetLib/GameCommon/Core/Maths.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <assimp/scene.h>

#include <vector>

namespace Assimp::Game {

namespace {

template <class Key>
bool AreKeysUsable(const Key *keys, size_t count) {
    return std::all_of(keys, keys + count, [](const Key &key) { return IsUsable(&key.mValue, 1); });
}

void RequireUsable(bool isUsable, std::string_view file, const char *what, const aiString &name) {
    if (!isUsable) {
        FailOnNumber(file, what, ToView(name));
    }
}

} // namespace

aiVector3D AnyPerpendicular(const aiVector3D &normal) {
    return UnitOr(normal ^ (std::abs(normal.x) < ai_real(0.9) ? aiVector3D(1, 0, 0) : aiVector3D(0, 1, 0)), { 1, 0, 0 });
}

std::vector<aiVector3D> SumFaceNormals(const std::vector<uint32_t> &corners, const aiVector3D *positions, size_t count) {
    std::vector<aiVector3D> sums(count);
    for (size_t i = 0; i + 2 < corners.size(); i += 3) {
        const uint32_t a = corners[i], b = corners[i + 1], c = corners[i + 2];
        const aiVector3D normal = (positions[b] - positions[a]) ^ (positions[c] - positions[a]);
        sums[a] += normal;
        sums[b] += normal;
        sums[c] += normal;
    }
    return sums;
}

void MendNormals(const aiMesh &mesh, aiVector3D *normals, const aiVector3D &fallback) {
    bool lacksSome = false;
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
        normals[v] = UnitOr(normals[v], {});
        lacksSome |= normals[v] == aiVector3D();
    }
    if (!lacksSome) {
        return;
    }
    std::vector<aiVector3D> sums(mesh.mNumVertices);
    for (const aiFace *face = mesh.mFaces; face != mesh.mFaces + mesh.mNumFaces; ++face) {
        for (unsigned i = 2; i < face->mNumIndices; ++i) {
            const unsigned a = face->mIndices[0], b = face->mIndices[i - 1], c = face->mIndices[i];
            for (const unsigned v : { a, b, c }) {
                sums[v] += (mesh.mVertices[b] - mesh.mVertices[a]) ^ (mesh.mVertices[c] - mesh.mVertices[a]);
            }
        }
    }
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
        normals[v] = UnitOr(normals[v], UnitOr(sums[v], fallback));
    }
}

void FailOnNumber(std::string_view file, std::string_view what, std::string_view name) {
    Fail<DamagedFileError>(file, what, " \"", name, "\" is not a finite number of a usable size");
}

void RequireFinite(const aiNode &node, std::string_view file) {
    RequireUsable(IsUsable(&node.mTransformation, 1), file, "the transform of node", node.mName);
    for (unsigned i = 0; i < node.mNumChildren; ++i) {
        RequireFinite(*node.mChildren[i], file);
    }
}

void RequireFiniteMesh(const aiMesh &mesh, std::string_view file) {
    const size_t count = mesh.mNumVertices;
    RequireFiniteShape(mesh, file);
    RequireUsable(IsUsable(mesh.mNormals, count), file, "a normal of mesh", mesh.mName);
    RequireUsable(IsUsable(mesh.mTangents, count) && IsUsable(mesh.mBitangents, count), file, "a tangent of mesh", mesh.mName);
    for (const aiVector3D *uvs : mesh.mTextureCoords) {
        RequireUsable(IsUsable(uvs, count), file, "a UV of mesh", mesh.mName);
    }
    for (unsigned i = 0; i < mesh.mNumAnimMeshes; ++i) {
        const aiAnimMesh &morph = *mesh.mAnimMeshes[i];
        const bool isUsable = IsUsable(morph.mVertices, morph.mNumVertices) && IsUsable(morph.mNormals, morph.mNumVertices);
        RequireUsable(isUsable, file, "a delta of morph", morph.mName);
    }
}

void RequireFiniteShape(const aiMesh &mesh, std::string_view file) {
    RequireUsable(IsUsable(mesh.mVertices, mesh.mNumVertices), file, "a position of mesh", mesh.mName);
    for (unsigned i = 0; i < mesh.mNumBones; ++i) {
        RequireUsable(IsUsable(&mesh.mBones[i]->mOffsetMatrix, 1), file, "the bind transform of bone", mesh.mBones[i]->mName);
    }
}

void RequireFiniteClip(const aiAnimation &clip, std::string_view file) {
    for (unsigned i = 0; i < clip.mNumChannels; ++i) {
        const aiNodeAnim &channel = *clip.mChannels[i];
        const bool isUsable = AreKeysUsable(channel.mPositionKeys, channel.mNumPositionKeys) &&
                              AreKeysUsable(channel.mRotationKeys, channel.mNumRotationKeys) &&
                              AreKeysUsable(channel.mScalingKeys, channel.mNumScalingKeys);
        RequireUsable(isUsable, file, "a key of clip", clip.mName);
    }
    RequireFiniteMorphKeys(clip, file);
}

void RequireFiniteMorphKeys(const aiAnimation &clip, std::string_view file) {
    for (unsigned i = 0; i < clip.mNumMorphMeshChannels; ++i) {
        const aiMeshMorphAnim &channel = *clip.mMorphMeshChannels[i];
        for (const aiMeshMorphKey *key = channel.mKeys; key != channel.mKeys + channel.mNumKeys; ++key) {
            for (unsigned k = 0; k < key->mNumValuesAndWeights; ++k) {
                RequireUsable(std::abs(key->mWeights[k]) <= kLargestUsable, file, "a morph weight of clip", clip.mName);
            }
        }
    }
}

} // namespace Assimp::Game
