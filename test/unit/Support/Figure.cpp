#include "Support/Figure.h"

#include "Support/SceneArrays.h"

#include <algorithm>
#include <array>
#include <random>
#include <string>
#include <vector>

namespace Assimp::GameTest {

namespace {

struct Limb {
    const char *bone, *parent;
    /// In a figure 1.8 tall.
    aiVector3D from, to;
    ai_real fromRadius, toRadius;
    /// How far the bone turns in each clip, in radians about X, Y and Z.
    aiVector3D walk, wave;
};

const std::vector<Limb> &Limbs() {
    static const std::vector<Limb> limbs{
        { "pelvis", "", { 0, 0.86F, 0 }, { 0, 1.1F, 0 }, 0.2F, 0.17F, { 0, 0.1F, 0 }, {} },
        { "spine", "pelvis", { 0, 1.08F, 0 }, { 0, 1.48F, 0 }, 0.17F, 0.22F, { 0, -0.2F, 0 }, { 0, 0, 0.08F } },
        { "neck", "spine", { 0, 1.48F, 0 }, { 0, 1.8F, 0.02F }, 0.12F, 0.14F, {}, { 0, 0.3F, 0 } },
        { "arm_l", "spine", { 0.2F, 1.41F, 0 }, { 0.42F, 1.22F, 0 }, 0.07F, 0.06F, { 0.6F, 0, 0 }, {} },
        { "forearm_l", "arm_l", { 0.42F, 1.22F, 0 }, { 0.6F, 1.02F, 0.08F }, 0.06F, 0.05F, { 0.3F, 0, 0 }, {} },
        { "arm_r", "spine", { -0.2F, 1.41F, 0 }, { -0.42F, 1.22F, 0 }, 0.07F, 0.06F, { -0.6F, 0, 0 }, { 0, 0, -0.9F } },
        { "forearm_r", "arm_r", { -0.42F, 1.22F, 0 }, { -0.6F, 1.02F, 0.08F }, 0.06F, 0.05F, { -0.3F, 0, 0 }, { 0, 0, -1.1F } },
        { "thigh_l", "pelvis", { 0.1F, 0.9F, 0 }, { 0.12F, 0.48F, 0.02F }, 0.1F, 0.08F, { -0.5F, 0, 0 }, {} },
        { "shin_l", "thigh_l", { 0.12F, 0.48F, 0.02F }, { 0.13F, 0, 0 }, 0.08F, 0.06F, { 0.25F, 0, 0 }, {} },
        { "thigh_r", "pelvis", { -0.1F, 0.9F, 0 }, { -0.12F, 0.48F, 0.02F }, 0.1F, 0.08F, { 0.5F, 0, 0 }, {} },
        { "shin_r", "thigh_r", { -0.12F, 0.48F, 0.02F }, { -0.13F, 0, 0 }, 0.08F, 0.06F, { -0.25F, 0, 0 }, {} },
    };
    return limbs;
}

constexpr size_t kSpineLimb = 1, kHeadLimb = 2;
constexpr ai_real kFullTurn = 2 * AI_MATH_PI_F;

aiQuaternion Turn(const aiVector3D &angles) {
    const ai_real angle = angles.Length();
    return angle > 0 ? aiQuaternion(angles / angle, angle) : aiQuaternion();
}

class FigureMaker {
public:
    explicit FigureMaker(const FigureShape &shape) :
            mShape(shape), mScale(shape.height / 1.8F), mRandom(shape.seed) {}

