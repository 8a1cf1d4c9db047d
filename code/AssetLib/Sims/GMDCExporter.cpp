#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_GMDC_EXPORTER)

#include "AssetLib/Sims/GMDCExporter.h"

#include "AssetLib/Sims/GMDCImporter.h"
#include "AssetLib/Sims/Sims2/Export/Sims2Export.h"

namespace Assimp {

void ExportSceneGMDC(const char *file, IOSystem *io, const aiScene *scene, const ExportProperties *properties) {
    Game::RunExport(file, io, scene, properties, [](Game::ExportContext &context) { Sims2::WriteLooseMesh(context, GMDCImporter()); });
}

} // namespace Assimp

#endif
