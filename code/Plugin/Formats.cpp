#include "Plugin/Formats.h"

#if __has_include("AssetLib/SKM/SKMExporter.h")
#include "AssetLib/SKM/SKMExporter.h"
#endif
#if __has_include("AssetLib/SKM/SKMImporter.h")
#include "AssetLib/SKM/SKMImporter.h"
#endif
#if __has_include("AssetLib/Sims/Package/PackageExporter.h")
#include "AssetLib/Sims/Package/PackageExporter.h"
#endif
#if __has_include("AssetLib/Sims/Package/PackageImporter.h")
#include "AssetLib/Sims/Package/PackageImporter.h"
#endif
#if __has_include("AssetLib/Sims/Sims2/GMDCExporter.h")
#include "AssetLib/Sims/Sims2/GMDCExporter.h"
#endif
#if __has_include("AssetLib/Sims/Sims2/GMDCImporter.h")
#include "AssetLib/Sims/Sims2/GMDCImporter.h"
#endif
#if __has_include("AssetLib/Sims/Sims3/GEOMExporter.h")
#include "AssetLib/Sims/Sims3/GEOMExporter.h"
#endif
#if __has_include("AssetLib/Sims/Sims3/GEOMImporter.h")
#include "AssetLib/Sims/Sims3/GEOMImporter.h"
#endif
#if __has_include("AssetLib/Source/SourceExporter.h")
#include "AssetLib/Source/SourceExporter.h"
#endif
#if __has_include("AssetLib/Source/SourceImporter.h")
#include "AssetLib/Source/SourceImporter.h"
#endif

namespace Assimp::Plugin {

std::vector<std::unique_ptr<Game::GameImporter>> MakeImporters() {
    std::vector<std::unique_ptr<Game::GameImporter>> importers;
#if __has_include("AssetLib/Sims/Sims2/GMDCImporter.h")
    importers.push_back(std::make_unique<GMDCImporter>());
#endif
#if __has_include("AssetLib/Sims/Sims3/GEOMImporter.h")
    importers.push_back(std::make_unique<GEOMImporter>());
#endif
#if __has_include("AssetLib/Sims/Package/PackageImporter.h")
    importers.push_back(std::make_unique<SimsPackageImporter>());
#endif
#if __has_include("AssetLib/SKM/SKMImporter.h")
    importers.push_back(std::make_unique<SKMImporter>());
#endif
#if __has_include("AssetLib/Source/SourceImporter.h")
    importers.push_back(std::make_unique<SourceImporter>());
#endif
    return importers;
}

std::vector<Exporter::ExportFormatEntry> ExportFormats() {
    return {
#if __has_include("AssetLib/Sims/Sims2/GMDCExporter.h")
        { "gmdc", "The Sims 2 mesh", "gmdc", &ExportSceneGMDC },
#endif
#if __has_include("AssetLib/Sims/Sims3/GEOMExporter.h")
                { "geom", "The Sims 3 and 4 mesh", "geom", &ExportSceneGEOM },
#endif
#if __has_include("AssetLib/Sims/Package/PackageExporter.h")
                { "package", "The Sims package, from a template", "package", &ExportSceneSimsPackage },
#endif
#if __has_include("AssetLib/SKM/SKMExporter.h")
                { "skm", "Qfusion skeletal model, with its .skp", "skm", &ExportSceneSKM },
#endif
#if __has_include("AssetLib/Source/SourceExporter.h")
                { "mdl", "Source engine model, with its .vvd and .vtx", "mdl", &ExportSceneSource },
#endif
    };
}

} // namespace Assimp::Plugin
