#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/GeometryExport.h"

#include "AssetLib/GameCommon/Export/PartsSplitPart.h"
#include "AssetLib/Sims/Sims2/Export/GroupExport.h"
#include "AssetLib/Sims/Sims2/Export/HullExport.h"

#include <assimp/GameFormats/Sims2.h>

namespace Assimp::Sims2 {

namespace {

/// The most that any group of the game's own has.
constexpr size_t kMostJointsInGroup = 59;

void CompleteBinds(std::vector<BindTransform> &binds, const Game::Pose &place, const std::vector<Game::Joint> &joints,
        const JointIds &jointIds) {
    const size_t given = binds.size();
    binds.resize(std::max(given, jointIds.leastCount));
    for (size_t j = 0; j < joints.size(); ++j) {
        if (const uint32_t id = jointIds.ids[j]; id != kNoJoint && id >= given) {
            const Game::Pose bind = joints[j].world.Inverse() * place;
            binds.resize(std::max<size_t>(binds.size(), id + 1));
            binds[id] = { Game::ToFloat4(bind.rotation), Game::ToFloat3(bind.position) };
        }
    }
}

} // namespace

Game::FormatRules GeometryRules() {
    Game::FormatRules rules{ "GMDC", Game::kSims2 };
    rules.uvSets = kUvSets;
    rules.colorSets = kColorSets;
    rules.hasTangents = true;
    rules.hasMorphs = true;
    rules.jointKey = AI_METADATA_SIMS2_JOINT_ID;
    return rules;
}

Game::Bytes MakeGeometry(Game::ExportContext &context, GeometryPlan plan, const std::vector<Game::Joint> &joints,
        const JointIds &jointIds) {
    if (std::all_of(plan.parts.begin(), plan.parts.end(), IsHull)) {
        Game::Fail(context.path, "the scene has no triangles to draw");
    }
    GeometryDraft draft(context);
    draft.geometry.name.text = plan.name;
    draft.geometry.morphs = std::move(plan.morphs);
    draft.geometry.binds = std::move(plan.binds);
    if (std::any_of(plan.parts.begin(), plan.parts.end(), [](const Game::Part &part) { return !part.weights.empty(); })) {
        CompleteBinds(draft.geometry.binds, plan.place, joints, jointIds);
        Game::RequireAtMost(context, draft.geometry.binds.size(), kMostIndexed, "joints", "GMDC");
    }
    AddHulls(draft, plan.parts, jointIds.ids);
    plan.parts.erase(std::remove_if(plan.parts.begin(), plan.parts.end(), IsHull), plan.parts.end());

    const MorphIndices morphs = CompleteMorphPairs(draft, plan.parts);
    Game::PartLimits limits;
    limits.vertices = kMostIndexed;
    limits.joints = kMostJointsInGroup;
    for (Game::Part &part : plan.parts) {
        for (const Game::Part &piece : Game::SplitPart(std::move(part), limits)) {
            AddGroup(draft, piece, jointIds.ids, morphs);
        }
    }
    if (plan.keptFrom != nullptr) {
        CopyGroups(draft, *plan.keptFrom, plan.keptGroups);
    }
    return draft.Write();
}

} // namespace Assimp::Sims2

#endif
