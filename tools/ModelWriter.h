/** @file The formats that can be written, and writing a scene in one of them, whole or not at all. */
#pragma once

#include "AssetLib/GameCommon/Export/OutputFiles.h"
#include "Job.h"
#include "Options.h"

#include <assimp/scene.h>

namespace Assimp::Tool {

struct OutputFormat {
    std::string id;
    /// Without the dot.
    std::string extension;
    std::string description;
    bool isOfGame = false;
};

const std::vector<OutputFormat> &OutputFormats();

// These take any letter case.
std::optional<OutputFormat> FormatWithId(std::string_view id);
std::optional<OutputFormat> FormatWithExtension(std::string_view extension);

/// The message for a name that is neither.
std::string NoSuchFormat(const std::string &name);

struct TextureReference {
    aiTextureType slot;
    unsigned index;
    aiString path;
};

std::vector<TextureReference> TextureReferencesOf(const aiMaterial &material);

/// Throws if it cannot.
void MakeFolderOf(const std::string &path);

class ModelWriter {
public:
    /// Sees all files of a model just before they are written, and may refuse them with a DeadlyImportError.
    using Check = std::function<void(const Game::OutputFiles &)>;

    ModelWriter(OutputFormat format, const Options &options);

    /// Uses the scene up, and makes the folder too. Adds the outputs, counts and warnings to `result`. Throws on failure.
    void Write(aiScene &scene, const Job &job, const Check &check, JobResult &result);

private:
    void SetProperties(const Job &job, ExportProperties &properties) const;
    void Transform(aiScene &scene, ExportProperties &properties) const;
    void WriteToDisk(const aiScene &scene, const std::string &path, const ExportProperties &properties);
    void WriteToMemory(aiScene &scene, const std::string &path, ExportProperties &properties, Game::OutputFiles &files);
    [[noreturn]] void FailAsExporter(const std::string &path) const;

    const OutputFormat mFormat;
    const Options &mOptions;
    Exporter mExporter;
};

} // namespace Assimp::Tool
