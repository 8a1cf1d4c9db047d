/** @file Writes each sample scene into a folder as FBX, glb and glTF, with the triangles that it shows at each frame. */
#include "Support/Conversions.h"
#include "Support/SampleFamilies.h"
#include "Support/SampleScenes.h"
#include "Support/SceneQueries.h"

#include <fstream>
#include <iostream>

namespace Assimp::GameTest {

namespace {

/// One line: the clip or "-", the seconds, and nine numbers for each triangle.
void ListTriangles(std::ostream &out, const aiScene &scene, const Moment &moment) {
    if (moment.clip != nullptr) {
        out << moment.clip->mName.C_Str() << ' ' << moment.tick / moment.clip->mTicksPerSecond;
    } else {
        out << "- 0";
    }
    for (const Triangle &triangle : PosedTriangles(scene, moment)) {
        for (const aiVector3D &corner : triangle) {
            out << ' ' << corner.x << ' ' << corner.y << ' ' << corner.z;
        }
    }
    out << '\n';
}

void WriteSample(const aiScene &scene, const std::string &stem, ai_real scale = 1) {
    TestExporter exporter;
    exporter.properties.SetPropertyFloat("EXPORT_GAME_SCALE", scale);
    exporter.Save(scene, "fbx", stem + ".fbx");
    exporter.Save(scene, "glb2", stem + ".glb");
    exporter.Save(scene, "gltf2", stem + ".gltf");
    std::ofstream out(stem + ".txt");
    out.precision(9);
    ListTriangles(out, scene, {});
    for (unsigned i = 0; i < scene.mNumAnimations; ++i) {
        for (int frame = 0; frame <= scene.mAnimations[i]->mDuration; ++frame) {
            ListTriangles(out, scene, { scene.mAnimations[i], double(frame) });
        }
    }
}

void WriteSamples(const std::string &folder) {
    FigureShape shape;
    shape.textureSide = 8;
    shape.seed = 1;
    WriteSample(*MakeGameFigure(kMetricZUp, shape), folder + "/figure");
    WriteSample(*MakeOddRig(), folder + "/odd");
    WriteSample(*MakeOddRig(), folder + "/tripled", 3);
    WriteSample(*MakeMachine(), folder + "/machine");
    WriteSample(*MakeBareSkeleton(), folder + "/skeleton");
    WriteSample(*MakeProps(), folder + "/props");
}

} // namespace

} // namespace Assimp::GameTest

int main(int argc, char **argv) {
    if (argc != 2) {
        std::cerr << "usage: write_sample_scenes FOLDER\n";
        return 2;
    }
    try {
        Assimp::GameTest::WriteSamples(argv[1]);
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
