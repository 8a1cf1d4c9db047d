/** @file Finds and opens the files of a model, starting from any one of them, and those that it names by their paths in the game. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Source/Format/GameTables.h"
#include "AssetLib/Source/Format/VtxFile.h"
#include "AssetLib/Source/Format/VvdFile.h"
#include "AssetLib/Source/Import/ArchiveLayer.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp::Source {

/// The folder above each "models" folder that holds the model, nearest first, and then the model's own.
std::vector<std::string> OwnRoots(const Game::ImportContext &model);

class GamePaths {
public:
    explicit GamePaths(Game::ImportContext &context) :
            mContext(context) {}

    /// Looks for a path such as "materials/a/b.vmt" above each "models" folder that holds the model, in the model's folder
    /// and in FurtherRoots; last, for its bare name beside the model. Each of SpellingsOf is tried.
    std::optional<std::string> Find(std::string_view gamePath);

private:
    struct Root {
        std::string folder;
        /// An archive's directory is read when a look-up first gets that far.
        bool wasReached = false, isReadable = true;
        std::optional<PlaceInArchive> place{};
    };

    /// Adds the own roots at the first call, and the further ones at the second. False if there were none to add.
    bool AddRoots();
    std::optional<std::string> FindBelow(Root &root, const std::string &path);

    Game::ImportContext &mContext;
    std::vector<Root> mRoots;
    bool mHasAllRoots = false;
};

enum class FileKind {
    Mdl,
    Vvd,
    Vtx
};

/// By the file's content, or by its extension if that says nothing.
FileKind KindOf(Game::ByteView start, std::string_view path);

/// The path less its extension, and less the variant of a VTX, such as .dx90.
std::string_view ModelStem(std::string_view path, FileKind kind);

/// In the order in which they are tried.
constexpr std::array<std::string_view, 5> kVtxEndings{ ".dx90.vtx", ".vtx", ".dx80.vtx", ".sw.vtx", ".xbox.vtx" };

/// Follows a file's name in a message.
constexpr const char *kIsMissing = " is missing: a Source model needs its .mdl, .vvd and .vtx files in one folder";
constexpr const char *kWithoutMeshes = "set " AI_CONFIG_IMPORT_SOURCE_MESHES " to false to load only its skeleton and clips";

uint32_t VtxChecksum(const Game::File &file);

/// An MDL with the bytes that it views.
struct OpenMdl {
    OpenMdl(Game::File source, Game::Budget &budget, Game::Report &report);
    OpenMdl(const OpenMdl &) = delete;
    OpenMdl &operator=(const OpenMdl &) = delete;

    const Game::File file;
    const MdlFile mdl;
    /// A damaged one is empty, after a warning.
    GameTables tables;
};

/// Beside the MDL, else at the game path that it names.
std::optional<std::string> FindAniOf(const OpenMdl &model, Game::FileFinder &files, GamePaths &paths);

class StudioFiles {
public:
    explicit StudioFiles(Game::ImportContext &context);

    std::string_view Name() const;
    /// One for the whole import, so that its search paths are worked out, and warned of, once.
    GamePaths &Paths() const { return mPaths; }
    const OpenMdl &Model() const { return *mModel; }
    const MdlFile &Mdl() const { return mModel->mdl; }

    /// A model that holds only animations needs no VVD and no VTX.
    bool HasVertices() const;

    /// The file with an ending such as ".vvd" beside the model.
    std::optional<std::string> FindBeside(std::string_view ending) const;
    /// That, else the one at the model's path in another of the game's folders or archives, if it has the model's checksum.
    std::optional<std::string> FindCompanion(std::string_view ending) const;
    /// Whether its vertices lie elsewhere, as when a mod replaces only the MDL.
    bool IsScattered() const { return HasVertices() && !FindBeside(".vvd"); }

    bool HasVtx() const;
    /// The name of the VVD or the VTX, if one is not there; else empty.
    std::string MissingFile() const;

    /// These two open their file at the first call, and fail if there is none with the MDL's checksum.
    const VvdFile &Vvd();
    const VtxFile &Vtx();
    Game::ByteView VvdBytes() const { return mVvdBytes.bytes; }
    const std::string &VtxPath() const { return mVtxBytes.path; }

private:
    Game::File ReadCompanion(std::string_view ending, const std::optional<std::string> &path) const;
    Game::File ReadMatchingVtx() const;
    void RequireChecksum(const Game::File &file, uint32_t checksum) const;

    Game::ImportContext &mContext;
    /// The path that the files share.
    std::string mStem;
    /// What FindBeside gave for each ending.
    mutable std::map<std::string, std::optional<std::string>> mBeside;
    mutable GamePaths mPaths{ mContext };
    std::optional<OpenMdl> mModel;
    Game::File mVvdBytes, mVtxBytes;
    std::optional<VvdFile> mVvd;
    std::optional<VtxFile> mVtx;
};

} // namespace Assimp::Source
