#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/PrepareModel.h"

#include "AssetLib/GameCommon/Export/PrepareModelBuildModel.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/commonMetaData.h>

namespace Assimp::Game {

namespace {

void WarnOfLosses(const ExportContext &context, const FormatRules &rules) {
    size_t morphs = 0, uvSets = 0, colorSets = 0;
    for (unsigned m = 0; m < context.scene.mNumMeshes; ++m) {
        const aiMesh &mesh = *context.scene.mMeshes[m];
        morphs += mesh.mNumAnimMeshes;
        uvSets = std::max<size_t>(uvSets, mesh.GetNumUVChannels());
        colorSets = std::max<size_t>(colorSets, mesh.GetNumColorChannels());
    }
    const auto warn = [&](size_t count, size_t most, const char *what) {
        if (count > most) {
            Warn(context.path, rules.name, " holds ", most == 0 ? "no" : Concat("at most ", most), " ", what, ": ", count - most,
                    " left out");
        }
    };
    warn(rules.hasMorphs ? 0 : morphs, 0, "morphs");
    warn(rules.hasClips ? 0 : context.scene.mNumAnimations, 0, "clips");
    warn(uvSets, rules.uvSets, "UV sets");
    warn(colorSets, rules.colorSets, "colour sets");
}

void WarnOfTurnedBones(const ExportContext &context, const PreparedModel &prepared) {
    const std::string generator = Metadata(context.scene.mMetaData).Text(AI_METADATA_SOURCE_GENERATOR).value_or("");
    if (!prepared.original && prepared.model.joints.size() > 1 && MatchesPattern(generator, "*gltf*blender*")) {
        Warn(context.path, "Blender turns the axes of bones when it opens glTF. If this model is to fit a game's own skeleton or clips, "
                           "name the original file in " AI_CONFIG_EXPORT_GAME_TEMPLATE);
    }
}

Model ReadTemplate(ExportContext &context, const std::string &path, const FormatRules &rules, const GameImporter &importer,
        const std::function<void(Importer &)> &setProperties) {
    Importer properties;
    properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
    context.PassLimitsTo(properties);
    if (!rules.hasClips) {
        properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "");
    }
    if (setProperties) {
        setProperties(properties);
    }
    aiScene scene;
    try {
        ImportContext import(path, context.io, properties);
        importer.Read(import, scene);
    } catch (const DeadlyImportError &error) {
        Fail(context.path, "the template cannot be used: ", error.what());
    }
    return BuildModel(context, rules, scene, nullptr, 1, 0);
}

} // namespace

PreparedModel PrepareModel(ExportContext &context, const FormatRules &rules, const GameImporter &templateImporter,
        const std::function<void(Importer &)> &templateProperties) {
    PreparedModel prepared;
    if (const std::string path = context.TemplatePath(); !path.empty()) {
        prepared.original = ReadTemplate(context, path, rules, templateImporter, templateProperties);
    }
    const ai_real scale = context.properties.GetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 1);
    const ai_real rate = context.properties.GetPropertyFloat(AI_CONFIG_EXPORT_GAME_FRAME_RATE, 0);
    if (!(rate >= 0)) {
        Fail(context.path, AI_CONFIG_EXPORT_GAME_FRAME_RATE " cannot be ", rate);
    }
    prepared.model = BuildModel(context, rules, context.scene, prepared.original ? &*prepared.original : nullptr, scale, rate);
    // A format with clips can hold a skeleton alone.
    if (prepared.model.parts.empty() && (!rules.hasClips || context.scene.mNumMeshes > 0)) {
        Fail(context.path, "the scene has no triangles");
    }
    WarnOfLosses(context, rules);
    WarnOfTurnedBones(context, prepared);
    return prepared;
}

} // namespace Assimp::Game

#endif