    std::unique_ptr<aiScene> Make() {
        auto scene = std::make_unique<aiScene>();
        scene->mRootNode = mRoot = new aiNode("figure");
        AddBones();
        SetArray({ MakeMesh("body", 0), MakeMesh("head", 1) }, scene->mMeshes, scene->mNumMeshes);
        SetArray({ MakeMaterial("cloth", { 0.2F, 0.45F, 0.8F }), MakeMaterial("skin", { 0.9F, 0.7F, 0.5F }) }, scene->mMaterials,
                scene->mNumMaterials);
        if (mShape.frames > 0) {
            SetArray({ MakeClip("walk", &Limb::walk), MakeClip("wave", &Limb::wave) }, scene->mAnimations, scene->mNumAnimations);
        }
        if (mShape.textureSide > 0) {
            SetArray({ MakeTexture() }, scene->mTextures, scene->mNumTextures);
        }
        return scene;
    }

private:
    struct Bone {
        aiNode *node;
        aiMatrix4x4 world;
    };
    struct Surface {
        std::vector<aiVector3D> positions, normals, uvs;
        std::vector<size_t> limbs;
        std::vector<std::array<unsigned, 3>> triangles;
        std::vector<std::vector<aiVertexWeight>> weights;
    };

    /// The same numbers on every platform, which the standard's distributions do not promise.
    aiVector3D Noise(ai_real size) {
        const auto next = [&] { return mShape.seed == 0 ? 0 : size * (static_cast<ai_real>(mRandom() % 2001) / 1000 - 1); };
        return aiVector3D{ next(), next(), next() };
    }

    size_t BoneIndex(const std::string &name) const {
        return static_cast<size_t>(std::find_if(mBones.begin(), mBones.end(), [&](const Bone &bone) {
            return name == bone.node->mName.C_Str();
        }) - mBones.begin());
    }

    void AddBone(const std::string &name, const std::string &parentName, const aiVector3D &place) {
        Bone parent = parentName.empty() ? Bone{ mRoot, {} } : mBones[BoneIndex(parentName)];
        const aiMatrix4x4 world(aiVector3D(1, 1, 1), Turn(Noise(1.5F)), place * mScale);
        auto *node = new aiNode(name);
        node->mTransformation = parent.world.Inverse() * world;
        parent.node->addChildren(1, &node);
        mBones.push_back({ node, world });
    }

    // Bone N is limb N's. The extra ones follow in turns of one a limb.
    void AddBones() {
        for (const Limb &limb : Limbs()) {
            AddBone(limb.bone, limb.parent, limb.from);
        }
        for (unsigned i = 0; i < mShape.extraBones; ++i) {
            const Limb &limb = Limbs()[i % Limbs().size()];
            AddBone("extra" + std::to_string(i), limb.bone, (limb.from + limb.to) / ai_real(2));
        }
        AddBone("tag_hand", "forearm_r", { -0.62F, 1, 0.1F });
    }

    void AddWeights(Surface &surface, size_t limb, unsigned ring) const {
        const auto vertex = static_cast<unsigned>(surface.positions.size());
        const size_t limbs = Limbs().size(), extras = (mShape.extraBones + limbs - 1 - limb) / limbs;
        const float toParent = limb != 0 && 4 * ring <= mShape.rings ? 0.25F : 0, toExtra = extras > 0 ? 0.125F : 0;
        surface.weights[limb].emplace_back(vertex, 1 - toParent - toExtra);
        if (toParent > 0) {
            surface.weights[BoneIndex(Limbs()[limb].parent)].emplace_back(vertex, toParent);
        }
        if (toExtra > 0) {
            surface.weights[limbs * (1 + ring * extras / (mShape.rings + 1)) + limb].emplace_back(vertex, toExtra);
        }
    }

