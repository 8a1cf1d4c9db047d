/** @file The formats of this build, and those of another one to compare with. */
#pragma once

#include <assimp/Exporter.hpp>
#include <assimp/Importer.hpp>

#include <optional>
#include <string>

namespace Assimp::Benchmark {

struct Build {
    void (*addImporters)(Importer &);
    void (*addExporters)(Exporter &);
    std::string command;
};

Build OwnBuild();

/// The one in the folder that ASSIMP_GAME_OTHER_BUILD names, if that is set. Throws if it has no shared library.
std::optional<Build> OtherBuild();

} // namespace Assimp::Benchmark
