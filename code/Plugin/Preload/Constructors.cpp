/** @file Interposes the constructors of Importer and Exporter, for programs that have no plug-in hook. */
#include <assimp_game.h>
#include <dlfcn.h>

#define IMPORTER_CONSTRUCTOR "_ZN6Assimp8ImporterC1Ev"
#define EXPORTER_CONSTRUCTOR "_ZN6Assimp8ExporterC1Ev"

ASSIMP_GAME_API void ConstructImporter(Assimp::Importer *importer) __asm__(IMPORTER_CONSTRUCTOR);
ASSIMP_GAME_API void ConstructExporter(Assimp::Exporter *exporter) __asm__(EXPORTER_CONSTRUCTOR);

void ConstructImporter(Assimp::Importer *importer) {
    reinterpret_cast<void (*)(Assimp::Importer *)>(dlsym(RTLD_NEXT, IMPORTER_CONSTRUCTOR))(importer);
    Assimp::RegisterGameFormats(*importer);
}

void ConstructExporter(Assimp::Exporter *exporter) {
    reinterpret_cast<void (*)(Assimp::Exporter *)>(dlsym(RTLD_NEXT, EXPORTER_CONSTRUCTOR))(exporter);
    Assimp::RegisterGameFormats(*exporter);
}
