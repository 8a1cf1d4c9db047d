/** @file Finds the files that a Source model names by their paths within the game. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporterImportContext.h"

namespace Assimp::Source {

/// The folder above each "models" folder that holds the model, nearest first, and then the model's own.
std::vector<std::string> OwnRoots(const Game::ImportContext &model);

class GamePaths {
public:
    explicit GamePaths(Game::ImportContext &context) :
            mContext(context) {}

    /// Looks for a path such as "materials/a/b.vmt" above each "models" folder that holds the model, in the model's folder
    /// and in the user's search paths; last, for its bare name beside the model.
    std::optional<std::string> Find(std::string_view gamePath);

private:
    void ListRoots();

    Game::ImportContext &mContext;
    /// Empty until the first look-up.
    std::vector<std::string> mRoots;
};

} // namespace Assimp::Source
