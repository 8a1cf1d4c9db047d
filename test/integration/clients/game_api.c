/* A C program that uses the calls of assimp_game.h. Usage: game_api IN CLIPS FORMAT OUT */
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <assimp_game.h>
#include <stdio.h>

static void PrintWarnings(const struct aiGameContext *context) {
    for (size_t i = 0; i < aiGameGetWarningCount(context); ++i) {
        const struct aiGameWarning *warning = aiGameGetWarning(context, i);
        printf("%s %s: %s\n", warning->mIsLoss ? "loss" : "note", warning->mKind, warning->mText);
    }
}

int main(int argc, char **argv) {
    if (argc != 5) {
        return 3;
    }
    struct aiGameContext *context = aiGameCreateContext();
    aiGameSetPropertyString(context, AI_CONFIG_IMPORT_GAME_CLIPS, argv[2]);
    const struct aiScene *scene = aiGameImportFile(context, argv[1], aiProcess_ValidateDataStructure);
    PrintWarnings(context);
    int status = 1;
    if (scene != NULL) {
        printf("%u meshes, %u clips\n", scene->mNumMeshes, scene->mNumAnimations);
        status = aiGameExportScene(context, scene, argv[3], argv[4], 0) == aiReturn_SUCCESS ? 0 : 2;
        PrintWarnings(context);
        aiGameReleaseScene(context, scene);
    }
    fputs(aiGameGetErrorString(context), stderr);
    aiGameReleaseContext(context);
    return status;
}
