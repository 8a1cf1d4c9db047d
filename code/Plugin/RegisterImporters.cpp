#include "Plugin/Formats.h"

#include <assimp_game.h>

namespace Assimp {

void RegisterGameFormats(Importer &importer) {
    if (importer.GetImporter("gmdc") != nullptr) {
        return;
    }
    // The stock MDL importer claims every IDST file, and the first to claim a file gets it.
    BaseImporter *stockMdl = importer.GetImporter("mdl");
    importer.UnregisterLoader(stockMdl);
    for (std::unique_ptr<Game::GameImporter> &ours : Plugin::MakeImporters()) {
        importer.RegisterLoader(ours.release());
    }
    if (stockMdl != nullptr) {
        importer.RegisterLoader(stockMdl);
    }
}

} // namespace Assimp
