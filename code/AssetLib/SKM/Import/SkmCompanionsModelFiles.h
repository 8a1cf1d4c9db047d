/** @file The mesh file and the pose file that an opened file stands for. */
#pragma once

#include "AssetLib/SKM/Import/SkmCompanions.h"
#include "AssetLib/SKM/Format/SkmFiles.h"
#include "AssetLib/SKM/Format/SkmFilesPoseFile.h"

namespace Assimp::SKM {

class ModelFiles {
public:
    explicit ModelFiles(Game::ImportContext &context);
    ModelFiles(const ModelFiles &) = delete;
    ModelFiles &operator=(const ModelFiles &) = delete;

    const std::string &PosePath() const { return mPoseBytes.path; }

    /// Without meshes, for a pose file that has no mesh file beside it.
    MeshFile meshFile;
    PoseFile poseFile;
    std::optional<Companions> companions;

private:
    Game::File mMeshBytes, mPoseBytes;
};

/// The name of the mesh file of a level of detail, 0 being the main one.
std::string LodFileName(std::string_view modelPath, int lod);

} // namespace Assimp::SKM
