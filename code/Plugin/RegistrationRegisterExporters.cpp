#include "Writers/Fbx/FbxWriter.h"
#include "Plugin/Formats.h"
#include "Writers/Gltf/GltfWriter.h"
#include "Plugin/StockExporter.h"

#include <assimp_game.h>

#include <mutex>
#include <optional>

namespace Assimp {

namespace {

/// Puts `Write` in the place of a stock exporter, which still gets all other scenes.
template <void (*Write)(Game::ExportContext &)>
class Takeover {
public:
    // The entry changes in place, since programs take the first exporter that lists an extension.
    static void Install(Exporter &exporter, std::string_view id) {
        Exporter::ExportFormatEntry *const entry = Plugin::FindEntry(exporter, id);
        if (entry == nullptr) {
            return;
        }
        static std::once_flag once;
        std::call_once(once, [&] { sStock = *entry; });
        if (entry->mExportFunction == sStock->mExportFunction) {
            entry->mExportFunction = &Export;
            // Joining vertices would merge those that differ only in their weights or morphs.
            entry->mEnforcePP = 0;
        }
    }

private:
    static void Export(const char *path, IOSystem *io, const aiScene *scene, const ExportProperties *properties) {
        const bool isOurs = scene->mMetaData != nullptr && scene->mMetaData->HasKey(AI_METADATA_GAME_FAMILY);
        if (isOurs && !properties->GetPropertyBool(AI_CONFIG_EXPORT_GAME_STOCK_WRITERS)) {
            Game::RunExport(path, io, scene, properties, Write);
        } else {
            Plugin::RunStockExporter(*sStock, path, io, scene, properties);
        }
    }

    /// An export function has no context. This is set once, and is the same for every Exporter.
    static inline std::optional<Exporter::ExportFormatEntry> sStock;
};

} // namespace

void RegisterGameFormats(Exporter &exporter) {
    for (const Exporter::ExportFormatEntry &format : Plugin::ExportFormats()) {
        exporter.RegisterExporter(format);
    }
    Takeover<Fbx::WriteFbx>::Install(exporter, "fbx");
    Takeover<Gltf::WriteGlb>::Install(exporter, "glb2");
    Takeover<Gltf::WriteGltf>::Install(exporter, "gltf2");
}

} // namespace Assimp
