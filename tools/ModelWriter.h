/** @file Writes scenes in one format, each whole or not at all. */
#pragma once

#include "Plugin/Settings.h"

#include <assimp/Exporter.hpp>

#include <filesystem>

namespace Assimp::Tool {

class ModelWriter {
public:
    /// `format` is an extension or an id. Throws std::invalid_argument if it is neither.
    ModelWriter(const std::string &format, const Plugin::Settings &settings);

    const char *Extension() const { return mFormat.fileExtension; }

    /// Makes the folder too. Throws on failure.
    void Write(const aiScene &scene, const std::filesystem::path &path);

private:
    void WriteThroughMemory(const aiScene &scene, const std::string &path);

    Exporter mExporter;
    ExportProperties mProperties;
    aiExportFormatDesc mFormat = {};
    bool mWritesDirectly = false;
};

} // namespace Assimp::Tool
