#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/BodyExportLodExport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Export/TemplateUse.h"

#include <assimp/GameFormats/Source.h>

#include <set>

namespace Assimp::Source {

namespace {

/// Other games number their finest LOD 1, so a mesh from elsewhere counts from the finest of its name.
std::vector<size_t> StatedLods(const std::vector<Game::Part> &parts) {
    std::map<std::string_view, size_t> finest;
    for (const Game::Part &part : parts) {
        const MeshPlace place = PlaceOfPart(part);
        size_t &lod = finest.emplace(WithoutLod(part.nodeName), place.lod).first->second;
        lod = place.group.empty() ? std::min(lod, place.lod) : 0;
    }
    std::vector<size_t> lods(parts.size());
    std::transform(parts.begin(), parts.end(), lods.begin(),
            [&](const Game::Part &part) { return PlaceOfPart(part).lod - finest[WithoutLod(part.nodeName)]; });
    return lods;
}

} // namespace

std::vector<std::string> StoredSwitchPoints(const Game::Model &model) {
    return Game::Split(model.metadata.Text(AI_METADATA_SOURCE_LOD_SWITCHES).value_or(""), ' ');
}

std::vector<size_t> AddLods(Draft &draft, const Game::Model &model) {
    std::vector<size_t> lods = StatedLods(model.parts);
    const std::set<size_t> stated = lods.empty() ? std::set<size_t>{ 0 } : std::set<size_t>(lods.begin(), lods.end());
    Game::RequireAtMost(draft.context, stated.size(), kMostLods, "levels of detail", kFormatName);
    for (size_t &lod : lods) {
        lod = static_cast<size_t>(std::distance(stated.begin(), stated.find(lod)));
    }
    constexpr double kUsualStep = 15, kFarthest = 1e6;
    const std::vector<std::string> stored = StoredSwitchPoints(model);
    for (const size_t lod : stated) {
        const double previous = draft.switchPoints.empty() ? 0 : draft.switchPoints.back();
        const double point = lod < stored.size() ? Game::ParseReal(stored[lod]).value_or(0) : 0;
        const bool isUsable = (point > previous && point < kFarthest) || (point == -1 && lod == *stated.rbegin());
        draft.switchPoints.push_back(static_cast<float>(draft.switchPoints.empty() ? 0 : (isUsable ? point : previous + kUsualStep)));
    }
    if (draft.stored.lodCount > stated.size()) {
        Game::Warn(draft.context.path, "the scene has ", stated.size(), " of the model's ", draft.stored.lodCount,
                " levels of detail; " AI_CONFIG_IMPORT_SOURCE_ALL_LODS " would load all");
    }
    draft.replacements.resize(stated.size());
    return lods;
}

} // namespace Assimp::Source

#endif
