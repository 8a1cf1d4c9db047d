/** @file Asks our importers about files on disk, without importing them. */
#pragma once

#include "Plugin/Formats.h"
#include "Plugin/Settings.h"

namespace Assimp::Tool {

class Inspector {
public:
    explicit Inspector(const Plugin::Settings &settings) { settings.ApplyTo(mProperties); }

    /// Null unless the file has the content or the extension of a game format.
    const Game::GameImporter *ImporterFor(const std::string &path) const { return mImporters.For(IO(), path); }

    /// Throws DeadlyImportError for a missing, foreign or damaged file.
    std::vector<Game::Choice> Choices(const std::string &path) const;

    // These two say no to a file that they cannot read, whose import then tells why.
    bool IsCompanion(const std::string &path) const;
    bool IsPackageWithoutMesh(const std::string &path) const;

private:
    IOSystem &IO() const { return *mProperties.GetIOHandler(); }

    Plugin::ImporterSet mImporters;
    Importer mProperties;
};

} // namespace Assimp::Tool
