#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/PrepareModel.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/BuildClips.h"
#include "AssetLib/GameCommon/Export/EditorHabits.h"
#include "AssetLib/GameCommon/Export/ModelParts.h"

#include <assimp/GameFormats/Common.h>

namespace Assimp::Game {

namespace {

constexpr WarningKind kColorSetDropped{ "color-set-dropped", Severity::Loss };

void WarnOfLosses(ExportContext &context, const FormatRules &rules) {
    size_t morphs = 0, uvSets = 0, colorSets = 0;
    for (unsigned m = 0; m < context.scene.mNumMeshes; ++m) {
        const aiMesh &mesh = *context.scene.mMeshes[m];
        morphs += mesh.mNumAnimMeshes;
        uvSets = std::max<size_t>(uvSets, mesh.GetNumUVChannels());
        colorSets = std::max<size_t>(colorSets, mesh.GetNumColorChannels());
    }
    const auto warn = [&](const WarningKind &kind, size_t count, size_t most, const char *what) {
        if (count > most) {
            context.Warn(kind, "", rules.name, " holds ", most == 0 ? "no" : Concat("at most ", most), " ", what, ": ", count - most,
                    " left out");
        }
    };
    warn(kMorphDropped, rules.hasMorphs ? 0 : morphs, 0, "morphs");
    warn(kClipDropped, rules.hasClips ? 0 : context.scene.mNumAnimations, 0, "clips");
    warn(kUvSetDropped, uvSets, rules.uvSets, "UV sets");
    warn(kColorSetDropped, colorSets, rules.colorSets, "colour sets");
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
        context.NoteWarningsOfTemplate(import.report);
    } catch (const DeadlyImportError &error) {
        Fail(context.path, "the template cannot be used: ", error.what());
    }
    return BuildModel(context, rules, scene, nullptr, 1, 0);
}

class ModelBuilder {
public:
    ModelBuilder(ExportContext &context, const FormatRules &rules, const aiScene &scene, const Model *original, ai_real scale) :
            mContext(context),
            mRules(rules),
            mOriginal(original),
            mTree(context, scene, rules.family, scale),
            mBind(FindBindPose(context, mTree)),
            mRig(BuildRig(context, mTree, mBind, original, rules.jointKey)) {}

    Model Build(double forcedRate) {
        if (mTree.modelMetadata.Text(AI_METADATA_GAME_FAMILY) == mRules.family.name) {
            mModel.metadata = mTree.modelMetadata;
        }
        if (mOriginal != nullptr) {
            mModel.metadata.Overlay(mOriginal->metadata);
        }
        if (mRules.hasClips) {
            mModel.clips = BuildClips(mContext, mTree, mRig, mOriginal, { forcedRate, mRules.needsWholeRates });
        }
        mModel.joints = std::move(mRig.joints);
        AddParts(mContext, mRules, mTree, mBind, mRig, mOriginal, mModel);
        for (size_t joint = 0; joint < mModel.joints.size(); ++joint) {
            mModel.joints[joint].isAttachment = mModel.joints[joint].isAttachment && !JointMoves(mModel, joint, mTree.size);
        }
        return std::move(mModel);
    }

private:
    ExportContext &mContext;
    const FormatRules &mRules;
    const Model *mOriginal;
    SceneTree mTree;
    BindPose mBind;
    Rig mRig;
    Model mModel;
};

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
    if (!prepared.original && prepared.model.joints.size() > 1) {
        WarnOfTurnedBones(context);
    }
    return prepared;
}

Model BuildModel(
        ExportContext &context, const FormatRules &rules, const aiScene &scene, const Model *original, ai_real scale, double rate) {
    return ModelBuilder(context, rules, scene, original, scale).Build(rate);
}

} // namespace Assimp::Game

#endif
