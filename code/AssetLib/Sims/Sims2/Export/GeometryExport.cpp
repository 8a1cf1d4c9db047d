#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/GeometryExport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Sims/Sims2/Export/GroupExport.h"
#include "AssetLib/Sims/Sims2/Export/HullExport.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <assimp/GameFormats/Sims2.h>

#include <set>

namespace Assimp::Sims2 {

namespace {

std::vector<GmdcElement> EmptyElementsFor(const std::vector<GmdcElement> &used) {
    std::vector<GmdcElement> empty;
    std::set<std::pair<Identity, uint32_t>> seen;
    const auto add = [&](Identity identity, uint32_t set, Format format, AliasClass aliasClass) {
        if (seen.emplace(identity, set).second) {
            empty.push_back({ 0, identity, set, format, aliasClass, {}, {} });
        }
    };
    add(Identity::Position, 0, Format::Float3, AliasClass::Position);
    add(Identity::Normal, 0, Format::Float3, AliasClass::Normal);
    for (uint32_t set = 0; set < kUvSets; ++set) {
        add(Identity::Uv, set, Format::Float2, AliasClass::Texture);
    }
    for (uint32_t set = 0; set < kColorSets; ++set) {
        add(Identity::Color, set, Format::Bytes4, AliasClass::Texture);
    }
    for (const GmdcElement &element : used) {
        add(element.identity, element.set, element.format, AliasClass::None);
    }
    return empty;
}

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

IndexList GeometryDraft::KeepIndices(const std::vector<uint32_t> &indices) {
    return { Keep<uint16_t>(indices.size(), [from = indices.data()](size_t i) { return static_cast<uint16_t>(from[i]); }), false };
}

std::string_view GeometryDraft::KeepName(std::string_view name) {
    const std::string_view kept = Game::CutUtf8(name, kLongestName);
    if (kept.size() < name.size()) {
        context.Warn(Game::kNameChanged, name, "the name \"", name, "\" is cut to ", kLongestName, " bytes");
    }
    return Game::ByteView(mBuffers.emplace_back(kept.begin(), kept.end())).AsText();
}

uint32_t GeometryDraft::AddLinkage(const std::vector<GmdcElement> &elements, Linkage linkage) {
    // Write needs the number of empty elements, so the list of the linkage is made there.
    linkage.activeCount = static_cast<uint32_t>(elements.size());
    geometry.elements.insert(geometry.elements.end(), elements.begin(), elements.end());
    geometry.linkages.push_back(linkage);
    return static_cast<uint32_t>(geometry.linkages.size()) - 1;
}

Game::Bytes GeometryDraft::Write() {
    const std::vector<GmdcElement> empty = EmptyElementsFor(geometry.elements);
    geometry.elements.insert(geometry.elements.begin(), empty.begin(), empty.end());
    Game::RequireAtMost(context, geometry.elements.size(), kMostIndexed, "arrays of vertex data", "GMDC");
    size_t next = empty.size();
    for (Linkage &linkage : geometry.linkages) {
        linkage.elements = { Keep<uint16_t>(linkage.activeCount, [&](size_t /*i*/) { return static_cast<uint16_t>(next++); }), false };
    }
    return WriteGeometry(geometry);
}

Game::FormatRules GeometryRules() {
    Game::FormatRules rules{ "GMDC", kFamily };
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
