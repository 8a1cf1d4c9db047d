#include "Inspector.h"

#include "AssetLib/GameCommon/Core/Messages.h"

namespace Assimp::Tool {

std::vector<Game::Choice> Inspector::Choices(const std::string &path) const {
    if (!IO().Exists(path.c_str())) {
        Game::Fail(path, "there is no such file");
    }
    const Game::GameImporter *importer = mImporters.ByContent(IO(), path);
    if (importer == nullptr) {
        Game::Fail(path, "this is no model or package of The Sims, Source or Qfusion");
    }
    Game::ImportContext context(path, IO(), mProperties);
    std::vector<Game::Choice> choices = importer->ListChoices(context);
    context.report.Publish(nullptr);
    return choices;
}

bool Inspector::IsCompanion(const std::string &path) const {
    try {
        const Game::GameImporter *importer = mImporters.ByContent(IO(), path);
        Game::ImportContext context(path, IO(), mProperties);
        return importer != nullptr && importer->IsCompanion(context);
    } catch (const DeadlyImportError &) {
        return false;
    }
}

bool Inspector::IsPackageWithoutMesh(const std::string &path) const {
    if (mImporters.ByContent(IO(), path) != mImporters.ByExtension("any.package")) {
        return false;
    }
    try {
        const std::vector<Game::Choice> choices = Choices(path);
        return std::none_of(choices.begin(), choices.end(), [](const Game::Choice &choice) {
            return choice.kind == "model" || choice.kind == "part";
        });
    } catch (const DeadlyImportError &) {
        return false;
    }
}

} // namespace Assimp::Tool
