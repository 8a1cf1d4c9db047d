#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/TextureWriterMaterialTree.h"

#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Source {

MaterialTree::MaterialTree(Game::ExportContext &context) :
        mContext(context),
        mTarget(context.path, context.io, mSettings),
        mTemplate(context.TemplatePath(), context.io, mSettings),
        mRoot(OwnRoots(mTarget).front()) {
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
