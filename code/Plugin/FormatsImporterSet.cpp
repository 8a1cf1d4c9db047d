#include "Plugin/FormatsImporterSet.h"

#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Plugin {

ImporterSet::ImporterSet() {
    for (const auto &importer : mImporters) {
        for (const std::string &extension : Game::Split(importer->GetInfo()->mFileExtensions, ' ')) {
            mByExtension.emplace(extension, importer.get());
        }
    }
}

const Game::GameImporter *ImporterSet::ByContent(IOSystem &io, const std::string &path) const {
    const Game::Bytes start = Game::ReadStart(io, path, Game::GameImporter::kStartSize);
    for (const auto &importer : mImporters) {
        if (importer->Recognises(start)) {
            return importer.get();
        }
    }
    return nullptr;
}

const Game::GameImporter *ImporterSet::ByExtension(const std::string &path) const {
    const auto found = mByExtension.find(Game::ExtensionOf(path));
    return found != mByExtension.end() ? found->second : nullptr;
}

const Game::GameImporter *ImporterSet::For(IOSystem &io, const std::string &path) const {
    const Game::GameImporter *importer = ByContent(io, path);
    return importer != nullptr ? importer : ByExtension(path);
}

} // namespace Assimp::Plugin
