#include "AssetLib/GameCommon/Import/GameImporterImportContext.h"

#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Game {

ImportContext::ImportContext(std::string openedPath, IOSystem &io, const Importer &importer) :
        path(std::move(openedPath)),
        properties(importer),
        budget(importer.GetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, 1)),
        files(io, budget, path),
        mClipPatterns(Split(importer.GetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "*"), ';')) {}

std::vector<std::string> ImportContext::ListProperty(const char *name) const {
    return Split(properties.GetPropertyString(name, ""), ';');
}

bool ImportContext::WantsClip(std::string_view name) const {
    return MatchesAny(name, mClipPatterns);
}

bool MatchesAny(std::string_view name, const std::vector<std::string> &patterns) {
    return std::any_of(patterns.begin(), patterns.end(), [&](const std::string &pattern) { return MatchesPattern(name, pattern); });
}

} // namespace Assimp::Game
