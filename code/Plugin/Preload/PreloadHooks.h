/** @file What the preload library calls in libassimp_game_hooks, once a program turns out to use Assimp. */
#pragma once

#include <assimp/types.h>

struct aiScene;

namespace Assimp {

class Exporter;
class ExportProperties;
class Importer;

namespace Plugin {

// Importer::ReadFile and Exporter::Export, with `this` spelled out.
using ReadFileFunction = const aiScene *(Importer *, const char *path, unsigned steps);
using ExportFunction = aiReturn(
        Exporter *, const aiScene *, const char *format, const char *path, unsigned steps, const ExportProperties *);

struct PreloadHooks {
    void (*addImporters)(Importer &);
    void (*addExporters)(Exporter &);
    const aiScene *(*readFile)(ReadFileFunction *stock, Importer *, const char *, unsigned);
    aiReturn (*exportScene)(
            ExportFunction *stock, Exporter *, const aiScene *, const char *, const char *, unsigned, const ExportProperties *);
};

} // namespace Plugin
} // namespace Assimp

extern "C" __attribute__((visibility("default"))) const Assimp::Plugin::PreloadHooks assimp_game_preload_hooks;