    void AddTube(Surface &surface, size_t index) const {
        const Limb &limb = Limbs()[index];
        const aiVector3D along = (limb.to - limb.from).Normalize();
        const aiVector3D side = (along ^ aiVector3D(0, 0, 1)).Normalize(), back = along ^ side;
        for (unsigned ring = 0; ring <= mShape.rings; ++ring) {
            const ai_real v = static_cast<ai_real>(ring) / static_cast<ai_real>(mShape.rings), fromMiddle = 2 * v - 1;
            const ai_real rounding = std::pow(fromMiddle, ai_real(5)), bulge = 1 - 0.7F * std::abs(rounding);
            for (unsigned s = 0; s <= mShape.sides; ++s) {
                const ai_real u = static_cast<ai_real>(s) / static_cast<ai_real>(mShape.sides),
                              angle = s < mShape.sides ? kFullTurn * u : 0;
                const aiVector3D out = side * std::cos(angle) + back * std::sin(angle);
                const auto here = static_cast<unsigned>(surface.positions.size()), above = here + mShape.sides + 1;
                if (ring < mShape.rings && s < mShape.sides) {
                    surface.triangles.push_back({ here, here + 1, above + 1 });
                    surface.triangles.push_back({ here, above + 1, above });
                }
                AddWeights(surface, index, ring);
                const ai_real radius = bulge * (limb.fromRadius + v * (limb.toRadius - limb.fromRadius));
                surface.positions.push_back((limb.from + (limb.to - limb.from) * v + out * radius) * mScale);
                surface.normals.push_back((out + along * rounding).Normalize());
                surface.uvs.emplace_back(u, (static_cast<ai_real>(index) + v) / 16, ai_real(0));
                surface.limbs.push_back(index);
            }
        }
    }

    std::vector<aiAnimMesh *> MakeMorphs(const Surface &surface) const {
        std::vector<aiAnimMesh *> morphs;
        for (unsigned m = 0; m < mShape.morphs; ++m) {
            const size_t limb = (kSpineLimb + m) % Limbs().size();
            if (std::count(surface.limbs.begin(), surface.limbs.end(), limb) == 0) {
                continue;
            }
            aiAnimMesh &morph = *morphs.emplace_back(new aiAnimMesh());
            morph.mName = m == 0 ? "belly" : "morph" + std::to_string(m);
            SetArray(surface.positions, morph.mVertices, morph.mNumVertices);
            morph.mNormals = CopyOf(surface.normals);
            for (unsigned v = 0; v < morph.mNumVertices; ++v) {
                if (surface.limbs[v] == limb && surface.normals[v].z > 0.1F) {
                    morph.mVertices[v].z += 0.125F * mScale * surface.normals[v].z;
                    morph.mNormals[v] = (surface.normals[v] + aiVector3D(0, 0, 0.25F)).Normalize();
                }
            }
        }
        return morphs;
    }

    std::vector<aiBone *> MakeSkin(const Surface &surface) const {
        std::vector<aiBone *> bones;
        for (size_t b = 0; b < mBones.size(); ++b) {
            if (!surface.weights[b].empty()) {
                aiBone &bone = *bones.emplace_back(new aiBone());
                bone.mName = mBones[b].node->mName;
                bone.mOffsetMatrix = aiMatrix4x4(mBones[b].world).Inverse();
                SetArray(surface.weights[b], bone.mWeights, bone.mNumWeights);
            }
        }
        return bones;
    }

    aiMesh *MakeMesh(const char *name, unsigned index) {
        Surface surface;
        surface.weights.resize(mBones.size());
        for (size_t limb = 0; limb < Limbs().size(); ++limb) {
            if ((limb == kHeadLimb) == (index == 1)) {
                AddTube(surface, limb);
            }
        }
        auto *mesh = new aiMesh();
        mesh->mName = name;
        mesh->mMaterialIndex = index;
        mesh->mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
        SetArray(surface.positions, mesh->mVertices, mesh->mNumVertices);
        mesh->mNormals = CopyOf(surface.normals);
        mesh->mTextureCoords[0] = CopyOf(surface.uvs);
        mesh->mNumUVComponents[0] = 2;
        mesh->mFaces = new aiFace[surface.triangles.size()];
        for (const auto &[a, b, c] : surface.triangles) {
            aiFace &face = mesh->mFaces[mesh->mNumFaces++];
            SetArray({ a, b, c }, face.mIndices, face.mNumIndices);
        }
        SetArray(MakeSkin(surface), mesh->mBones, mesh->mNumBones);
        SetArray(MakeMorphs(surface), mesh->mAnimMeshes, mesh->mNumAnimMeshes);
        auto *node = new aiNode(name);
        SetArray({ index }, node->mMeshes, node->mNumMeshes);
        mRoot->addChildren(1, &node);
        return mesh;
    }

