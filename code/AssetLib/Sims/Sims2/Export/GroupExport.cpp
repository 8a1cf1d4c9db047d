#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/GroupExport.h"

#include "AssetLib/GameCommon/Core/MathsColors.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/PartsSplitPart.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/GameFormats/Sims2.h>

namespace Assimp::Sims2 {

namespace {

template <size_t Stored>
Element MakeWeights(GeometryDraft &draft, const Game::Part &part) {
    return draft.MakeElement<std::array<float, Stored>>(Identity::BoneWeights, 0, part.weights.size(), [&](size_t v) {
        std::array<float, Stored> weights{};
        std::copy_n(part.weights[v].weights.begin(), Stored, weights.begin());
        return weights;
    });
}

/// Returns the group's list of joints.
IndexList AddSkinElements(GeometryDraft &draft, const Game::Part &part, const std::vector<uint32_t> &jointIds,
        std::vector<Element> &elements) {
    std::vector<uint16_t> joints = Game::UsedJoints(part);
    std::vector<uint8_t> boneOfJoint(joints.back() + 1U);
    std::sort(joints.begin(), joints.end(), [&](uint16_t a, uint16_t b) { return jointIds[a] < jointIds[b]; });
    std::vector<uint32_t> ids;
    for (const uint16_t joint : joints) {
        boneOfJoint[joint] = static_cast<uint8_t>(ids.size());
        ids.push_back(jointIds[joint]);
    }
    size_t most = 0;
    elements.push_back(draft.MakeElement<Game::Byte4>(Identity::BoneIndices, 0, part.weights.size(), [&](size_t v) {
        Game::Byte4 bones{ kNoBone, kNoBone, kNoBone, kNoBone };
        for (size_t slot = 0; slot < bones.size() && part.weights[v].weights[slot] > 0; ++slot) {
            bones[slot] = boneOfJoint[part.weights[v].joints[slot]];
            most = std::max(most, slot + 1);
        }
        return bones;
    }));
    // The game takes a fourth weight to be what three leave of 1.
    elements.push_back(most == 1 ? MakeWeights<1>(draft, part) : (most == 2 ? MakeWeights<2>(draft, part) : MakeWeights<3>(draft, part)));
    return draft.KeepIndices(ids);
}

} // namespace

bool IsShadow(std::string_view name) {
    return Game::MatchesPattern(name, "*shadow*") || Game::MatchesPattern(name, "*lightpattern*");
}

std::string GroupNameOf(const Game::Part &part) {
    // A mesh that was renamed goes by its new name.
    const std::optional<std::string> stored = part.metadata.Text(AI_METADATA_SIMS2_GROUP);
    const bool isKept = stored && (*stored == part.name || Game::WithoutNumberSuffix(*stored) == part.name);
    return isKept ? *stored : part.name;
}

void AddGroup(GeometryDraft &draft, const Game::Part &part, const std::vector<uint32_t> &jointIds, const MorphIndices &morphs) {
    constexpr int32_t kBlended = 3;
    Group group;
    group.name = draft.KeepName(GroupNameOf(part));
    group.indices = draft.KeepIndices(part.indices);
    const bool isBlended = IsShadow(group.name) || Game::MatchesPattern(group.name, "*glass*");
    group.drawOrder = part.metadata.Integer(AI_METADATA_SIMS2_DRAW_ORDER).value_or(isBlended ? kBlended : kSolid);

    const size_t count = part.positions.size();
    std::vector<Element> elements{
        draft.MakeElement<Game::Float3>(Identity::Position, 0, count, [&](size_t v) { return Game::ToFloat3(part.positions[v]); }),
        draft.MakeElement<Game::Float3>(Identity::Normal, 0, count, [&](size_t v) { return Game::ToFloat3(part.normals[v]); })
    };
    for (uint32_t set = 0; set < part.uvSets.size(); ++set) {
        elements.push_back(draft.MakeElement<Game::Float2>(Identity::Uv, set, count, [&](size_t v) { return part.uvSets[set][v]; }));
    }
    for (uint32_t set = 0; set < part.colorSets.size(); ++set) {
        elements.push_back(draft.MakeElement<Game::Byte4>(Identity::Color, set, count, [&](size_t v) {
            return Game::ToBgra(part.colorSets[set][v]);
        }));
    }
    if (!part.weights.empty()) {
        group.joints = AddSkinElements(draft, part, jointIds, elements);
    }
    for (const Element &element : MakeMorphElements(draft, part, morphs)) {
        elements.push_back(element);
    }
    elements.push_back(draft.MakeElement<Game::Float3>(Identity::Tangent, 0, count, [&](size_t v) {
        return Game::Float3{ part.tangents[v][0], part.tangents[v][1], part.tangents[v][2] };
    }));
    Linkage linkage;
    linkage.vertexCount = static_cast<uint32_t>(count);
    group.linkage = draft.AddLinkage(elements, linkage);
    draft.geometry.groups.push_back(group);
}

void CopyGroups(GeometryDraft &draft, const Geometry &source, const std::vector<Group> &groups) {
    std::map<uint32_t, uint32_t> copies;
    for (Group group : groups) {
        const auto [copy, isNew] = copies.try_emplace(group.linkage);
        if (isNew) {
            const Linkage &linkage = source.linkages[group.linkage];
            Game::RequireAtMost(draft.context, linkage.vertexCount, kMostIndexed, "vertices in a group that is not shown", "GMDC");
            std::vector<Element> elements;
            for (size_t i = 0; i < linkage.elements.size(); ++i) {
                const Element &element = elements.emplace_back(source.elements[linkage.elements[i]]);
                draft.context.budget.Spend(source.file, sizeof element + element.data.size + element.items.bytes.size, 1,
                        "bytes of vertex data");
            }
            copy->second = draft.AddLinkage(elements, linkage);
        }
        group.linkage = copy->second;
        draft.geometry.groups.push_back(group);
    }
}

} // namespace Assimp::Sims2

#endif
