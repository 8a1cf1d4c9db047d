#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/ExportContext.h"

#include "AssetLib/GameCommon/Core/Messages.h"

#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>

namespace Assimp::Game {

namespace {

// Assimp keeps the cause in the Exporter, which the C API and the assimp command throw away.
[[noreturn]] void FailExport(const std::string &message) {
    ASSIMP_LOG_ERROR(Concat(kWarningTag, message).c_str());
    throw DeadlyExportError(message);
}

} // namespace

std::string ExportContext::TemplatePath() const {
    return properties.GetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "");
}

void ExportContext::PassLimitsTo(Importer &importer) const {
    importer.SetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, properties.GetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, 1));
}

void RunExport(const char *path, IOSystem *io, const aiScene *scene, const ExportProperties *properties,
        const std::function<void(ExportContext &)> &work) {
    try {
        if (scene->mRootNode == nullptr) {
            Fail(path, "the scene has no root node");
        }
        const Budget budget(properties->GetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, 1));
        ExportContext context{ path, *io, *scene, *properties, budget, OutputFiles(*io) };
        work(context);
        context.output.Commit();
    } catch (const DeadlyImportError &error) {
        FailExport(error.what());
    } catch (const std::bad_alloc &) {
        FailExport(Concat(path, ": there is not enough memory for this model"));
    } catch (const std::exception &error) {
        FailExport(Concat(path, ": internal error: ", error.what()));
    }
}

void RequireAtMost(const ExportContext &context, uint64_t count, uint64_t limit, std::string_view what, std::string_view format) {
    if (count > limit) {
        Fail(context.path, format, " holds at most ", limit, " ", what, ", but the scene needs ", count);
    }
}

} // namespace Assimp::Game

#endif
