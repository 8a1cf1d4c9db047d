/** @file What one export works with, and the frame that every exporter runs in. */
#pragma once

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Export/OutputFiles.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/scene.h>
#include <assimp/Exporter.hpp>

namespace Assimp {
class Importer;
}

namespace Assimp::Game {

struct ExportContext {
    /// The file that the user named.
    const std::string path;
    IOSystem &io;
    const aiScene &scene;
    const ExportProperties &properties;
    Budget budget;
    OutputFiles output;

    /// Empty if there is no template.
    std::string TemplatePath() const;
    /// For the properties with which a template is read.
    void PassLimitsTo(Importer &importer) const;
};

/// The body of an ExportScene function: runs `work`, commits its output, and lets only DeadlyExportError out.
void RunExport(const char *path, IOSystem *io, const aiScene *scene, const ExportProperties *properties,
        const std::function<void(ExportContext &)> &work);

/// Fails with the limit and the count if `format` cannot hold so many.
void RequireAtMost(const ExportContext &context, uint64_t count, uint64_t limit, std::string_view what, std::string_view format);

} // namespace Assimp::Game
