#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/BoneExport.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Parts.h"

#include <assimp/GameFormats/Source.h>

#include <unordered_map>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kProcedureDropped{ "bone-procedure-dropped", Game::Severity::Loss };

constexpr size_t kMostBones = 128;

namespace BoneFlag {
constexpr int32_t kProcedural = 0x4, kUsedByHitbox = 0x100, kUsedByAttachment = 0x200, kUsedByLod0 = 0x400, kUsedByMerge = 0x40000;
/// Physics, procedures and alignment to the screen.
constexpr int32_t kBehaviour = 0x1F;
} // namespace BoneFlag

Matrix3x4 ToRows(const Game::Pose &pose) {
    const aiMatrix4x4 matrix = pose.Matrix();
    Matrix3x4 rows{};
    for (unsigned i = 0; i < rows.size(); ++i) {
        rows[i] = static_cast<float>(matrix[i / 4][i % 4]);
    }
    return rows;
}

/// For each bone, its stored traits or null.
std::vector<const BoneTraits *> MatchStoredBones(Draft &draft, const Game::Model &model) {
    std::unordered_map<std::string, int> byName;
    for (const Game::Joint &joint : model.joints) {
        byName.emplace(Game::ToLower(joint.name), static_cast<int>(byName.size()));
    }
    std::vector<const BoneTraits *> matches(model.joints.size());
    for (const BoneTraits &stored : draft.stored.tables.bones) {
        const auto match = byName.find(Game::ToLower(stored.name));
        draft.boneOfStored.push_back(match == byName.end() ? -1 : match->second);
        if (match != byName.end()) {
            matches[match->second] = &stored;
        }
    }
    return matches;
}

BoneTraits TraitsOf(const Draft &draft, const Game::Joint &joint, const BoneTraits *stored) {
    BoneTraits traits = stored != nullptr ? *stored : BoneTraits();
    traits.name = joint.name;
    traits.surface = traits.surface.empty() ? draft.mdl.surface : traits.surface;
    if (stored == nullptr && joint.parent >= 0) {
        traits.physicsBone = draft.tables.bones[joint.parent].physicsBone;
    }
    // The game computes only the bones that are flagged for what it is doing, so all get every LOD.
    traits.flags &= BoneFlag::kBehaviour | BoneFlag::kUsedByMerge;
    traits.flags |= BoneFlag::kUsedByHitbox | ((BoneFlag::kUsedByLod0 << draft.switchPoints.size()) - BoneFlag::kUsedByLod0);
    traits.driver.resize(traits.procedure == BoneTraits::kDriven && !traits.driver.empty() ? 1 : 0);
    traits.jiggle.resize(traits.procedure == BoneTraits::kJiggles && !traits.jiggle.empty() ? 1 : 0);
    if (traits.procedure != 0 && traits.jiggle.empty() && (traits.driver.empty() || !draft.MoveToNewBones(traits.driver))) {
        draft.context.Warn(kProcedureDropped, joint.name, "procedural bone \"", joint.name, "\" becomes a plain one");
        traits.driver.clear();
        traits.procedure = 0;
        traits.flags &= ~BoneFlag::kProcedural;
    }
    return traits;
}

} // namespace

void ExtractAttachments(Draft &draft, Game::Model &model) {
    std::vector<Game::Joint> bones;
    std::vector<uint16_t> boneOfJoint;
    for (size_t i = 0; i < model.joints.size(); ++i) {
        Game::Joint &joint = model.joints[i];
        boneOfJoint.push_back(static_cast<uint16_t>(bones.size()));
        joint.parent = joint.parent < 0 ? -1 : boneOfJoint[joint.parent];
        if (joint.isAttachment && joint.parent >= 0) {
            draft.mdl.attachments.push_back({ joint.metadata.Text(AI_METADATA_SOURCE_ATTACHMENT_NAME).value_or(joint.name),
                    joint.metadata.Integer(AI_METADATA_SOURCE_ATTACHMENT_FLAGS).value_or(0), static_cast<uint32_t>(joint.parent),
                    ToRows(joint.local) });
            continue;
        }
        for (Game::Clip &clip : model.clips) {
            clip.tracks[bones.size()].swap(clip.tracks[i]);
        }
        bones.push_back(std::move(joint));
    }
    Game::RequireAtMost(draft.context, bones.size(), kMostBones, "bones", kFormatName);
    model.joints = std::move(bones);
    for (size_t p = 0; !draft.mdl.attachments.empty() && p < model.parts.size(); ++p) {
        for (Game::Weights &slots : model.parts[p].weights) {
            std::transform(
                    slots.joints.begin(), slots.joints.end(), slots.joints.begin(), [&](uint16_t joint) { return boneOfJoint[joint]; });
        }
    }
}

void UndoRestTurn(Game::Model &model, RestTurn turn) {
    if (turn == RestTurn::None) {
        return;
    }
    for (Game::Part &part : model.parts) {
        Game::MovePart(part, [turn](const aiVector3D &vector) { return TurnedBack(turn, vector); });
    }
    for (size_t i = 0; i < model.joints.size(); ++i) {
        Game::Joint &joint = model.joints[i];
        joint.world = TurnedBack(turn, joint.world);
        if (joint.parent >= 0) {
            continue;
        }
        joint.local = joint.world;
        for (Game::Clip &clip : model.clips) {
            for (Game::Pose &pose : clip.tracks[i]) {
                pose = IsDelta(clip) ? TurnedBack(turn, pose) : pose;
            }
        }
    }
}

void AddBones(Draft &draft, const Game::Model &model) {
    const std::vector<const BoneTraits *> matches = MatchStoredBones(draft, model);
    std::vector<BoneTraits> &traits = draft.tables.bones;
    for (const Game::Joint &joint : model.joints) {
        StudioBone &bone = draft.mdl.bones.emplace_back();
        bone.name = joint.name;
        bone.parent = joint.parent;
        bone.position = Game::ToFloat3(joint.local.position);
        bone.rotation = Game::ToFloat4(joint.local.rotation);
        bone.angles = Game::ToFloat3(Game::ToEuler(joint.local.rotation));
        bone.poseToBone = ToRows(joint.world.Inverse());
        traits.push_back(TraitsOf(draft, joint, matches[traits.size()]));
    }
    for (const Attachment &attachment : draft.mdl.attachments) {
        traits[attachment.bone].flags |= BoneFlag::kUsedByAttachment;
    }
    for (size_t i = traits.size(); i-- > 0;) {
        if (const int parent = model.joints[i].parent; parent >= 0) {
            traits[parent].flags |= traits[i].flags & (BoneFlag::kUsedByAttachment | BoneFlag::kUsedByMerge);
        }
    }
}

} // namespace Assimp::Source

#endif
