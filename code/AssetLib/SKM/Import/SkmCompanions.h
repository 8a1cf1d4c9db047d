/** @file Finds and opens the files of a model, starting from either of them. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/SKM/Format/SkmFiles.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace Assimp::SKM {

constexpr int kLastLod = 4;

/// BASE if `stem` is BASE_1 to BASE_4, the name of a level of detail.
std::optional<std::string_view> BaseOfLod(std::string_view stem);

class SkmCompanions {
public:
    /// `modelPath` is that of the mesh file, or of a pose file that has none.
    SkmCompanions(Game::ImportContext &context, std::string modelPath);

    const std::string &ModelPath() const { return mModelPath; }
    std::optional<std::string> Beside(std::string_view name) const;

    /// A path from the game's root, which is not known: tries the folders above the model, the search paths,
    /// and at last the bare name beside the model. The path's own extension does not count.
    std::optional<std::string> FindGamePath(std::string_view path, std::initializer_list<const char *> extensions);

    /// Fails, naming the file that is wanted.
    std::string FindPoseFile();

    struct ShaderImage {
        std::string shader;
        /// Empty if no file was found or looked for.
        std::string path;
    };

    /// Skins and stored names both go stale, so the first shader that leads to an image counts, else the first of all.
    ShaderImage FindImage(const SkmMesh &mesh, bool looksForFile);

private:
    /// Shaders by lower-case mesh name.
    using SkinFile = std::map<std::string, std::string>;

    std::optional<std::string> ImportOf(std::string_view stem);
    std::vector<SkinFile> ReadSkins();

    Game::ImportContext &mContext;
    std::string mModelPath;
    std::vector<std::string> mRoots;
    std::optional<std::vector<SkinFile>> mSkins;
};

class SkmSources {
public:
    explicit SkmSources(Game::ImportContext &context);
    SkmSources(const SkmSources &) = delete;
    SkmSources &operator=(const SkmSources &) = delete;

    const std::string &PosePath() const { return mPoseBytes.path; }

    /// Without meshes, for a pose file that has no mesh file beside it.
    MeshFile meshFile;
    PoseFile poseFile;
    std::optional<SkmCompanions> companions;

private:
    Game::File mMeshBytes, mPoseBytes;
};

/// The name of the mesh file of a level of detail, 0 being the main one.
std::string LodFileName(std::string_view modelPath, int lod);

} // namespace Assimp::SKM
