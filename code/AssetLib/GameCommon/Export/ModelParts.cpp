#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/ModelParts.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/BuildPart.h"
#include "AssetLib/GameCommon/Export/MatchTemplate.h"
#include "AssetLib/GameCommon/Export/Tangents.h"

#include <algorithm>
#include <optional>

namespace Assimp::Game {

namespace {

class PartCollector {
public:
    PartCollector(ExportContext &context, const FormatRules &rules, const SceneTree &tree, const BindPose &bind, const Rig &rig,
            const Model *original, Model &model) :
            mContext(context), mRules(rules), mTree(tree), mBind(bind), mRig(rig), mOriginal(original), mModel(model) {}

    void Collect() {
        for (const Placement &placement : mBind.placements) {
            AddPart(placement);
        }
        FinishParts();
        if (mRules.needsWeights && mModel.joints.empty()) {
            StillRoot();
        }
    }

private:
    /// The joint of vertices that follow no other.
    uint16_t StillRoot() {
        for (size_t joint = 0; !mStillRoot && joint < mModel.joints.size(); ++joint) {
            const Joint &candidate = mModel.joints[joint];
            const bool fits = EqualsIgnoreCase(candidate.name, mRules.rootName) ||
                              (mRules.hasClips && candidate.parent < 0 && mBind.isStated[mRig.nodes[joint]]);
            if (fits && (candidate.parent < 0 || !mRules.hasClips) && !JointMoves(mModel, joint, mTree.size)) {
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
        part.parentJoint = mRig.nearestJoints[placement.node];
        for (Weights &slots : part.weights) {
            if (slots.weights[0] == 0) {
                slots.joints[0] = part.parentJoint >= 0 ? static_cast<uint16_t>(part.parentJoint) : StillRoot();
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
            MatchTemplate(mContext, mModel.parts, mOriginal->parts, mTree.size);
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
    const SceneTree &mTree;
    const BindPose &mBind;
    const Rig &mRig;
    const Model *mOriginal;
    Model &mModel;
    std::optional<uint16_t> mStillRoot;
};

} // namespace

void AddParts(ExportContext &context, const FormatRules &rules, const SceneTree &tree, const BindPose &bind, const Rig &rig,
        const Model *original, Model &model) {
    PartCollector(context, rules, tree, bind, rig, original, model).Collect();
}

bool JointMoves(const Model &model, size_t joint, ai_real size) {
    const auto isAtRest = [&](const Pose &pose) { return AreNear(pose, model.joints[joint].local, ai_real(1e-3) * size, ai_real(0.01)); };
    const auto holdsStill = [&](const Clip &clip) { return std::all_of(clip.tracks[joint].begin(), clip.tracks[joint].end(), isAtRest); };
    return !std::all_of(model.clips.begin(), model.clips.end(), holdsStill);
}

} // namespace Assimp::Game

#endif
