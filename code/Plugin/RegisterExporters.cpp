#include "Plugin/Formats.h"

#include <assimp_game.h>

namespace Assimp {

void RegisterGameFormats(Exporter &exporter) {
    for (const Exporter::ExportFormatEntry &format : Plugin::ExportFormats()) {
        exporter.RegisterExporter(format);
    }
}

} // namespace Assimp
