/** @file Loads a model as an engine would, poses it at one frame of a clip, and skins it.
 *  Usage: print_pose MODEL [CLIP [FRAME]] */
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <assimp_game.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <map>
#include <string>
#include <vector>

namespace {

/// Each node's transform to the scene's space, by name.
using Pose = std::map<std::string, aiMatrix4x4>;

template <class Key>
auto Sample(const Key *keys, unsigned count, double frame) {
    const Key *after = std::find_if(keys, keys + count, [&](const Key &key) { return key.mTime > frame; });
    const Key &from = after == keys ? *after : after[-1];
    auto value = from.mValue;
    if (after != keys && after != keys + count) {
        const auto share = static_cast<ai_real>((frame - from.mTime) / (after->mTime - from.mTime));
        Assimp::Interpolator<decltype(value)>()(value, from.mValue, after->mValue, share);
    }
    return value;
}

aiMatrix4x4 LocalTransform(const aiNode &node, const aiAnimation *clip, double frame) {
    for (unsigned i = 0; clip != nullptr && i < clip->mNumChannels; ++i) {
        if (const aiNodeAnim &channel = *clip->mChannels[i]; channel.mNodeName == node.mName) {
            return { Sample(channel.mScalingKeys, channel.mNumScalingKeys, frame),
                Sample(channel.mRotationKeys, channel.mNumRotationKeys, frame),
                Sample(channel.mPositionKeys, channel.mNumPositionKeys, frame) };
        }
    }
    return node.mTransformation;
}

void PoseTree(const aiNode &node, const aiMatrix4x4 &parent, const aiAnimation *clip, double frame, Pose &pose) {
    const aiMatrix4x4 &world = pose[node.mName.C_Str()] = parent * LocalTransform(node, clip, frame);
    std::printf("node %s: %.3f %.3f %.3f\n", node.mName.C_Str(), world.a4, world.b4, world.c4);
    for (unsigned i = 0; i < node.mNumChildren; ++i) {
        PoseTree(*node.mChildren[i], world, clip, frame, pose);
    }
}

/// What the weights leave of a vertex follows the mesh's own node.
void Skin(const aiMesh &mesh, const aiMatrix4x4 &meshNode, const Pose &pose, std::vector<aiVector3D> &points) {
    const size_t first = points.size();
    for (unsigned i = 0; i < mesh.mNumVertices; ++i) {
        points.push_back(meshNode * mesh.mVertices[i]);
    }
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        const aiMatrix4x4 skin = pose.at(bone.mName.C_Str()) * bone.mOffsetMatrix;
        for (unsigned w = 0; w < bone.mNumWeights; ++w) {
            const auto &[vertex, weight] = bone.mWeights[w];
            points[first + vertex] += (skin * mesh.mVertices[vertex] - meshNode * mesh.mVertices[vertex]) * weight;
        }
    }
}

void SkinTree(const aiScene &scene, const aiNode &node, const Pose &pose, std::vector<aiVector3D> &points) {
    for (unsigned i = 0; i < node.mNumMeshes; ++i) {
        Skin(*scene.mMeshes[node.mMeshes[i]], pose.at(node.mName.C_Str()), pose, points);
    }
    for (unsigned i = 0; i < node.mNumChildren; ++i) {
        SkinTree(scene, *node.mChildren[i], pose, points);
    }
}

void PrintBounds(const std::vector<aiVector3D> &points) {
    aiVector3D low(std::numeric_limits<ai_real>::max());
    aiVector3D high = -low;
    for (const aiVector3D &point : points) {
        for (unsigned axis = 0; axis < 3; ++axis) {
            low[axis] = std::min(low[axis], point[axis]);
            high[axis] = std::max(high[axis], point[axis]);
        }
    }
    std::printf("skinned bounds: %.3f %.3f %.3f to %.3f %.3f %.3f\n", low.x, low.y, low.z, high.x, high.y, high.z);
}

} // namespace

int main(int argc, char **argv) {
    if (argc < 2) {
        std::fprintf(stderr, "usage: print_pose MODEL [CLIP [FRAME]]\n");
        return EXIT_FAILURE;
    }
    Assimp::Importer importer;
    Assimp::RegisterGameFormats(importer);
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, argc > 2 ? argv[2] : "");
    const aiScene *scene = importer.ReadFile(argv[1], aiProcess_ValidateDataStructure);
    if (scene == nullptr || (argc > 2 && !scene->HasAnimations())) {
        std::fprintf(stderr, "%s\n", scene == nullptr ? importer.GetErrorString() : "the model has no such clip");
        return EXIT_FAILURE;
    }

    Pose pose;
    PoseTree(*scene->mRootNode, {}, argc > 2 ? scene->mAnimations[0] : nullptr, argc > 3 ? std::strtod(argv[3], nullptr) : 0, pose);
    std::vector<aiVector3D> points;
    SkinTree(*scene, *scene->mRootNode, pose, points);
    if (!points.empty()) {
        PrintBounds(points);
    }
    return EXIT_SUCCESS;
}
