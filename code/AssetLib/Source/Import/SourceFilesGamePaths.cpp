#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceFilesGamePaths.h"

#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Source {

std::vector<std::string> OwnRoots(const Game::ImportContext &model) {
    constexpr size_t kMostAncestors = 64;
    std::vector<std::string> roots;
    for (const std::string &folder : model.files.Ancestors(Game::FolderOf(model.path), kMostAncestors)) {
        const std::string_view withoutSlash = std::string_view(folder).substr(0, folder.size() - 1);
        if (Game::EqualsIgnoreCase(Game::NameOf(withoutSlash), "models")) {
            roots.emplace_back(Game::FolderOf(withoutSlash));
        }
    }
    roots.emplace_back(Game::FolderOf(model.path));
    return roots;
}

void GamePaths::ListRoots() {
    mRoots = OwnRoots(mContext);
    for (std::string &root : mContext.ListProperty(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS)) {
        mRoots.push_back(std::move(root));
    }
}

std::optional<std::string> GamePaths::Find(std::string_view gamePath) {
    const std::optional<std::string> confined = Game::ConfinePath(gamePath);
    if (!confined) {
        return std::nullopt;
    }
    if (mRoots.empty()) {
        ListRoots();
    }
    for (const std::string &root : mRoots) {
        if (std::optional<std::string> found = mContext.files.Find(root, *confined)) {
            return found;
        }
    }
    return mContext.files.FindBeside(mContext.path, Game::NameOf(*confined));
}

} // namespace Assimp::Source

#endif
