#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Material/Export/MaterialTree.h"

#include "AssetLib/GameCommon/Paths.h"
#include "AssetLib/GameCommon/Text.h"

namespace Assimp::Source {

namespace {

/// The parent of the nearest folder "models" above the model, else the model's folder.
std::string GameRoot(const Game::ImportContext &model) {
    constexpr size_t kMostAncestors = 64;
    for (const std::string &folder : model.files.Ancestors(Game::FolderOf(model.path), kMostAncestors)) {
        const std::string_view withoutSlash = std::string_view(folder).substr(0, folder.size() - 1);
        if (Game::EqualsIgnoreCase(Game::NameOf(withoutSlash), "models")) {
            return std::string(Game::FolderOf(withoutSlash));
        }
    }
    return std::string(Game::FolderOf(model.path));
}

} // namespace

MaterialTree::MaterialTree(Game::ExportContext &context) :
        mContext(context),
        mTarget(context.path, context.io, mSettings),
        mTemplate(context.properties.GetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, ""), context.io, mSettings),
        mRoot(GameRoot(mTarget)) {
    mTarget.budget = mTemplate.budget = context.budget;
}

std::optional<MaterialTree::Found> MaterialTree::Find(const std::string &gamePath) {
    if (std::optional<std::string> path = mTarget.files.Find(mRoot, gamePath)) {
        return Found{ std::move(*path), true };
    }
    if (std::optional<std::string> path = mTemplate.path.empty() ? std::nullopt : mTemplatePaths.Find(gamePath)) {
        return Found{ std::move(*path), false };
    }
    return std::nullopt;
}

bool MaterialTree::IsClaimed(std::string_view gamePath) const {
    return mClaimed.count(Game::ToLower(gamePath)) != 0;
}

void MaterialTree::Claim(std::string_view gamePath) {
    mClaimed.insert(Game::ToLower(gamePath));
}

void MaterialTree::Write(const std::string &gamePath, Game::Bytes bytes) {
    Claim(gamePath);
    mContext.output.Add(mTarget.files.Find(mRoot, gamePath).value_or(mRoot + Game::ToLower(gamePath)), std::move(bytes));
}

} // namespace Assimp::Source

#endif
