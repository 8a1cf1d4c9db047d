/** @file The list of our importers and exporters, and which importer a file is for. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"

#include <assimp/Exporter.hpp>

#include <map>
#include <memory>

namespace Assimp::Plugin {

std::vector<std::unique_ptr<Game::GameImporter>> MakeImporters();

#ifndef ASSIMP_BUILD_NO_EXPORT
/// The game formats only.
std::vector<Exporter::ExportFormatEntry> ExportFormats();

/// Whether one of our exporters or writers takes this export, and not one of Assimp's.
bool IsWrittenByUs(std::string_view formatId, const aiScene &scene, const ExportProperties &properties);
#endif

/// What only the caller of an import knows of a scene.
struct SceneSource {
    /// Empty for a scene from memory.
    std::string path;
    unsigned steps = 0;

#ifndef ASSIMP_BUILD_NO_EXPORT
    /// Sets the properties that say it, unless the user has.
    void AddTo(ExportProperties &properties) const;
#endif
};

class ImporterSet {
public:
    ImporterSet();

    /// These give null if no importer fits.
    const Game::GameImporter *ByContent(IOSystem &io, const std::string &path) const;
    const Game::GameImporter *ByExtension(const std::string &path) const;

    /// The content decides. Else the extension does, so that a damaged file gets the error of its own format.
    const Game::GameImporter *For(IOSystem &io, const std::string &path) const;

private:
    std::vector<std::unique_ptr<Game::GameImporter>> mImporters = MakeImporters();
    std::map<std::string, const Game::GameImporter *> mByExtension;
};

} // namespace Assimp::Plugin
