#include "StockCommand.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

namespace Assimp::Tool {

namespace {

std::filesystem::path FindPreloadLibrary() {
    const std::filesystem::path programs = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    // Installed, then in the build folder.
    for (const char *folder : { ASSIMP_GAME_BIN_TO_LIB, "../lib" }) {
        if (std::filesystem::path library = programs / folder / ASSIMP_GAME_PRELOAD_NAME; std::filesystem::exists(library)) {
            return library.lexically_normal();
        }
    }
    throw std::runtime_error(ASSIMP_GAME_PRELOAD_NAME " is not in " + (programs / ASSIMP_GAME_BIN_TO_LIB).lexically_normal().string());
}

void AppendToVariable(const char *name, const std::string &item) {
    const char *old = std::getenv(name);
    setenv(name, (old != nullptr && *old != '\0' ? old + (':' + item) : item).c_str(), 1);
}

void Preload(const std::filesystem::path &library) {
    const std::string path = library.string();
    if (path.find(':') != std::string::npos) {
        throw std::runtime_error(path + ": the system cannot preload a library whose path has a colon");
    }
    // LD_PRELOAD is split at spaces; LD_LIBRARY_PATH is not.
    if (path.find(' ') != std::string::npos) {
        AppendToVariable("LD_LIBRARY_PATH", library.parent_path().string());
        AppendToVariable("LD_PRELOAD", library.filename().string());
    } else {
        AppendToVariable("LD_PRELOAD", path);
    }
}

} // namespace

void BecomeStockCommand(std::vector<std::string> arguments) {
    Preload(FindPreloadLibrary());
    arguments.insert(arguments.begin(), "assimp");
    std::vector<char *> argv;
    argv.reserve(arguments.size() + 1);
    for (std::string &argument : arguments) {
        argv.push_back(argument.data());
    }
    argv.push_back(nullptr);
    execv(ASSIMP_GAME_STOCK_COMMAND, argv.data());
    throw std::system_error(errno, std::generic_category(), "cannot run " ASSIMP_GAME_STOCK_COMMAND " (Debian's assimp-utils)");
}

} // namespace Assimp::Tool
