#include "AssetLib/GameCommon/Import/GameImporter.h"

#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/scene.h>
#include <assimp/ProgressHandler.hpp>

#include <algorithm>
#include <new>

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

void ImportContext::ReportProgress(uint64_t items) {
    // A model's companions come to light only as it is read, so there is no total: the share nears 1 without reaching it.
    constexpr uint64_t kSteps = 1000, kItemsAtHalf = 1 << 20;
    mItemsDone += items;
    if (const auto step = static_cast<int>(kSteps * mItemsDone / (mItemsDone + kItemsAtHalf)); step > mProgress) {
        mProgress = step;
        properties.GetProgressHandler()->UpdateFileRead(step, kSteps);
    }
}

bool MatchesAny(std::string_view name, const std::vector<std::string> &patterns) {
    return std::any_of(patterns.begin(), patterns.end(), [&](const std::string &pattern) { return MatchesPattern(name, pattern); });
}

bool GameImporter::CanRead(const std::string &file, IOSystem *io, bool /*checkSignature*/) const {
    return io != nullptr && Recognises(ReadStart(*io, file, kStartSize));
}

void GameImporter::InternReadFile(const std::string &file, aiScene *scene, IOSystem * /*io*/) {
    // The IOSystem that Assimp passes guesses at paths that do not exist, and would defeat the search order.
    ImportContext context(file, *mImporter->GetIOHandler(), *mImporter);
    auto *const collected = static_cast<GameWarnings *>(mImporter->GetPropertyPointer(kGameWarningsProperty));
    try {
        Read(context, *scene);
    } catch (const std::bad_alloc &) {
        Fail<LimitError>(file, "there is not enough memory for this model");
    } catch (const DeadlyImportError &) {
        context.report.Publish(collected);
        throw;
    }
    context.report.Publish(collected);
    if (mImporter->GetPropertyBool(AI_CONFIG_GAME_STRICT)) {
        context.report.FailOnLoss(file);
    }
    if (float unit = 1; scene->mMetaData != nullptr && scene->mMetaData->Get(AI_METADATA_GAME_METRES_PER_UNIT, unit)) {
        SetFileScale(unit);
    }
}

} // namespace Assimp::Game
