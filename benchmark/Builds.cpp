#include "Builds.h"

#include <assimp_game.h>
#include <dlfcn.h>

#include <cstdlib>
#include <stdexcept>

namespace Assimp::Benchmark {

Build OwnBuild() {
    return { &RegisterGameFormats, &RegisterGameFormats, ASSIMP_GAME_BINARY_DIR "/bin/assimp-game" };
}

std::optional<Build> OtherBuild() {
    const char *variable = std::getenv("ASSIMP_GAME_OTHER_BUILD");
    if (variable == nullptr) {
        return std::nullopt;
    }
    const std::string folder = variable;
    void *library = dlopen((folder + "/lib/libassimp_game.so").c_str(), RTLD_NOW | RTLD_LOCAL);
    const auto find = [library](const char *name) {
        void *function = library != nullptr ? dlsym(library, name) : nullptr;
        return function != nullptr ? function : throw std::runtime_error(dlerror());
    };
    return Build{ reinterpret_cast<void (*)(Importer &)>(find("_ZN6Assimp19RegisterGameFormatsERNS_8ImporterE")),
        reinterpret_cast<void (*)(Exporter &)>(find("_ZN6Assimp19RegisterGameFormatsERNS_8ExporterE")), folder + "/bin/assimp-game" };
}

} // namespace Assimp::Benchmark
