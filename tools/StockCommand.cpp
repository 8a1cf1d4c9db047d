#include "StockCommand.h"

#include <stdexcept>

#ifdef ASSIMP_GAME_PRELOAD_NAME

#include <unistd.h>

#include <algorithm>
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

void BecomeStockCommand(const std::vector<std::string> &arguments, const Plugin::Settings &settings) {
    Preload(FindPreloadLibrary());
    for (const Plugin::Property &property : Plugin::KnownProperties()) {
        if (const std::optional<std::string> text = settings.TextOf(property.name)) {
            setenv(property.Variable().c_str(), text->c_str(), 1);
        }
    }
    std::vector<std::string> words = { "assimp" };
    words.insert(words.end(), arguments.begin(), arguments.end());
    std::vector<char *> argv(words.size() + 1);
    std::transform(words.begin(), words.end(), argv.begin(), [](std::string &word) { return word.data(); });
    execv(ASSIMP_GAME_STOCK_COMMAND, argv.data());
    const std::error_code error(errno, std::generic_category());
    throw std::system_error(error, arguments.front() + " needs the assimp command (Debian's assimp-utils): " ASSIMP_GAME_STOCK_COMMAND);
}

} // namespace Assimp::Tool

#else

void Assimp::Tool::BecomeStockCommand(const std::vector<std::string> &arguments, const Plugin::Settings & /*settings*/) {
    throw std::runtime_error(arguments.front() + " needs the assimp command, which can be given the game formats only on Linux");
}

#endif