    aiMaterial *MakeMaterial(const char *name, const aiColor3D &color) const {
        auto *material = new aiMaterial();
        const aiString text(name), texture("*0");
        material->AddProperty(&text, AI_MATKEY_NAME);
        material->AddProperty(&color, 1, AI_MATKEY_COLOR_DIFFUSE);
        if (mShape.textureSide > 0) {
            material->AddProperty(&texture, AI_MATKEY_TEXTURE_DIFFUSE(0));
        }
        return material;
    }

    // Each limb has one of 16 bands, counted from the bottom: a face, a striped shirt and trousers.
    aiTexture *MakeTexture() const {
        auto *texture = new aiTexture();
        const unsigned side = texture->mWidth = texture->mHeight = mShape.textureSide;
        texture->pcData = new aiTexel[size_t(side) * side];
        for (unsigned i = 0; i < side * side; ++i) {
            const unsigned fineRow = (side - 1 - i / side) * 64 / side, limb = fineRow / 4, column = i % side * 32 / side;
            const bool isEye = fineRow == 4 * kHeadLimb + 2 && (column == 22 || column == 25);
            const aiTexel skin = isEye ? aiTexel{ 40, 30, 30, 255 } : aiTexel{ 150, 190, 240, 255 };
            const aiTexel shirt = fineRow % 2 == 0 ? aiTexel{ 50, 60, 210, 255 } : aiTexel{ 235, 235, 235, 255 };
            texture->pcData[i] = limb == kHeadLimb ? skin : (limb == 0 || limb > 6 ? aiTexel{ 150, 80, 40, 255 } : shirt);
        }
        return texture;
    }

    aiAnimation *MakeClip(const char *name, aiVector3D Limb::*swing) {
        std::vector<aiNodeAnim *> channels;
        for (size_t b = 0; b + 1 < mBones.size(); ++b) {
            aiQuaternion rotation;
            aiVector3D position;
            mBones[b].node->mTransformation.DecomposeNoScaling(rotation, position);
            const aiVector3D angles = (b < Limbs().size() ? Limbs()[b].*swing : aiVector3D(0.1F, 0, 0)) + Noise(0.3F);
            std::vector<aiVectorKey> positions;
            std::vector<aiQuatKey> rotations;
            for (unsigned frame = 0; frame < mShape.frames; ++frame) {
                const ai_real phase = kFullTurn * static_cast<ai_real>(frame) / static_cast<ai_real>(std::max(mShape.frames, 2U) - 1);
                const ai_real amount = swing == &Limb::walk ? std::sin(phase) : (1 - std::cos(phase)) / 2;
                positions.emplace_back(frame, position + aiVector3D(0, b == 0 ? -0.03F * mScale * amount * amount : 0, 0));
                rotations.emplace_back(frame, rotation * Turn(angles * amount));
            }
            aiNodeAnim &channel = *channels.emplace_back(new aiNodeAnim());
            channel.mNodeName = mBones[b].node->mName;
            SetArray(positions, channel.mPositionKeys, channel.mNumPositionKeys);
            SetArray(rotations, channel.mRotationKeys, channel.mNumRotationKeys);
            SetArray({ aiVectorKey(0, { 1, 1, 1 }) }, channel.mScalingKeys, channel.mNumScalingKeys);
        }
        auto *clip = new aiAnimation();
        clip->mName = name;
        clip->mDuration = mShape.frames - 1;
        clip->mTicksPerSecond = 30;
        SetArray(channels, clip->mChannels, clip->mNumChannels);
        return clip;
    }

    FigureShape mShape;
    ai_real mScale;
    std::mt19937 mRandom;
    aiNode *mRoot = nullptr;
    std::vector<Bone> mBones;
};

} // namespace

std::unique_ptr<aiScene> MakeFigure(const FigureShape &shape) {
    return FigureMaker(shape).Make();
}

} // namespace Assimp::GameTest
