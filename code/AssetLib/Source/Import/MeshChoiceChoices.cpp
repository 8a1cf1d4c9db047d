#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/MeshChoiceChoices.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Import/SourceClipImport.h"
#include "AssetLib/Source/Import/MeshChoice.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp::Source {

namespace {

void ListLods(const VtxFile &vtx, std::vector<Game::Choice> &choices) {
    for (size_t lod = 0; lod < vtx.lodCount; ++lod) {
        size_t indices = 0;
        bool isShadow = false;
        for (const VtxBodyGroup &group : vtx.bodyGroups) {
            if (!group.items.empty() && lod < group.items[0].items.size()) {
                indices += CountIndices(group.items[0], lod);
                isShadow |= group.items[0].items[lod].switchPoint < 0;
            }
        }
        const std::string detail = Game::Concat(indices / 3, " triangles", isShadow ? ", for shadows" : "");
        choices.push_back(Game::LodChoice(static_cast<int64_t>(lod), detail));
    }
}

void ListBodyModels(const MdlFile &mdl, const VtxFile &vtx, std::vector<Game::Choice> &choices) {
    const std::vector<std::string> names = NameGroups(mdl);
    for (size_t group = 0; group < names.size(); ++group) {
        const std::vector<BodyModel> &models = mdl.bodyGroups[group].models;
        for (size_t model = 0; models.size() > 1 && model < models.size(); ++model) {
            const size_t triangles = CountIndices(vtx.bodyGroups[group].items[model], 0) / 3;
            const std::string detail =
                    triangles == 0 ? "blank" : Game::Concat(Game::ToUtf8(models[model].name), ", ", triangles, " triangles");
            choices.push_back({ "body group", names[group], AI_CONFIG_IMPORT_SOURCE_BODY, Game::Concat(names[group], "=", model), detail });
        }
    }
}

void ListSkins(Game::ImportContext &context, const SkinTable &table, std::vector<Game::Choice> &choices) {
    constexpr size_t kMostNamed = 4;
    for (size_t skin = 0; !table.cells.empty() && skin < table.skins; ++skin) {
        std::vector<std::string> materials;
        for (size_t slot = 0; slot < table.slots && materials.size() < kMostNamed; ++slot) {
            const std::string *name = table.NameAt(skin, slot);
            if (name != nullptr && (skin == 0 || name != table.NameAt(0, slot))) {
                materials.push_back(Game::ToUtf8(*name));
            }
        }
        choices.push_back({ "skin", Game::Concat(skin), AI_CONFIG_IMPORT_SOURCE_SKIN, Game::Concat(skin), Game::Join(materials, ", ") });
        context.budget.Spend(context.path, 1, 4 * sizeof(Game::Choice) + choices.back().detail.size(), "skin");
    }
}

} // namespace

std::vector<Game::Choice> ListModelChoices(Game::ImportContext &context) {
    ModelFiles files(context);
    std::vector<Game::Choice> choices;
    if (files.HasVertices()) {
        ListLods(files.Vtx(), choices);
        ListBodyModels(files.Mdl(), files.Vtx(), choices);
        ListSkins(context, files.Mdl().skinTable, choices);
    }
    GamePaths paths(context);
    const ClipLibrary library(context, paths, files.Model());
    for (const ClipLibrary::Entry &entry : library.Entries()) {
        choices.push_back(Game::ClipChoice(entry.name, entry.animation.frames, entry.Rate()));
        choices.back().detail += Game::Concat(entry.animation.IsDelta() ? ", delta" : "", entry.file > 0 ? ", included" : "");
    }
    return choices;
}

} // namespace Assimp::Source

#endif
