#include "Plugin/Formats.h"

#include "AssetLib/SKM/SKMExporter.h"
#include "AssetLib/SKM/SKMImporter.h"
#include "AssetLib/Sims/PackageExporter.h"
#include "AssetLib/Sims/PackageImporter.h"
#include "AssetLib/Sims/GMDCExporter.h"
#include "AssetLib/Sims/GMDCImporter.h"
#include "AssetLib/Sims/GEOMExporter.h"
#include "AssetLib/Sims/GEOMImporter.h"
#include "AssetLib/Source/SourceExporter.h"
#include "AssetLib/Source/SourceImporter.h"

namespace Assimp::Plugin {

std::vector<std::unique_ptr<Game::GameImporter>> MakeImporters() {
    std::vector<std::unique_ptr<Game::GameImporter>> importers;
    importers.push_back(std::make_unique<GMDCImporter>());
    importers.push_back(std::make_unique<GEOMImporter>());
    importers.push_back(std::make_unique<SimsPackageImporter>());
    importers.push_back(std::make_unique<SKMImporter>());
    importers.push_back(std::make_unique<SourceImporter>());
    return importers;
}

std::vector<Exporter::ExportFormatEntry> ExportFormats() {
    return {
        { "gmdc", "The Sims 2 mesh", "gmdc", &ExportSceneGMDC },
        { "geom", "The Sims 3 and 4 mesh", "geom", &ExportSceneGEOM },
        { "package", "The Sims package, from a template", "package", &ExportSceneSimsPackage },
        { "skm", "Qfusion skeletal model, with its .skp", "skm", &ExportSceneSKM },
        { "mdl", "Source engine model, with its .vvd and .vtx", "mdl", &ExportSceneSource },
        // The assimp command finds an exporter by its one extension.
        { "5gd", "The Sims 2 mesh, as SimPE names it", "5gd", &ExportSceneGMDC },
        { "simgeom", "The Sims 3 and 4 mesh, as s3pe names it", "simgeom", &ExportSceneGEOM },
        { "vvd", "Source engine model, named by its .vvd", "vvd", &ExportSceneSource },
    };
}

} // namespace Assimp::Plugin
