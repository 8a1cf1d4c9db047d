#include "ModelWriter.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/OutputFiles.h"
#include "Plugin/Formats.h"

#include <assimp/config.h>
#include <assimp_game.h>

namespace Assimp::Tool {

namespace {

// Extensions first: "glb" is the id of glTF 1, but to a user it means what `export x.glb` writes.
aiExportFormatDesc FindFormat(const Exporter &exporter, const std::string &name) {
    std::vector<std::string> ids;
    for (const auto field : { &aiExportFormatDesc::fileExtension, &aiExportFormatDesc::id }) {
        ids.clear();
        for (size_t i = 0; i < exporter.GetExportFormatCount(); ++i) {
            const aiExportFormatDesc &format = *exporter.GetExportFormatDescription(i);
            if (Game::EqualsIgnoreCase(name, format.*field) || Game::EqualsIgnoreCase(name, Game::Concat(".", format.*field))) {
                return format;
            }
            ids.emplace_back(format.id);
        }
    }
    throw std::invalid_argument(Game::Concat("there is no format \"", name, "\". These can be written: ", Game::Join(ids, " ")));
}

bool IsGameFormat(std::string_view id) {
    const std::vector<Exporter::ExportFormatEntry> formats = Plugin::ExportFormats();
    return std::any_of(formats.begin(), formats.end(), [&](const auto &format) { return id == format.mDescription.id; });
}

} // namespace

ModelWriter::ModelWriter(const std::string &format, const Plugin::Settings &settings) {
    RegisterGameFormats(mExporter);
    settings.ApplyTo(mProperties);
    mFormat = FindFormat(mExporter, format);
    // The game formats are whole or not at all by themselves, and read their template from the disk. 3MF knows only the disk.
    mWritesDirectly = IsGameFormat(mFormat.id) || std::string_view(mFormat.id) == "3mf";
}

void ModelWriter::Write(const aiScene &scene, const std::filesystem::path &path) {
    if (std::error_code error; !std::filesystem::create_directories(path.parent_path(), error) && error) {
        Game::Fail(path.parent_path().string(), "the folder cannot be made: ", error.message());
    }
    if (!mWritesDirectly) {
        WriteThroughMemory(scene, path.string());
    } else if (mExporter.Export(&scene, mFormat.id, path.string(), 0, &mProperties) != aiReturn_SUCCESS) {
        throw std::runtime_error(mExporter.GetErrorString());
    }
}

// Assimp's exporters leave a part of a file when they fail, and do not notice a full disk.
void ModelWriter::WriteThroughMemory(const aiScene &scene, const std::string &path) {
    mProperties.SetPropertyString(AI_CONFIG_EXPORT_BLOB_NAME, path);
    const aiExportDataBlob *blob = mExporter.ExportToBlob(&scene, mFormat.id, 0, &mProperties);
    if (blob == nullptr) {
        throw std::runtime_error(
                *mExporter.GetErrorString() != '\0' ? mExporter.GetErrorString() : "the exporter gave no file and no cause");
    }
    Game::OutputFiles files(*mExporter.GetIOHandler());
    for (; blob != nullptr; blob = blob->next) {
        files.AddStreamed(blob->name.C_Str(), [blob](const Game::OutputFiles::Sink &sink) {
            sink({ static_cast<const uint8_t *>(blob->data), blob->size });
        });
    }
    files.Commit();
    mExporter.FreeBlob();
}

} // namespace Assimp::Tool
