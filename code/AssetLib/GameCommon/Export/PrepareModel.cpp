#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/PrepareModel.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/BuildClips.h"
#include "AssetLib/GameCommon/Export/BuildPart.h"
#include "AssetLib/GameCommon/Export/EditorHabits.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Export/RestoreParts.h"
#include "AssetLib/GameCommon/Export/Tangents.h"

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
        for (const Placement &placement : mBind.placements) {
            AddPart(placement);
        }
        FinishParts();
        if (mRules.needsWeights && mModel.joints.empty()) {
            StillRoot();
        }
        for (size_t joint = 0; joint < mModel.joints.size(); ++joint) {
            mModel.joints[joint].isAttachment = mModel.joints[joint].isAttachment && !Moves(joint);
        }
        return std::move(mModel);
    }

private:
    bool Moves(size_t joint) const {
        const auto isAtRest = [&](const Pose &pose) {
            return AreNear(pose, mModel.joints[joint].local, ai_real(1e-3) * mTree.size, ai_real(0.01));
        };
        const auto holdsStill = [&](const Clip &clip) {
            return std::all_of(clip.tracks[joint].begin(), clip.tracks[joint].end(), isAtRest);
        };
        return !std::all_of(mModel.clips.begin(), mModel.clips.end(), holdsStill);
    }

    /// The joint of vertices that follow no other.
    uint16_t StillRoot() {
        for (size_t joint = 0; !mStillRoot && joint < mModel.joints.size(); ++joint) {
            const Joint &candidate = mModel.joints[joint];
            const bool fits = EqualsIgnoreCase(candidate.name, mRules.rootName) ||
                              (mRules.hasClips && candidate.parent < 0 && mBind.isStated[mRig.nodes[joint]]);
            if (fits && (candidate.parent < 0 || !mRules.hasClips) && !Moves(joint)) {
                mStillRoot = static_cast<uint16_t>(joint);
            }
        }
        if (!mStillRoot) {
            UniqueNames names(UniqueNames::Case::Ignored);
            for (const Joint &joint : mModel.joints) {
                names.Take(joint.name);
            }
            mStillRoot = static_cast<uint16_t>(mModel.joints.size());
            mModel.joints.emplace_back().name = names.Take(mRules.rootName);
            for (Clip &clip : mModel.clips) {
                clip.tracks.emplace_back(1);
            }
        }
        return *mStillRoot;
    }

    void AddPart(const Placement &placement) {
        Part part = BuildPart(mContext, mRules, mTree, mBind, mRig, placement);
        if (part.indices.empty()) {
            return;
        }
        part.weights.resize(mRules.needsWeights ? part.positions.size() : part.weights.size());
        const int followed = mRig.nearestJoints[placement.node];
        for (Weights &slots : part.weights) {
            if (slots.weights[0] == 0) {
                slots.joints[0] = followed >= 0 ? static_cast<uint16_t>(followed) : StillRoot();
                slots.weights[0] = 1;
            }
            for (size_t slot = 0; slot < kMostWeights && slots.weights[slot] > 0; ++slot) {
                mModel.joints[slots.joints[slot]].isAttachment = false;
            }
        }
        if (mTree.origin != Origin::Game) {
            WeldVertices(part);
            CompleteMorphNormals(part);
        }
        mModel.parts.push_back(std::move(part));
    }

    void FinishParts() {
        if (mOriginal != nullptr) {
            RestoreParts(mModel.parts, mOriginal->parts, mTree.size);
        }
        for (Part &part : mModel.parts) {
            if (mOriginal != nullptr && mTree.origin != Origin::Game) {
                WeldVertices(part);
            }
            if (mRules.hasTangents) {
                CompleteTangents(part);
            }
            if (mRules.family.winding == Winding::Clockwise) {
                ReverseWinding(part);
            }
            part.keepsTopology = part.original >= 0 && part.indices == mOriginal->parts[part.original].indices;
        }
    }

    ExportContext &mContext;
    const FormatRules &mRules;
    const Model *mOriginal;
    SceneTree mTree;
    BindPose mBind;
    Rig mRig;
    Model mModel;
    std::optional<uint16_t> mStillRoot;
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
