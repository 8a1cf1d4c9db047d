#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/GroupExport.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <assimp/GameFormats/Sims2.h>

namespace Assimp::Sims2 {

namespace {

constexpr Game::WarningKind kMorphSlotsFull{ "morph-slots-full", Game::Severity::Loss, "let fewer morphs move the same vertices" };

/// The game applies these to a Sim's body.
constexpr std::array<MorphPair, 4> kBodyMorphs{ { { "botmorphs", "fatbot" }, { "botmorphs", "pregbot" }, { "topmorphs", "fattop" },
        { "topmorphs", "pregtop" } } };

MorphPair PairForName(GeometryDraft &draft, std::string_view name) {
    if (const std::vector<MorphPair> stated = PairsFromText(name); stated.size() == 1) {
        return { draft.KeepName(stated.front().group), draft.KeepName(stated.front().channel) };
    }
    const std::vector<MorphPair> &pairs = draft.geometry.morphs;
    return { pairs.empty() || pairs.back().group.empty() ? "morphs" : pairs.back().group, draft.KeepName(name) };
}

class MorphSlots {
public:
    explicit MorphSlots(const Game::Part &part) :
            mPart(part), mSlots(part.positions.size()) {
        for (size_t morph = 0; morph < part.morphs.size(); ++morph) {
            const Game::Morph &source = part.morphs[morph];
            for (size_t v = 0; v < mSlots.size(); ++v) {
                if (source.Changes(v)) {
                    Insert(v, static_cast<uint8_t>(morph));
                }
            }
        }
    }

    /// The part's index of the morph in a slot; nothing if the slot is unused.
    std::optional<uint8_t> MorphAt(size_t vertex, size_t slot) const {
        return slot < mSlots[vertex].count ? std::optional(mSlots[vertex].morphs[slot]) : std::nullopt;
    }

    uint32_t busiest = 0;
    size_t dropped = 0;
    ai_real largestDropped = 0;

private:
    struct Slots {
        Game::Byte4 morphs{};
        uint8_t count = 0;
    };

    void Insert(size_t vertex, uint8_t morph) {
        Slots &slots = mSlots[vertex];
        if (slots.count < kMorphSlots) {
            slots.morphs[slots.count++] = morph;
            busiest = std::max<uint32_t>(busiest, slots.count);
            return;
        }
        const auto lengthOf = [&](uint8_t index) { return mPart.morphs[index].positions[vertex].Length(); };
        uint8_t &smallest = *std::min_element(slots.morphs.begin(), slots.morphs.end(), [&](uint8_t a, uint8_t b) {
            return lengthOf(a) < lengthOf(b);
        });
        if (lengthOf(smallest) < lengthOf(morph)) {
            std::swap(smallest, morph);
        }
        dropped += lengthOf(morph) > 0;
        largestDropped = std::max(largestDropped, lengthOf(morph));
    }

    const Game::Part &mPart;
    std::vector<Slots> mSlots;
};

template <size_t Stored>
GmdcElement MakeWeights(GeometryDraft &draft, const Game::Part &part) {
    return draft.MakeElement<std::array<float, Stored>>(Identity::BoneWeights, 0, part.weights.size(), [&](size_t v) {
        std::array<float, Stored> weights{};
        std::copy_n(part.weights[v].weights.begin(), Stored, weights.begin());
        return weights;
    });
}

/// Returns the group's list of joints.
IndexList AddSkinElements(GeometryDraft &draft, const Game::Part &part, const std::vector<uint32_t> &jointIds,
        std::vector<GmdcElement> &elements) {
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

MorphIndices CompleteMorphPairs(GeometryDraft &draft, const std::vector<Game::Part> &parts) {
    std::vector<MorphPair> &pairs = draft.geometry.morphs;
    MorphIndices indices;
    for (const std::string &name : MorphNames(pairs)) {
        indices.emplace(name, indices.size());
    }
    std::vector<std::string_view> names;
    for (const Game::Part &part : parts) {
        for (const Game::Morph &morph : part.morphs) {
            names.emplace_back(morph.name);
        }
    }
    for (const MorphPair &pair : kBodyMorphs) {
        if (indices.count(pair.channel) == 0 && std::find(names.begin(), names.end(), pair.channel) != names.end()) {
            // A body's first pair is an empty one.
            pairs.resize(std::max<size_t>(pairs.size(), 1));
            indices.emplace(pair.channel, pairs.size());
            pairs.push_back(pair);
        }
    }
    for (const std::string_view name : names) {
        if (indices.emplace(name, pairs.size()).second) {
            pairs.push_back(PairForName(draft, name));
        }
    }
    Game::RequireAtMost(draft.context, pairs.size(), kMostMorphs, "morphs", "GMDC");
    return indices;
}

std::vector<GmdcElement> MakeMorphElements(GeometryDraft &draft, const Game::Part &part, const MorphIndices &indices) {
    const MorphSlots slots(part);
    if (slots.busiest == 0) {
        return {};
    }
    if (slots.dropped > 0) {
        draft.context.Warn(kMorphSlotsFull, part.nodeName, "a vertex can be in ", kMorphSlots, " morphs: ", slots.dropped,
                " deltas of mesh \"", part.nodeName,
                "\" are left out, the longest ", slots.largestDropped);
    }
    const size_t count = part.positions.size();
    std::vector<GmdcElement> elements;
    const auto addSets = [&](Identity identity, std::vector<aiVector3D> Game::Morph::*deltas) {
        for (uint32_t slot = 0; slot < slots.busiest; ++slot) {
            elements.push_back(draft.MakeElement<Game::Float3>(identity, slot, count, [&](size_t v) {
                const std::optional<uint8_t> morph = slots.MorphAt(v, slot);
                return morph && !(part.morphs[*morph].*deltas).empty() ? Game::ToFloat3((part.morphs[*morph].*deltas)[v]) : Game::Float3();
            }));
        }
    };
    addSets(Identity::PositionDeltas, &Game::Morph::positions);
    if (std::any_of(part.morphs.begin(), part.morphs.end(), [](const Game::Morph &morph) { return !morph.normals.empty(); })) {
        addSets(Identity::NormalDeltas, &Game::Morph::normals);
    }
    std::vector<uint8_t> pairOfMorph;
    for (const Game::Morph &morph : part.morphs) {
        pairOfMorph.push_back(static_cast<uint8_t>(indices.find(morph.name)->second));
    }
    elements.push_back(draft.MakeElement<Game::Byte4>(Identity::MorphMap, 0, count, [&](size_t v) {
        Game::Byte4 map{};
        for (size_t slot = 0; slot < kMorphSlots && slots.MorphAt(v, slot); ++slot) {
            map[slot] = pairOfMorph[*slots.MorphAt(v, slot)];
        }
        return map;
    }));
    return elements;
}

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
    std::vector<GmdcElement> elements{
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
    for (const GmdcElement &element : MakeMorphElements(draft, part, morphs)) {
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
            std::vector<GmdcElement> elements;
            for (size_t i = 0; i < linkage.elements.size(); ++i) {
                const GmdcElement &element = elements.emplace_back(source.elements[linkage.elements[i]]);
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
