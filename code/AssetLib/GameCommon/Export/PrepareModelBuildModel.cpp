#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/PrepareModelBuildModel.h"

#include "AssetLib/GameCommon/Export/BuildClips.h"
#include "AssetLib/GameCommon/Export/BuildPart.h"
#include "AssetLib/GameCommon/Export/RestoreParts.h"
#include "AssetLib/GameCommon/Export/Tangents.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Core/TextUniqueNames.h"

#include <assimp/GameFormats/Common.h>

namespace Assimp::Game {

namespace {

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
            if (mRules.family.clockwise) {
                ReverseWinding(part);
            }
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

Model BuildModel(
        ExportContext &context, const FormatRules &rules, const aiScene &scene, const Model *original, ai_real scale, double rate) {
    return ModelBuilder(context, rules, scene, original, scale).Build(rate);
}

} // namespace Assimp::Game

#endif
