#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/VertexIds.h"

#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Export/VertexLocator.h"
#include "AssetLib/Sims/Sims3/Import/GeomMesh.h"

#include <assimp/GameFormats/Sims3.h>

#include <limits>
#include <set>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kStitchesDropped{ "stitches-dropped", Game::Severity::Loss };

/// In metres: far more than an editor's rounding, far less than an edge.
constexpr ai_real kSamePlace = ai_real(1e-5);

bool AreApart(const std::vector<aiVector3D> &vectors, uint32_t a, uint32_t b) {
    constexpr ai_real kSquareGap = ai_real(1e-10);
    return (vectors[a] - vectors[b]).SquareLength() > kSquareGap;
}

bool MorphDifferently(const Game::Part &part, uint32_t a, uint32_t b) {
    return std::any_of(part.morphs.begin(), part.morphs.end(), [&](const Game::Morph &morph) { return AreApart(morph.positions, a, b); });
}

/// Editors copy the ID along with a vertex, but the game gives all that share one the same delta.
void DropClashingIds(const Game::Part &part, VertexIds &ids) {
    std::vector<std::pair<uint32_t, uint32_t>> byId;
    for (uint32_t v = 0; v < ids.size() && !part.morphs.empty(); ++v) {
        if (ids[v]) {
            byId.emplace_back(*ids[v], v);
        }
    }
    std::stable_sort(byId.begin(), byId.end());
    for (size_t i = 0, first = 0; i < byId.size(); ++i) {
        first = byId[i].first == byId[first].first ? first : i;
        const uint32_t owner = byId[first].second, vertex = byId[i].second;
        if (AreApart(part.positions, owner, vertex) && MorphDifferently(part, owner, vertex)) {
            ids[vertex].reset();
        }
    }
}

bool IsInOldPlace(const Game::Part &part, const Anchor &anchor) {
    constexpr float kRounding = 1e-6F;
    if (anchor.vertex >= part.positions.size() || Game::ToFloat3(part.positions[anchor.vertex]) != anchor.position) {
        return false;
    }
    const Float2 &uv = part.uvSets.front()[anchor.vertex];
    return std::abs(uv[0] - anchor.uv[0]) + std::abs(uv[1] - anchor.uv[1]) < kRounding;
}

/// Takes old vertex numbers to those of one piece.
class PieceNumbers {
public:
    PieceNumbers(const Renumbering &renumbering, const std::vector<uint32_t> &kept) :
            mCount(kept.size()) {
        std::vector<uint32_t> inPiece(kept.empty() ? 0 : kept.back() + 1, Game::kNoVertex);
        for (uint32_t v = 0; v < kept.size(); ++v) {
            inPiece[kept[v]] = v;
        }
        mWithin.reserve(renumbering.size());
        for (const auto [from, to] : renumbering) {
            if (to < inPiece.size() && inPiece[to] != Game::kNoVertex) {
                mWithin.push_back({ from, inPiece[to] });
            }
        }
    }

    template <class Stitch>
    void Renumber(std::vector<Stitch> &stitches) const {
        std::vector<Stitch> renumbered;
        renumbered.reserve(stitches.size());
        // Old vertices that were alike find the same new ones. Only the first hands on its stitches.
        std::vector<std::optional<uint32_t>> ancestors(mCount);
        std::set<uint32_t> shared;
        for (Stitch stitch : stitches) {
            const auto [first, last] = HeirsOf(stitch.vertex);
            if (last - first > 1 && !shared.insert(stitch.vertex).second) {
                continue;
            }
            for (auto heir = first; heir != last; ++heir) {
                if (ancestors[heir->to].value_or(heir->from) == heir->from) {
                    ancestors[heir->to] = heir->from;
                    stitch.vertex = heir->to;
                    renumbered.push_back(stitch);
                }
            }
        }
        stitches = std::move(renumbered);
    }

    /// False if one of its vertices is not in the piece.
    bool Renumber(SlotRay &ray) const {
        for (uint16_t &vertex : ray.vertices) {
            const auto [first, last] = HeirsOf(vertex);
            if (first == last) {
                return false;
            }
            vertex = static_cast<uint16_t>(first->to);
        }
        return true;
    }

private:
    std::pair<Renumbering::const_iterator, Renumbering::const_iterator> HeirsOf(uint32_t old) const {
        const auto isBefore = [](const Renumbered &a, const Renumbered &b) { return a.from < b.from; };
        return std::equal_range(mWithin.begin(), mWithin.end(), Renumbered{ old, 0 }, isBefore);
    }

    size_t mCount;
    Renumbering mWithin;
};

} // namespace

