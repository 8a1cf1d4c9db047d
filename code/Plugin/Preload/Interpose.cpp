/** @file Stands in front of a few functions of Assimp, for programs that have no plug-in hook.
 *  Until a program calls one of them, nothing runs and no other library is loaded. */
#include "Plugin/Preload/PreloadHooks.h"

#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>

namespace Assimp::Plugin {

namespace {

void *FindInLoaded(const char *library, const char *symbol) {
    void *handle = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
    if (handle == nullptr) {
        return nullptr;
    }
    void *address = dlsym(handle, symbol);
    dlclose(handle);
    return address;
}

// RTLD_NEXT misses an Assimp that was loaded with RTLD_LOCAL, as Python and plug-in hosts load it.
void *FindStock(const char *symbol, const void *caller) {
    void *address = dlsym(RTLD_NEXT, symbol);
    if (Dl_info info; address == nullptr && dladdr(caller, &info) != 0) {
        address = FindInLoaded(info.dli_fname, symbol);
    }
    if (address == nullptr) {
        address = FindInLoaded(ASSIMP_SONAME, symbol);
    }
    if (address == nullptr) {
        std::fprintf(stderr, "assimp-game: no loaded library defines %s\n", symbol);
        std::abort();
    }
    return address;
}

const PreloadHooks *LoadHooks() {
    void *library = dlopen("$ORIGIN/" ASSIMP_GAME_HOOKS_NAME, RTLD_NOW);
    void *hooks = library != nullptr ? dlsym(library, "assimp_game_preload_hooks") : nullptr;
    if (hooks == nullptr) {
        std::fprintf(stderr, "assimp-game: the game formats are not available: %s\n", dlerror());
    }
    return static_cast<const PreloadHooks *>(hooks);
}

template <class Function>
struct Call {
    Function *stock;
    /// None if the program uses an Assimp that we were not built for, whose classes may differ.
    const PreloadHooks *hooks;
};

template <class Function>
Call<Function> Resolve(const char *symbol, const void *caller) {
    void *stock = FindStock(symbol, caller);
    return { reinterpret_cast<Function *>(stock), stock == FindInLoaded(ASSIMP_SONAME, symbol) ? LoadHooks() : nullptr };
}

template <class Host>
void Construct(Host *host, const char *symbol, const void *caller, void (*PreloadHooks::*addFormats)(Host &)) {
    const auto call = Resolve<void(Host *)>(symbol, caller);
    call.stock(host);
    if (call.hooks != nullptr) {
        (call.hooks->*addFormats)(*host);
    }
}

} // namespace

#define INTERPOSE(symbol) __asm__(symbol) __attribute__((visibility("default")))

// C1 constructs a whole object, C2 the base of a derived one.
#define INTERPOSE_CONSTRUCTOR(name, Host, symbol, addFormats)                            \
    void name(Host *host) INTERPOSE(symbol); /* NOLINT(bugprone-macro-parentheses) */    \
    void name(Host *host) { /* NOLINT(bugprone-macro-parentheses) */                     \
        Construct(host, symbol, __builtin_return_address(0), &PreloadHooks::addFormats); \
    }

INTERPOSE_CONSTRUCTOR(ConstructImporter, Importer, "_ZN6Assimp8ImporterC1Ev", addImporters)
INTERPOSE_CONSTRUCTOR(ConstructImporterBase, Importer, "_ZN6Assimp8ImporterC2Ev", addImporters)
INTERPOSE_CONSTRUCTOR(ConstructExporter, Exporter, "_ZN6Assimp8ExporterC1Ev", addExporters)
INTERPOSE_CONSTRUCTOR(ConstructExporterBase, Exporter, "_ZN6Assimp8ExporterC2Ev", addExporters)

#define READ_FILE_SYMBOL "_ZN6Assimp8Importer8ReadFileEPKcj"
#define EXPORT_SYMBOL "_ZN6Assimp8Exporter6ExportEPK7aiScenePKcS5_jPKNS_16ExportPropertiesE"

ReadFileFunction InterposedReadFile INTERPOSE(READ_FILE_SYMBOL);
ExportFunction InterposedExport INTERPOSE(EXPORT_SYMBOL);

const aiScene *InterposedReadFile(Importer *importer, const char *path, unsigned steps) {
    const auto [stock, hooks] = Resolve<ReadFileFunction>(READ_FILE_SYMBOL, __builtin_return_address(0));
    return hooks != nullptr ? hooks->readFile(stock, importer, path, steps) : stock(importer, path, steps);
}

aiReturn InterposedExport(Exporter *exporter, const aiScene *scene, const char *format, const char *path, unsigned steps,
        const ExportProperties *properties) {
    const auto [stock, hooks] = Resolve<ExportFunction>(EXPORT_SYMBOL, __builtin_return_address(0));
    return hooks != nullptr ? hooks->exportScene(stock, exporter, scene, format, path, steps, properties) :
                              stock(exporter, scene, format, path, steps, properties);
}

} // namespace Assimp::Plugin
