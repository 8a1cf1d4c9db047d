#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/GroupExportMorphExport.h"

#include "AssetLib/Sims/Sims2/Import/AssemblyNames.h"

namespace Assimp::Sims2 {

namespace {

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

std::vector<Element> MakeMorphElements(GeometryDraft &draft, const Game::Part &part, const MorphIndices &indices) {
    const MorphSlots slots(part);
    if (slots.busiest == 0) {
        return {};
    }
    if (slots.dropped > 0) {
        Game::Warn(draft.context.path, "a vertex can be in ", kMorphSlots, " morphs: ", slots.dropped, " deltas of mesh \"", part.nodeName,
                "\" are left out, the longest ", slots.largestDropped);
    }
    const size_t count = part.positions.size();
    std::vector<Element> elements;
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

} // namespace Assimp::Sims2

#endif
