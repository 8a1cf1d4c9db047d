#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/GroupExport.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <assimp/GameFormats/Sims2.h>

#include <algorithm>
#include <numeric>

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

void AddSkinElements(GeometryDraft &draft, const Game::Part &part, size_t leastWeights, std::vector<uint32_t> &joints,
        std::vector<GmdcElement> &elements) {
    std::vector<uint8_t> boneOfJoint;
    for (const uint16_t joint : Game::UsedJoints(part)) {
        boneOfJoint.resize(joint + size_t(1));
        const auto listed = std::find(joints.begin(), joints.end(), joint);
        boneOfJoint[joint] = static_cast<uint8_t>(listed - joints.begin());
        if (listed == joints.end()) {
            joints.push_back(joint);
        }
    }
    // The game takes a fourth weight to be what three leave of 1.
    constexpr size_t kMostStored = 3;
    size_t stored = leastWeights;
    const size_t count = part.weights.size();
    elements.push_back(draft.MakeElement<Game::Byte4>(Identity::BoneIndices, 0, count, [&](size_t v) {
        Game::Byte4 bones{ kNoBone, kNoBone, kNoBone, kNoBone };
        for (size_t slot = 0; slot < bones.size() && part.weights[v].weights[slot] > 0; ++slot) {
            bones[slot] = boneOfJoint[part.weights[v].joints[slot]];
            stored = std::max(stored, std::min(slot + 1, kMostStored));
        }
        return bones;
    }));
    const Game::ByteView weights = draft.Keep<float>(count * stored,
            [&](size_t i) { return part.weights[i / stored].weights[i % stored]; });
    elements.push_back({ static_cast<uint32_t>(count), Identity::BoneWeights, 0, Format(stored - 1), AliasClass::None, weights, {} });
}

/// The deltas and the morph map; nothing if no morph moves the part.
std::vector<GmdcElement> MakeMorphElements(GeometryDraft &draft, const Game::Part &part, const ElementLayout &layout,
        const MorphIndices &indices) {
    const MorphSlots slots(part);
    const uint32_t sets = std::max(slots.busiest, layout.leastSlots);
    if (sets == 0) {
        return {};
    }
    if (slots.dropped > 0) {
        draft.context.Warn(kMorphSlotsFull, part.nodeName, "a vertex can be in ", kMorphSlots, " morphs: ", slots.dropped,
                " deltas of mesh \"", part.nodeName, "\" are left out, the longest ", slots.largestDropped);
    }
    const size_t count = part.positions.size();
    std::vector<GmdcElement> elements;
    const auto addSets = [&](Identity identity, std::vector<aiVector3D> Game::Morph::*deltas) {
        for (uint32_t slot = 0; slot < sets; ++slot) {
            elements.push_back(draft.MakeElement<Game::Float3>(identity, slot, count, [&](size_t v) {
                const std::optional<uint8_t> morph = slots.MorphAt(v, slot);
                return morph && !(part.morphs[*morph].*deltas).empty() ? Game::ToFloat3((part.morphs[*morph].*deltas)[v]) : Game::Float3();
            }));
        }
    };
    addSets(Identity::PositionDeltas, &Game::Morph::positions);
    const auto bends = [](const Game::Morph &morph) { return !morph.normals.empty(); };
    if (layout.hasNormalDeltas.value_or(std::any_of(part.morphs.begin(), part.morphs.end(), bends))) {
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

template <size_t Count>
std::vector<uint32_t> PresentSetsFirst(const std::array<VertexArray, Count> &arrays) {
    std::vector<uint32_t> sets(Count);
    std::iota(sets.begin(), sets.end(), 0);
    std::stable_partition(sets.begin(), sets.end(), [&](uint32_t set) { return bool(arrays[set]); });
    return sets;
}

} // namespace

MorphIndices CompleteMorphPairs(GeometryDraft &draft, const std::vector<std::string_view> &names) {
    std::vector<MorphPair> &pairs = draft.geometry.morphs;
    const size_t known = draft.original != nullptr ? pairs.size() : 0;
    MorphIndices indices;
    for (const std::string &name : MorphNames(pairs)) {
        indices.emplace(name, indices.size());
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
    Game::RequireAtMost(draft.context, pairs.size(), std::max(kMostMorphs, known), "morphs", "GMDC");
    return indices;
}

std::string GroupNameOf(const Game::Part &part) {
    // A mesh that was renamed goes by its new name.
    const std::optional<std::string> stored = part.metadata.Text(AI_METADATA_SIMS2_GROUP);
    const bool isKept = stored && (*stored == part.name || Game::WithoutNumberSuffix(*stored) == part.name);
    return isKept ? *stored : part.name;
}

ElementLayout::ElementLayout(const VertexBuffer &old) :
        uvSets(PresentSetsFirst(old.uvs)),
        colorSets(PresentSetsFirst(old.colors)),
        leastWeights(std::max<size_t>(old.boneWeights.valueSize / sizeof(float), 1)) {
    bool bends = false;
    for (uint32_t slot = 0; slot < kMorphSlots && old.morphMap; ++slot) {
        leastSlots = old.positionDeltas[slot] || old.normalDeltas[slot] ? slot + 1 : leastSlots;
        bends = bends || old.normalDeltas[slot];
    }
    if (leastSlots > 0) {
        hasNormalDeltas = bends;
    }
}

std::vector<GmdcElement> MakeElements(GeometryDraft &draft, const Game::Part &part, const ElementLayout &layout,
        const MorphIndices &morphs, std::vector<uint32_t> &joints) {
    const size_t count = part.positions.size();
    std::vector<GmdcElement> elements{
        draft.MakeElement<Game::Float3>(Identity::Position, 0, count, [&](size_t v) { return Game::ToFloat3(part.positions[v]); }),
        draft.MakeElement<Game::Float3>(Identity::Normal, 0, count, [&](size_t v) { return Game::ToFloat3(part.normals[v]); })
    };
    for (size_t set = 0; set < part.uvSets.size(); ++set) {
        elements.push_back(draft.MakeElement<Game::Float2>(Identity::Uv, layout.uvSets[set], count, [&](size_t v) {
            return part.uvSets[set][v];
        }));
    }
    for (size_t set = 0; set < part.colorSets.size(); ++set) {
        elements.push_back(draft.MakeElement<Game::Byte4>(Identity::Color, layout.colorSets[set], count, [&](size_t v) {
            return Game::ToBgra(part.colorSets[set][v]);
        }));
    }
    if (!part.weights.empty()) {
        AddSkinElements(draft, part, layout.leastWeights, joints, elements);
    }
    for (const GmdcElement &element : MakeMorphElements(draft, part, layout, morphs)) {
        elements.push_back(element);
    }
    elements.push_back(draft.MakeElement<Game::Float3>(Identity::Tangent, 0, count, [&](size_t v) {
        return Game::Float3{ part.tangents[v][0], part.tangents[v][1], part.tangents[v][2] };
    }));
    return elements;
}

} // namespace Assimp::Sims2

#endif
