#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/TableExportHeaderExport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"
#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Export/SourceMaterialExport.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp::Source {

namespace {

/// The target's path below its nearest folder "models"; without one, in the folder that the stored name has.
std::string ModelName(std::string_view stem, const std::string &stored) {
    constexpr std::string_view kRoot = "/models/";
    std::string path = Game::Concat("/", Game::ToLower(Game::ToUtf8(stem)), ".mdl");
    std::replace(path.begin(), path.end(), '\\', '/');
    if (const size_t root = path.rfind(kRoot); root != std::string::npos) {
        return path.substr(root + kRoot.size());
    }
    const bool isSame = Game::EqualsIgnoreCase(Game::NameOf(stored), Game::NameOf(path));
    return isSame ? stored : Game::Concat(Game::FolderOf(stored), Game::NameOf(path));
}

} // namespace

void AddDescription(Draft &draft, const Game::Metadata &metadata, std::string_view stem) {
    // These say how the files are laid out, which we decide. Those from 0x400000 on belong to version 49.
    constexpr int32_t kNotKept =
            ModelFlag::kStaticProp | ModelFlag::kShadowLod | ModelFlag::kFixedPointFlexes | ModelFlag::kFlexScale | -0x400000;
    const auto lines = [&](const char *key) { return Game::Split(metadata.Text(key).value_or(""), '\n'); };
    MdlFile &mdl = draft.mdl;
    mdl.name = ModelName(stem, metadata.Text(AI_METADATA_SOURCE_MODEL_NAME).value_or(""));
    mdl.flags = metadata.Integer(AI_METADATA_SOURCE_MODEL_FLAGS).value_or(0) & ~kNotKept;
    mdl.surface = metadata.Text(AI_METADATA_SOURCE_SURFACE).value_or("default");
    for (const std::string &folder : lines(AI_METADATA_SOURCE_MATERIAL_FOLDERS)) {
        mdl.materialFolders.push_back({ ToMaterialFolder(folder) });
    }
    if (mdl.materialFolders.empty()) {
        mdl.materialFolders.push_back({ ToMaterialFolder(Game::Concat("models/", Game::WithoutExtension(mdl.name))) });
    }
    for (const std::string &path : lines(AI_METADATA_SOURCE_INCLUDES)) {
        mdl.includes.push_back({ path });
    }
}

bool IsStaticProp(const Game::Model &model) {
    const auto isAtOrigin = [](const Game::Pose &pose) { return Game::AreNear(pose, {}, ai_real(1e-4), ai_real(1e-4)); };
    const auto holdsStill = [&](const Game::Clip &clip) { return std::all_of(clip.tracks[0].begin(), clip.tracks[0].end(), isAtOrigin); };
    const auto isRigid = [](const Game::Part &part) { return part.morphs.empty(); };
    const int32_t flags = model.metadata.Integer(AI_METADATA_SOURCE_MODEL_FLAGS).value_or(ModelFlag::kStaticProp);
    return (flags & ModelFlag::kStaticProp) != 0 && model.joints.size() == 1 && isAtOrigin(model.joints[0].local) && !model.parts.empty() &&
           std::all_of(model.clips.begin(), model.clips.end(), holdsStill) && std::all_of(model.parts.begin(), model.parts.end(), isRigid);
}

} // namespace Assimp::Source

#endif
