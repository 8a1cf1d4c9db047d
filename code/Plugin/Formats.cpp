#include "Plugin/Formats.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/SKM/SKMExporter.h"
#include "AssetLib/SKM/SKMImporter.h"
#include "AssetLib/Sims/GEOMExporter.h"
#include "AssetLib/Sims/GEOMImporter.h"
#include "AssetLib/Sims/GMDCExporter.h"
#include "AssetLib/Sims/GMDCImporter.h"
#include "AssetLib/Sims/PackageExporter.h"
#include "AssetLib/Sims/PackageImporter.h"
#include "AssetLib/Source/Import/PathSpellings.h"
#include "AssetLib/Source/SourceExporter.h"
#include "AssetLib/Source/SourceImporter.h"
#include "Plugin/CodePages.h"
#include "Plugin/EdgeCollapse.h"
#include "Plugin/FastDeflate.h"
#include "Plugin/VectorDxt.h"

#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <assimp_game.h>

#include <algorithm>

namespace Assimp::Plugin {

namespace {

/// Gives the portable code what only this system, or a further library, can do.
void InstallHostRoutines() {
    Source::SetCodePageDecoder(&DecodeCodePage);
    Game::SetPngDeflater(&DeflateQuickly);
    Game::SetBlockDecoder(FastestBlockDecoder());
}

} // namespace

std::vector<std::unique_ptr<Game::GameImporter>> MakeImporters() {
    InstallHostRoutines();
    std::vector<std::unique_ptr<Game::GameImporter>> importers;
    importers.push_back(std::make_unique<GMDCImporter>());
    importers.push_back(std::make_unique<GEOMImporter>());
    importers.push_back(std::make_unique<SimsPackageImporter>());
    importers.push_back(std::make_unique<SKMImporter>());
    importers.push_back(std::make_unique<SourceImporter>());
    return importers;
}

#ifndef ASSIMP_BUILD_NO_EXPORT
std::vector<Exporter::ExportFormatEntry> ExportFormats() {
    InstallHostRoutines();
    InstallEdgeCollapser();
    return {
        { "gmdc", "The Sims 2 mesh", "gmdc", &ExportSceneGMDC },
        { "geom", "The Sims 3 and 4 mesh", "geom", &ExportSceneGEOM },
        { "package", "The Sims package, from a template", "package", &ExportSceneSimsPackage },
        { "skm", "Qfusion skeletal model, with its .skp", "skm", &ExportSceneSKM },
        { "mdl", "Source engine model, with its .vvd and .vtx", "mdl", &ExportSceneSource },
        // The assimp command finds an exporter by its one extension.
        { "5gd", "The Sims 2 mesh, as SimPE names it", "5gd", &ExportSceneGMDC },
        { "simgeom", "The Sims 3 and 4 mesh, as s3pe names it", "simgeom", &ExportSceneGEOM },
        { "vvd", "Source engine model, named by its .vvd", "vvd", &ExportSceneSource },
    };
}

bool IsWrittenByUs(std::string_view formatId, const aiScene &scene, const ExportProperties &properties) {
    if (formatId == "fbx" || formatId == "glb2" || formatId == "gltf2") {
        const bool isOurs = scene.mMetaData != nullptr && scene.mMetaData->HasKey(AI_METADATA_GAME_FAMILY);
        return isOurs && !properties.GetPropertyBool(AI_CONFIG_EXPORT_GAME_STOCK_WRITERS);
    }
    const std::vector<Exporter::ExportFormatEntry> formats = ExportFormats();
    return std::any_of(formats.begin(), formats.end(), [&](const auto &format) { return format.mDescription.id == formatId; });
}

void SceneSource::AddTo(ExportProperties &properties) const {
    if (!path.empty() && !properties.HasPropertyString(AI_CONFIG_EXPORT_GAME_SCENE_PATH)) {
        properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_SCENE_PATH, path);
    }
    if ((steps & aiProcess_GlobalScale) != 0 && !properties.HasPropertyBool(AI_CONFIG_EXPORT_GAME_GLOBAL_SCALED)) {
        properties.SetPropertyBool(AI_CONFIG_EXPORT_GAME_GLOBAL_SCALED, true);
    }
}
#endif

ImporterSet::ImporterSet() {
    for (const auto &importer : mImporters) {
        for (const std::string &extension : Game::Split(importer->GetInfo()->mFileExtensions, ' ')) {
            mByExtension.emplace(extension, importer.get());
        }
    }
}

const Game::GameImporter *ImporterSet::ByContent(IOSystem &io, const std::string &path) const {
    const Game::Bytes start = Game::ReadStart(io, path, Game::GameImporter::kStartSize);
    for (const auto &importer : mImporters) {
        if (importer->Recognises(start)) {
            return importer.get();
        }
    }
    return nullptr;
}

const Game::GameImporter *ImporterSet::ByExtension(const std::string &path) const {
    const auto found = mByExtension.find(Game::ExtensionOf(path));
    return found != mByExtension.end() ? found->second : nullptr;
}

const Game::GameImporter *ImporterSet::For(IOSystem &io, const std::string &path) const {
    const Game::GameImporter *importer = ByContent(io, path);
    return importer != nullptr ? importer : ByExtension(path);
}

} // namespace Assimp::Plugin
