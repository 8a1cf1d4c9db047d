#include "Plugin/AssimpInternals.h"

#include <assimp/Exceptional.h>
#include <assimp/scene.h>

#include <cstddef>

namespace Assimp::Plugin {

namespace {

constexpr const char *kRelayName = "assimp_game_relay";

/// Exporter::Export sets this property if it has joined the vertices.
constexpr const char *kWasJoined = "bJoinIdenticalVertices";

void Relay(const char * /*path*/, IOSystem * /*io*/, const aiScene *scene, const ExportProperties *properties) {
    properties->GetPropertyCallback(kRelayName)(const_cast<aiScene *>(scene));
}

} // namespace

std::vector<Exporter::ExportFormatEntry> EntriesOf(const Exporter &exporter) {
    // The description that an Exporter hands out is no copy, but the first member of its entry.
    static_assert(std::is_standard_layout_v<Exporter::ExportFormatEntry> && offsetof(Exporter::ExportFormatEntry, mDescription) == 0);
    std::vector<Exporter::ExportFormatEntry> entries;
    for (size_t i = 0; i < exporter.GetExportFormatCount(); ++i) {
        entries.push_back(*reinterpret_cast<const Exporter::ExportFormatEntry *>(exporter.GetExportFormatDescription(i)));
    }
    return entries;
}

void RunStockExporter(const Exporter::ExportFormatEntry &stock, const char *path, IOSystem *io, const aiScene *scene,
        const ExportProperties *properties) {
    if (stock.mEnforcePP == 0) {
        stock.mExportFunction(path, io, scene, properties);
        return;
    }
    // Only an Exporter can run the enforced steps, and it knows which of them the scene has been through. It would take
    // ownership of `io`, so it hands the scene back here instead.
    ExportProperties relayed(*properties);
    relayed.SetPropertyCallback(kRelayName, [&](void *processed) {
        stock.mExportFunction(path, io, static_cast<const aiScene *>(processed), properties);
        return nullptr;
    });
    // Seeing this flag, it would split the vertices that the caller had joined, and then skip the join as done.
    // The scene is the outer Exporter's own copy.
    if (properties->GetPropertyBool(kWasJoined)) {
        const_cast<aiScene *>(scene)->mFlags &= ~unsigned(AI_SCENE_FLAGS_NON_VERBOSE_FORMAT);
    }
    Exporter exporter;
    exporter.RegisterExporter({ kRelayName, "", "", &Relay, stock.mEnforcePP });
    if (exporter.Export(scene, kRelayName, path, 0, &relayed) != aiReturn_SUCCESS) {
        throw DeadlyExportError(std::string(exporter.GetErrorString()));
    }
}

} // namespace Assimp::Plugin
