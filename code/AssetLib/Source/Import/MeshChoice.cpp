#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/MeshChoice.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Core/TextUniqueNames.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp::Source {

namespace {

size_t RequireBelow(const Game::ImportContext &context, int64_t number, size_t count, std::string_view what) {
    if (number < 0 || static_cast<uint64_t>(number) >= count) {
        Game::Fail(context.path, what, " ", number, " is asked for, but there are only ", count, ", counted from 0");
    }
    return static_cast<size_t>(number);
}

/// For each group, the number of its model.
std::vector<size_t> ReadBodySettings(const Game::ImportContext &context, const MdlFile &mdl, const std::vector<std::string> &settings) {
    std::vector<size_t> numbers(mdl.bodyGroups.size());
    const std::vector<std::string> names = NameGroups(mdl);
    for (const std::string_view setting : settings) {
        const size_t sign = setting.rfind('=');
        const auto number = sign == std::string_view::npos ? std::nullopt : Game::ParseInteger(Game::Trim(setting.substr(sign + 1)));
        bool isUsed = false;
        for (size_t group = 0; number && group < names.size(); ++group) {
            if (Game::MatchesPattern(names[group], Game::Trim(setting.substr(0, sign)))) {
                numbers[group] = RequireBelow(context, *number, mdl.bodyGroups[group].models.size(),
                        Game::Concat("in \"", names[group], "\", model"));
                isUsed = true;
            }
        }
        if (!isUsed) {
            Game::Fail(context.path, AI_CONFIG_IMPORT_SOURCE_BODY " has \"", setting, "\", but needs GROUP=NUMBER with one of: ",
                    Game::Join(names, ", "));
        }
    }
    return numbers;
}

std::vector<MeshChoice::Model> ChooseModels(const Game::ImportContext &context, const MdlFile &mdl, const VtxFile &vtx, size_t lod) {
    const std::vector<std::string> settings = context.ListProperty(AI_CONFIG_IMPORT_SOURCE_BODY);
    const bool wantsAll = settings == std::vector<std::string>{ "*" };
    const std::vector<size_t> numbers = ReadBodySettings(context, mdl, wantsAll ? std::vector<std::string>() : settings);
    std::vector<MeshChoice::Model> chosen, others;
    for (size_t group = 0; group < mdl.bodyGroups.size(); ++group) {
        const std::vector<VtxModel> &models = vtx.bodyGroups[group].items;
        for (size_t number = 0; number < models.size(); ++number) {
            if (!mdl.bodyGroups[group].models[number].meshes.empty() && CountIndices(models[number], lod) > 0) {
                (wantsAll || number == numbers[group] ? chosen : others).push_back({ group, number });
            }
        }
    }
    // Clothes often have a blank first model in each group.
    if (chosen.empty() && settings.empty() && !others.empty()) {
        chosen.push_back(others.front());
    }
    return chosen;
}

} // namespace

std::vector<std::string> NameGroups(const MdlFile &mdl) {
    Game::UniqueNames unique(Game::UniqueNames::Case::Ignored);
    std::vector<std::string> names;
    for (const BodyGroup &group : mdl.bodyGroups) {
        names.push_back(unique.Take(group.name.empty() ? "body" : group.name));
    }
    return names;
}

size_t CountIndices(const VtxModel &model, size_t lod) {
    size_t count = 0;
    for (size_t mesh = 0; lod < model.items.size() && mesh < model.items[lod].meshes.size(); ++mesh) {
        for (const StripGroup &group : model.items[lod].meshes[mesh].groups) {
            count += group.indices.size / sizeof(uint16_t);
        }
    }
    return count;
}

MeshChoice ChooseMeshes(const Game::ImportContext &context, const MdlFile &mdl, const VtxFile &vtx) {
    MeshChoice choice;
    if (context.properties.GetPropertyBool(AI_CONFIG_IMPORT_SOURCE_ALL_LODS, false)) {
        choice.lodCount = vtx.lodCount;
    } else {
        choice.firstLod = RequireBelow(context, std::max(context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, -1), 0),
                vtx.lodCount, "LOD");
    }
    choice.skin =
            RequireBelow(context, context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_SKIN, 0), mdl.skinTable.skins, "skin");
    choice.models = ChooseModels(context, mdl, vtx, choice.firstLod);
    return choice;
}

} // namespace Assimp::Source

#endif