VertexIds TakeIds(Game::Part &part) {
    const auto isId = [](const Game::Float2 &uv) { return UvToId(uv).has_value(); };
    const auto holdsIds = [&](const std::vector<Game::Float2> &set) { return std::any_of(set.begin(), set.end(), isId); };
    const auto channel = std::find_if(part.uvSets.begin() + 1, part.uvSets.end(), holdsIds);
    if (channel == part.uvSets.end()) {
        return {};
    }
    VertexIds ids(channel->size());
    std::transform(channel->begin(), channel->end(), ids.begin(), UvToId);
    part.uvSets.erase(channel);
    return ids;
}

void RestoreChannels(
        Game::ExportContext &context, Game::Part &part, VertexIds &ids, const Game::Part &original, const VertexIds &originalIds) {
    const size_t count = part.positions.size(), keptSets = part.uvSets.size();
    const bool lostIds = ids.empty() && !originalIds.empty();
    if (!lostIds && keptSets >= original.uvSets.size()) {
        return;
    }
    const Game::VertexLocator locator(context, original, kSamePlace);
    part.uvSets.resize(std::max(keptSets, original.uvSets.size()), std::vector<Game::Float2>(count));
    for (size_t v = 0; v < count; ++v) {
        const uint32_t counterpart = locator.FindBest(part.positions[v], part.uvSets.front()[v]);
        for (size_t set = keptSets; set < original.uvSets.size(); ++set) {
            part.uvSets[set][v] = original.uvSets[set][counterpart];
        }
        if (lostIds) {
            ids.push_back(originalIds[counterpart]);
        }
    }
}

std::vector<uint32_t> CompleteIds(const Game::ExportContext &context, const Game::Part &part, VertexIds ids, uint64_t &next) {
    // More vertices in one place than this would make the search quadratic.
    constexpr size_t kMostTwins = 64;
    ids.resize(part.positions.size());
    DropClashingIds(part, ids);
    const auto completePlace = [&](const std::vector<uint32_t> &vertices) {
        const auto last = vertices.begin() + static_cast<std::ptrdiff_t>(std::min(vertices.size(), kMostTwins));
        for (const uint32_t v : vertices) {
            if (!ids[v]) {
                const auto twin = std::find_if(
                        vertices.begin(), last, [&](uint32_t other) { return ids[other] && !MorphDifferently(part, v, other); });
                Game::RequireAtMost(context, next, std::numeric_limits<uint32_t>::max(), "vertex IDs", "GEOM");
                ids[v] = twin != last ? *ids[*twin] : static_cast<uint32_t>(next++);
            }
        }
    };
    if (std::find(ids.begin(), ids.end(), std::nullopt) != ids.end()) {
        Game::ForEachPlace(part, completePlace);
    }
    std::vector<uint32_t> complete(ids.size());
    std::transform(ids.begin(), ids.end(), complete.begin(), [](const std::optional<uint32_t> &id) { return *id; });
    return complete;
}

Renumbering FindAnchors(Game::ExportContext &context, const Game::Part &part) {
    const std::vector<Anchor> anchors = LoadAnchors(part.metadata);
    Renumbering renumbering;
    const bool isUnchanged = part.metadata.Integer(AI_METADATA_SIMS3_VERTEX_COUNT) == static_cast<int32_t>(part.positions.size()) &&
                             std::all_of(anchors.begin(), anchors.end(), [&](const Anchor &anchor) { return IsInOldPlace(part, anchor); });
    if (isUnchanged || anchors.empty()) {
        for (const Anchor &anchor : anchors) {
            renumbering.push_back({ anchor.vertex, anchor.vertex });
        }
        return renumbering;
    }
    const Game::VertexLocator locator(context, part, kSamePlace);
    size_t gone = 0;
    for (const Anchor &anchor : anchors) {
        const std::vector<uint32_t> vertices = locator.Find(Game::ToVector(anchor.position), anchor.uv);
        for (const uint32_t vertex : vertices) {
            renumbering.push_back({ anchor.vertex, vertex });
        }
        gone += vertices.empty();
    }
    if (gone > 0) {
        context.Warn(kStitchesDropped, part.nodeName, gone, " vertices of mesh \"", part.nodeName,
                "\" are gone, and their stitches and slot rays with them");
    }
    return renumbering;
}

void RenumberShapeLists(Geom &geom, const Renumbering &renumbering, const std::vector<uint32_t> &kept) {
    const PieceNumbers numbers(renumbering, kept);
    numbers.Renumber(geom.uvStitches);
    numbers.Renumber(geom.seamStitches);
    std::vector<SlotRay> rays;
    for (SlotRay ray : geom.slotRays) {
        if (numbers.Renumber(ray)) {
            rays.push_back(ray);
        }
    }
    geom.slotRays = std::move(rays);
}

} // namespace Assimp::Sims3

#endif
