/** @file Imports the model argv[1], with Assimp's log on standard output, and writes it to the glb argv[2]. */
#include <assimp/scene.h>
#include <assimp_game.h>
#include <assimp/DefaultLogger.hpp>

#include <iostream>

// Most engines have a copy of their own.
#define STB_IMAGE_IMPLEMENTATION
#include <stb/stb_image.h>

extern "C" int CountCallsOfVendoredAssimp();

int main(int argc, char **argv) {
    Assimp::DefaultLogger::create("", Assimp::Logger::NORMAL, aiDefaultLogStream_STDOUT);
    Assimp::Importer importer;
    Assimp::Exporter exporter;
    Assimp::RegisterGameFormats(importer);
    Assimp::RegisterGameFormats(exporter);
    const aiScene *scene = argc == 3 ? importer.ReadFile(argv[1], 0) : nullptr;
    if (scene == nullptr || exporter.Export(scene, "glb2", argv[2]) != aiReturn_SUCCESS) {
        return 1;
    }
    std::cout << scene->mNumMeshes << " meshes, call " << CountCallsOfVendoredAssimp() << '\n';
    return 0;
}
