#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/GamePaths.h"

#include "AssetLib/GameCommon/Paths.h"
#include "AssetLib/GameCommon/Text.h"

namespace Assimp::Source {

void GamePaths::ListRoots() {
    constexpr size_t kMostAncestors = 64;
    const std::vector<std::string> ancestors = mContext.files.Ancestors(Game::FolderOf(mContext.path), kMostAncestors);
    for (size_t i = 0; i + 1 < ancestors.size(); ++i) {
        const std::string_view withoutSlash = std::string_view(ancestors[i]).substr(0, ancestors[i].size() - 1);
        if (Game::EqualsIgnoreCase(Game::NameOf(withoutSlash), "models")) {
            mRoots.push_back(ancestors[i + 1]);
        }
    }
    mRoots.emplace_back(Game::FolderOf(mContext.path));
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
    return mContext.files.Find(Game::FolderOf(mContext.path), Game::NameOf(*confined));
}

} // namespace Assimp::Source

#endif
