/** @file Turns the images of a scene into VTF files in the materials folder, and spares those that have not changed. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/Import/DrawnImages.h"
#include "AssetLib/Source/Import/SourceFiles.h"

#include <map>
#include <unordered_set>

namespace Assimp::Source {

class MaterialTree {
public:
    explicit MaterialTree(Game::ExportContext &context);

    struct Found {
        std::string path;
        /// Whether it lies in the target's tree, not the template's.
        bool isInPlace;
    };

    /// Looks where the game will look for the exported model's files, then where the template's are.
    std::optional<Found> Find(const std::string &gamePath);

    Game::FileFinder &Files() { return mTarget.files; }

    /// Whether this export has written or kept the file already.
    bool IsClaimed(std::string_view gamePath) const;
    void Claim(std::string_view gamePath);

    /// Replaces a file of any letter case, or makes one in lower case, as the game on Linux needs it.
    void Write(const std::string &gamePath, Game::Bytes bytes);

private:
    Game::ExportContext &mContext;
    Importer mSettings;
    Game::ImportContext mTarget, mTemplate;
    GamePaths mTemplatePaths{ mTemplate };
    std::string mRoot;
    std::unordered_set<std::string> mClaimed;
};

struct SceneTexture {
    /// What the material's slot holds.
    std::string path;
    /// Null if the scene has only the name, and no file of that name was found.
    const aiTexture *image = nullptr;
    /// Those of a VTF.
    uint32_t flags = 0;
    Game::AlphaMode alpha = Game::AlphaMode::Opaque;
};

/// Whether a material's slot names an image file, not a texture of the game.
bool IsImageLink(std::string_view path);

/// The image files that a scene names and does not embed.
class LinkedImages {
public:
    explicit LinkedImages(Game::ExportContext &context);

    /// Looks in and below the folder of the scene's file, then in the search paths. A scene cannot name other files of the user's.
    const aiTexture *Find(const std::string &link);

private:
    std::optional<std::string> Locate(const std::string &link);

    Game::FileFinder mFiles;
    std::vector<std::string> mFolders;
    /// By the path of the file.
    std::map<std::string, aiTexture> mImages;
};

/// Nothing if the slot is empty.
std::optional<SceneTexture> TextureOf(const aiScene &scene, const aiMaterial &material, aiTextureType slot);

class TextureWriter {
public:
    TextureWriter(Game::ExportContext &context, MaterialTree &tree) :
            mContext(context), mTree(tree) {}

    /// Writes the image under `name`, or a name like it if that is in use. Returns what a VMT calls it.
    std::string Add(const SceneTexture &texture, const std::string &name);

    /// The same for the $selfillummask with which the base image glows as the other one shows.
    std::string AddGlowMask(const SceneTexture &glow, const SceneTexture &base, const std::string &name);

    /// Makes the VTF that an old VMT calls `name` show the image, given that VMT's `look`.
    void Update(const SceneTexture &texture, const std::string &name, const BaseLook &look);

    /// Copies a VTF that only the template's tree has, unless this export has written it.
    void BringAlong(std::string_view name);

    /// Whether an import drew the image. One that is missing or unreadable has no seal.
    SealState SealOf(const SceneTexture &texture);

private:
    Game::Pixels Decode(const SceneTexture &texture);
    std::string AddVtf(Game::Bytes bytes, const std::string &name);
    /// What the VTF must hold to show the image. Nothing if that is what it holds.
    std::optional<Game::Pixels> EditOf(const SceneTexture &texture, const Game::Pixels &old, const std::string &name, const BaseLook &look);

    Game::ExportContext &mContext;
    MaterialTree &mTree;
    /// By image and flags.
    std::map<std::pair<const aiTexture *, uint32_t>, std::string> mNames;
    struct Updated {
        const aiTexture *image;
        /// Empty if the VTF has not changed.
        Game::Bytes vtf;
    };
    /// By lower-case game path.
    std::map<std::string, Updated> mUpdated;
    std::map<const aiTexture *, SealState> mSeals;
    uint64_t mPixelsDecoded = 0, mPixelsChecked = 0;
};

} // namespace Assimp::Source
