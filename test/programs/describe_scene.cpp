/** @file Prints a model as JSON, in the scene's axes, for the integration tests to compare. */
#include "Support/Conversions.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Common.h>

#include <iostream>
#include <nlohmann/json.hpp>

namespace {

using namespace Assimp::GameTest;
using nlohmann::json;

json MatrixJson(const aiMatrix4x4 &m) {
    return { { m.a1, m.a2, m.a3, m.a4 }, { m.b1, m.b2, m.b3, m.b4 }, { m.c1, m.c2, m.c3, m.c4 }, { 0, 0, 0, 1 } };
}

template <class Transform>
json VectorsJson(const aiVector3D *vectors, unsigned count, const Transform &transform) {
    json list = json::array();
    for (unsigned i = 0; vectors != nullptr && i < count; ++i) {
        const aiVector3D moved = transform * vectors[i];
        list.push_back({ moved.x, moved.y, moved.z });
    }
    return list;
}

json MetadataJson(const aiMetadata *metadata) {
    json entries = json::object();
    for (unsigned i = 0; metadata != nullptr && i < metadata->mNumProperties; ++i) {
        if (aiString text; metadata->Get(i, text)) {
            entries[metadata->mKeys[i].C_Str()] = text.C_Str();
        } else if (int32_t number = 0; metadata->Get(i, number)) {
            entries[metadata->mKeys[i].C_Str()] = number;
        }
    }
    return entries;
}

json MeshJson(const aiScene &scene, const aiNode &node, const aiMesh &mesh) {
    const aiMatrix4x4 world = WorldOf(node);
    json result = { { "name", mesh.mName.C_Str() }, { "material", scene.mMaterials[mesh.mMaterialIndex]->GetName().C_Str() },
        { "metadata", MetadataJson(node.mMetaData) }, { "positions", VectorsJson(mesh.mVertices, mesh.mNumVertices, world) },
        { "normals", VectorsJson(mesh.mNormals, mesh.mNumVertices, aiMatrix3x3(world)) }, { "uvs", json::array() },
        { "morphs", json::array() }, { "weights", json::object() } };
    for (unsigned set = 0; set < mesh.GetNumUVChannels(); ++set) {
        result["uvs"].push_back(VectorsJson(mesh.mTextureCoords[set], mesh.mNumVertices, aiMatrix3x3()));
    }
    result["colors"] = json::array();
    for (unsigned set = 0; set < mesh.GetNumColorChannels(); ++set) {
        json &colors = result["colors"].emplace_back();
        std::for_each_n(mesh.mColors[set], mesh.mNumVertices, [&](const aiColor4D &c) { colors.push_back({ c.r, c.g, c.b, c.a }); });
    }
    std::for_each_n(mesh.mFaces, mesh.mNumFaces,
            [&](const aiFace &face) { result["triangles"].push_back(std::vector(face.mIndices, face.mIndices + 3)); });
    std::for_each_n(mesh.mAnimMeshes, mesh.mNumAnimMeshes, [&](const aiAnimMesh *morph) {
        result["morphs"].push_back(
                { { "name", morph->mName.C_Str() }, { "positions", VectorsJson(morph->mVertices, morph->mNumVertices, world) } });
    });
    std::for_each_n(mesh.mBones, mesh.mNumBones, [&](const aiBone *bone) {
        std::vector<ai_real> weights(mesh.mNumVertices);
        std::for_each_n(bone->mWeights, bone->mNumWeights, [&](const aiVertexWeight &entry) { weights[entry.mVertexId] = entry.mWeight; });
        result["weights"][bone->mName.C_Str()] = weights;
    });
    return result;
}

void AddNode(const aiScene &scene, const aiNode &node, bool isTop, json &model) {
    std::for_each_n(
            node.mMeshes, node.mNumMeshes, [&](unsigned mesh) { model["meshes"].push_back(MeshJson(scene, node, *scene.mMeshes[mesh])); });
    if (node.mNumMeshes == 0) {
        json &bone = model["bones"][node.mName.C_Str()];
        bone = { { "parent", isTop ? "" : node.mParent->mName.C_Str() }, { "world", MatrixJson(WorldOf(node)) },
            { "metadata", MetadataJson(node.mMetaData) } };
        std::for_each_n(scene.mAnimations, scene.mNumAnimations, [&](const aiAnimation *clip) {
            for (int frame = 0; frame <= clip->mDuration; ++frame) {
                bone["frames"][clip->mName.C_Str()].push_back(MatrixJson(WorldOf(node, { clip, static_cast<double>(frame) })));
            }
        });
    }
    std::for_each_n(node.mChildren, node.mNumChildren, [&](const aiNode *child) { AddNode(scene, *child, false, model); });
}

} // namespace

int main(int argc, char **argv) try {
    if (argc != 2) {
        std::cerr << "usage: describe_scene MODEL\n";
        return 2;
    }
    TestImporter importer;
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
    const aiScene &scene = importer.Load(argv[1]);
    const aiNode &top = *scene.mRootNode->mChildren[0];
    json model = { { "metadata", MetadataJson(top.mMetaData) }, { "meshes", json::array() }, { "bones", json::object() },
        { "clips", json::array() } };
    std::for_each_n(top.mChildren, top.mNumChildren, [&](const aiNode *child) { AddNode(scene, *child, true, model); });
    std::for_each_n(scene.mAnimations, scene.mNumAnimations, [&](const aiAnimation *clip) {
        model["clips"].push_back({ { "name", clip->mName.C_Str() }, { "rate", clip->mTicksPerSecond }, { "frames", clip->mDuration + 1 } });
    });
    std::cout << model << '\n';
    return 0;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
