#include "AssetLib/GameCommon/FiniteCheck.h"

#include "AssetLib/GameCommon/Messages.h"

#include <assimp/scene.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace Assimp::Game {

namespace {

/// Tests numbers eight bytes at a time and without branches. Less its sign, a larger float has larger bits, and NaN the
/// largest. So adding the room above the limit carries into the place of the sign just when a number is past it.
class MagnitudeTest {
public:
    template <size_t Size>
    void Add(const void *numbers) {
        mCarries |= (WordOf(numbers, std::min(Size, sizeof(uint64_t))) & ~mSigns) + mRoom;
        if constexpr (Size > sizeof(uint64_t)) {
            Add<Size - sizeof(uint64_t)>(static_cast<const char *>(numbers) + sizeof(uint64_t));
        }
    }

    bool Passed() const { return (mCarries & mSigns) == 0; }

private:
    static uint64_t WordOf(const void *bytes, size_t size) {
        uint64_t word = 0;
        std::memcpy(&word, bytes, size);
        return word;
    }

    static uint64_t FilledWith(ai_real number) {
        const std::array<ai_real, 2> numbers{ number, number };
        return WordOf(numbers.data(), sizeof(uint64_t));
    }

    const uint64_t mSigns = FilledWith(-ai_real(0)), mRoom = ~mSigns - FilledWith(kLargestUsable);
    uint64_t mCarries = 0;
};

template <class Key>
bool AreKeysUsable(const Key *keys, size_t count) {
    MagnitudeTest test;
    for (size_t i = 0; i < count; ++i) {
        test.Add<sizeof keys->mValue>(&keys[i].mValue);
    }
    return test.Passed();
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
    constexpr size_t kBlock = 8;
    MagnitudeTest test;
    for (; count >= kBlock; count -= kBlock, numbers += kBlock) {
        test.Add<kBlock * sizeof(ai_real)>(numbers);
    }
    for (size_t i = 0; i < count; ++i) {
        test.Add<sizeof(ai_real)>(numbers + i);
    }
    return test.Passed();
}

void RequireFiniteAtRest(const aiScene &scene, std::string_view file) {
    const FiniteChecker checker(file);
    checker.CheckNode(*scene.mRootNode);
    for (unsigned i = 0; i < scene.mNumMeshes; ++i) {
        checker.CheckMesh(*scene.mMeshes[i]);
    }
}

void RequireFinite(const aiAnimation &clip, std::string_view file) {
    FiniteChecker(file).CheckClip(clip);
}

} // namespace Assimp::Game
