/** @file Turns the images of a scene into VTF files in the materials folder, and spares those that have not changed. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/SceneImages.h"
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

    /// Looks where the game will look for the exported model's files, then where an import of the template does.
    std::optional<Found> Find(const std::string &gamePath);

    Game::FileFinder &Files() { return mTarget.files; }

    /// Such as on an archive that Find could not read.
    const Game::Report &WarningsOfSearches() const { return mTemplate.report; }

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

struct SceneTexture : Game::SceneImage {
    /// Those of a VTF.
    uint32_t flags = 0;
};

SceneTexture TextureOf(Game::SceneImages &images, const aiMaterial &material, aiTextureType slot);

class TextureWriter {
public:
    TextureWriter(Game::ExportContext &context, Game::SceneImages &images, MaterialTree &tree) :
            mContext(context), mImages(images), mTree(tree) {}

    /// Writes the image under `name`, or a name like it if that is in use. Returns what a VMT calls it.
    std::string Add(const SceneTexture &image, const std::string &name);

    /// The same for the $selfillummask with which the base image glows as the other one shows.
    std::string AddGlowMask(const SceneTexture &glow, const SceneTexture &base, const std::string &name);

    /// Makes the VTF that an old VMT calls `name` show the image, given that VMT's `look`.
    void Update(const SceneTexture &image, const std::string &name, const BaseLook &look);

    /// Copies a VTF that only the template's tree has, unless this export has written it.
    void BringAlong(std::string_view name);

    /// Whether an import drew the image. One that is missing or unreadable has no seal.
    SealState SealOf(const SceneTexture &image);

private:
    Game::Pixels Decode(const SceneTexture &image);
    void WarnOfSize(const SceneTexture &image, const Game::Pixels &pixels);
    std::string AddVtf(Game::Bytes bytes, const std::string &name);
    /// What the VTF must hold to show the image. Nothing if that is what it holds.
    std::optional<Game::Pixels> EditOf(const SceneTexture &image, const Game::Pixels &old, const std::string &name, const BaseLook &look);

    Game::ExportContext &mContext;
    Game::SceneImages &mImages;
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
};

} // namespace Assimp::Source
