#include "AssetLib/GameCommon/FiniteCheck.h"

#include "AssetLib/GameCommon/Messages.h"

#include <assimp/scene.h>

#include <array>
#include <cmath>
#include <cstring>

namespace Assimp::Game {

namespace {

/// Looks at `count` items of `Lanes` numbers, `stride` bytes apart. Without branches, the compiler takes the lanes at once.
template <size_t Lanes>
bool AreUsable(const void *first, size_t count, size_t stride) {
    std::array<int, Lanes> faults{};
    for (size_t i = 0; i < count; ++i) {
        std::array<ai_real, Lanes> values;
        std::memcpy(values.data(), static_cast<const char *>(first) + i * stride, sizeof values);
        for (size_t lane = 0; lane < Lanes; ++lane) {
            faults[lane] |= std::abs(values[lane]) <= kLargestUsable ? 0 : -1;
        }
    }
    return faults == std::array<int, Lanes>{};
}

template <class Key>
bool AreKeysUsable(const Key *keys, size_t count) {
    return count == 0 || AreUsable<sizeof(keys->mValue) / sizeof(ai_real)>(&keys->mValue, count, sizeof(Key));
}

class FiniteChecker {
public:
    explicit FiniteChecker(std::string_view file) :
            mFile(file) {}

    void CheckNode(const aiNode &node) const {
        Require(IsUsable(&node.mTransformation, 1), "the transform of node", node.mName);
        for (unsigned i = 0; i < node.mNumChildren; ++i) {
            CheckNode(*node.mChildren[i]);
        }
    }

    void CheckMesh(const aiMesh &mesh) const {
        const size_t count = mesh.mNumVertices;
        Require(IsUsable(mesh.mVertices, count), "a position of mesh", mesh.mName);
        Require(IsUsable(mesh.mNormals, count), "a normal of mesh", mesh.mName);
        Require(IsUsable(mesh.mTangents, count) && IsUsable(mesh.mBitangents, count), "a tangent of mesh", mesh.mName);
        for (const aiVector3D *uvs : mesh.mTextureCoords) {
            Require(IsUsable(uvs, count), "a UV of mesh", mesh.mName);
        }
        for (unsigned i = 0; i < mesh.mNumBones; ++i) {
            Require(IsUsable(&mesh.mBones[i]->mOffsetMatrix, 1), "the bind transform of bone", mesh.mBones[i]->mName);
        }
        for (unsigned i = 0; i < mesh.mNumAnimMeshes; ++i) {
            const aiAnimMesh &morph = *mesh.mAnimMeshes[i];
            Require(IsUsable(morph.mVertices, morph.mNumVertices) && IsUsable(morph.mNormals, morph.mNumVertices), "a delta of morph", morph.mName);
        }
    }

    void CheckClip(const aiAnimation &clip) const {
        for (unsigned i = 0; i < clip.mNumChannels; ++i) {
            const aiNodeAnim &channel = *clip.mChannels[i];
            Require(AreKeysUsable(channel.mPositionKeys, channel.mNumPositionKeys) &&
                            AreKeysUsable(channel.mRotationKeys, channel.mNumRotationKeys) &&
                            AreKeysUsable(channel.mScalingKeys, channel.mNumScalingKeys),
                    "a key of clip", clip.mName);
        }
        for (unsigned i = 0; i < clip.mNumMorphMeshChannels; ++i) {
            const aiMeshMorphAnim &channel = *clip.mMorphMeshChannels[i];
            for (const aiMeshMorphKey *key = channel.mKeys; key != channel.mKeys + channel.mNumKeys; ++key) {
                for (unsigned k = 0; k < key->mNumValuesAndWeights; ++k) {
                    Require(std::abs(key->mWeights[k]) <= kLargestUsable, "a morph weight of clip", clip.mName);
                }
            }
        }
    }

private:
    void Require(bool isUsable, const char *what, const aiString &name) const {
        if (!isUsable) {
            Fail(mFile, what, " \"", name, "\" is not a finite number of a usable size");
        }
    }

    std::string_view mFile;
};

} // namespace

bool AreUsableNumbers(const ai_real *numbers, size_t count) {
    const size_t whole = count / 4 * 4;
    return AreUsable<4>(numbers, whole / 4, 4 * sizeof(ai_real)) && AreUsable<1>(numbers + whole, count - whole, sizeof(ai_real));
}

void RequireFinite(const aiScene &scene, std::string_view file) {
    const FiniteChecker checker(file);
    checker.CheckNode(*scene.mRootNode);
    for (unsigned i = 0; i < scene.mNumMeshes; ++i) {
        checker.CheckMesh(*scene.mMeshes[i]);
    }
    for (unsigned i = 0; i < scene.mNumAnimations; ++i) {
        checker.CheckClip(*scene.mAnimations[i]);
    }
}

} // namespace Assimp::Game
