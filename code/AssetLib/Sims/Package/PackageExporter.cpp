#if !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_SIMS_EXPORTER)

#include "AssetLib/Sims/Package/PackageExporter.h"

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/Sims/Package/Export/PackageCopy.h"
#include "AssetLib/Sims/Package/PackageImporter.h"
#include "AssetLib/Sims/Package/ResourcePool.h"
#if __has_include("AssetLib/Sims/Sims2/Export/Sims2PackageMeshes.h")
#include "AssetLib/Sims/Sims2/Export/Sims2PackageMeshes.h"
#endif
#if __has_include("AssetLib/Sims/Sims3/Export/Sims3PackageMeshes.h")
#include "AssetLib/Sims/Sims3/Export/Sims3PackageMeshes.h"
#endif

namespace Assimp {

namespace {

std::vector<Sims::Replacement> ReplacementsFor([[maybe_unused]] Game::ExportContext &context, Sims::ResourcePool &original) {
    if (original.GameGeneration() == Sims::Generation::Sims2) {
#if __has_include("AssetLib/Sims/Sims2/Export/Sims2PackageMeshes.h")
        return Sims2::MakeReplacements(context, original, SimsPackageImporter());
#endif
    } else {
#if __has_include("AssetLib/Sims/Sims3/Export/Sims3PackageMeshes.h")
        return Sims3::MakeReplacements(context, original, SimsPackageImporter());
#endif
    }
    original.FailWithoutMesh();
}

void WriteSimsPackage(Game::ExportContext &context) {
    const std::string templatePath = context.properties.GetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "");
    if (templatePath.empty()) {
        Game::Fail(context.path, "a package is written as a copy of the original, so a template is needed: set " AI_CONFIG_EXPORT_GAME_TEMPLATE " to that file");
    }
    Importer settings;
    settings.SetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, context.properties.GetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, 1));
    Game::ImportContext templateContext(templatePath, context.io, settings);
    Sims::ResourcePool original(templateContext);
    Sims::AddPackageCopy(context, templatePath, original.Index(), ReplacementsFor(context, original));
}

} // namespace

void ExportSceneSimsPackage(const char *path, IOSystem *io, const aiScene *scene, const ExportProperties *properties) {
    Game::RunExport(path, io, scene, properties, WriteSimsPackage);
}

} // namespace Assimp

#endif
