#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Import/SkmCompanionsModelFiles.h"

#include "AssetLib/GameCommon/Core/FilesPaths.h"

namespace Assimp::SKM {

std::string LodFileName(std::string_view modelPath, int lod) {
    const std::string_view stem = Game::StemOf(modelPath), base = BaseOfLod(stem).value_or(stem);
    return lod == 0 ? Game::Concat(base, ".skm") : Game::Concat(base, "_", lod, ".skm");
}

ModelFiles::ModelFiles(Game::ImportContext &context) {
    Game::File opened = context.files.Read(context.path);
    // A foreign file is told so before anything is said of its companions.
    Game::ByteReader header = opened.Reader();
    ReadHeaderStart(header);
    (IsPoseFile(opened.bytes, opened.path) ? mPoseBytes : mMeshBytes) = std::move(opened);

    if (const int lod = context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, -1); lod >= 0) {
        const std::optional<std::string> path = context.files.FindBeside(context.path, LodFileName(context.path, lod));
        if (!path) {
            Game::Fail(context.path, "there is no level of detail ", lod, ": ", LodFileName(context.path, lod), " is missing");
        }
        mMeshBytes = context.files.Read(*path);
    } else if (mMeshBytes.path.empty()) {
        const std::optional<std::string> path = context.files.FindWithEnding(Game::WithoutExtension(context.path), ".skm");
        mMeshBytes = path && *path != context.path ? context.files.Read(*path) : Game::File();
    }

    const bool hasMeshes = !mMeshBytes.path.empty();
    companions.emplace(context, hasMeshes ? mMeshBytes.path : context.path);
    if (hasMeshes) {
        meshFile = ReadMeshFile(mMeshBytes.Reader(), context.budget);
    }
    if (mPoseBytes.path.empty()) {
        mPoseBytes = context.files.Read(companions->FindPoseFile());
    }
    poseFile = ReadPoseFile(mPoseBytes.Reader());
    if (hasMeshes && meshFile.boneCount != poseFile.bones.size()) {
        Game::Fail(mMeshBytes.path, "the mesh needs a pose file of ", meshFile.boneCount, " bones, but ", mPoseBytes.path, " has ",
                poseFile.bones.size());
    }
}

} // namespace Assimp::SKM

#endif
