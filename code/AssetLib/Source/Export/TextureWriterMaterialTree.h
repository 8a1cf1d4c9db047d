/** @file The materials folder that an export writes to, and what is there already. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/Source/Import/SourceFilesGamePaths.h"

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

} // namespace Assimp::Source
