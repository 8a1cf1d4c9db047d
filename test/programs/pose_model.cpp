/** @file Prints, as JSON in the scene's axes, a model's skinned triangles and its nodes at rest and at moments of its clips. */
#include "Support/Conversions.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Common.h>

#include <iostream>
#include <nlohmann/json.hpp>

namespace {

using namespace Assimp::GameTest;
using nlohmann::json;

void AddPlaces(const aiNode &node, const Moment &moment, json &shown) {
    const aiMatrix4x4 world = WorldOf(node, moment);
    const bool isAttachment = node.mMetaData != nullptr && node.mMetaData->HasKey(AI_METADATA_GAME_ATTACHMENT);
    if (node.mNumMeshes == 0) {
        shown[isAttachment ? "attachments" : "bones"][node.mName.C_Str()] = { world.a4, world.b4, world.c4 };
    }
    std::for_each_n(node.mChildren, node.mNumChildren, [&](const aiNode *child) { AddPlaces(*child, moment, shown); });
}

json Shown(const aiScene &scene, const Moment &moment) {
    std::vector<ai_real> corners;
    for (const Triangle &triangle : PosedTriangles(scene, moment)) {
        for (const aiVector3D &corner : triangle) {
            corners.insert(corners.end(), { corner.x, corner.y, corner.z });
        }
    }
    json shown = { { "corners", corners }, { "attachments", json::object() }, { "bones", json::object() } };
    const aiNode &top = *scene.mRootNode->mChildren[0];
    std::for_each_n(top.mChildren, top.mNumChildren, [&](const aiNode *child) { AddPlaces(*child, moment, shown); });
    return shown;
}

} // namespace

int main(int argc, char **argv) try {
    if (argc % 2 != 0) {
        std::cerr << "usage: pose_model MODEL [CLIP SECONDS]...\n";
        return 2;
    }
    TestImporter importer;
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
    const aiScene &scene = importer.Load(argv[1]);
    json model = { { "clips", ClipNames(scene) }, { "moments", json::array({ Shown(scene, {}) }) } };
    for (int i = 2; i < argc; i += 2) {
        const aiAnimation &clip = ClipNamed(scene, argv[i]);
        model["moments"].push_back(Shown(scene, { &clip, std::stod(argv[i + 1]) * clip.mTicksPerSecond }));
    }
    std::cout << model << '\n';
    return 0;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
