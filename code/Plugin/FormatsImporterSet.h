/** @file Tells which of our importers a file is for. */
#pragma once

#include "Plugin/Formats.h"

#include <map>

namespace Assimp::Plugin {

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
