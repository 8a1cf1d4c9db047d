/* A program that knows only Assimp's C API. Usage: c_api IN FORMAT OUT */
#include <assimp/cexport.h>
#include <assimp/cimport.h>
#include <assimp/scene.h>
#include <stdio.h>

int main(int argc, char **argv) {
    const struct aiScene *scene = argc == 4 ? aiImportFile(argv[1], 0) : NULL;
    if (scene == NULL) {
        printf("%s\n", aiGetErrorString());
        return 1;
    }
    printf("%u meshes, %u clips\n", scene->mNumMeshes, scene->mNumAnimations);
    const aiReturn result = aiExportScene(scene, argv[2], argv[3], 0);
    aiReleaseImport(scene);
    return result == aiReturn_SUCCESS ? 0 : 2;
}
