#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/VertexIds.h"

#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Export/VertexLocator.h"
#include "AssetLib/Sims/Sims3/Import/GeomMesh.h"

#include <assimp/GameFormats/Sims3.h>

#include <algorithm>
#include <limits>
#include <set>
#include <tuple>
#include <utility>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kVertexIdsNew{ "vertex-ids-new", Game::Severity::Note };
constexpr Game::WarningKind kStitchesDropped{ "stitches-dropped", Game::Severity::Loss };

/// In metres: far more than an editor's rounding, far less than an edge.
constexpr ai_real kSamePlace = ai_real(1e-5);

bool MorphDifferently(const Game::Part &part, uint32_t a, uint32_t b) {
    return std::any_of(part.morphs.begin(), part.morphs.end(),
            [&](const Game::Morph &morph) { return AreApart(morph.positions[a], morph.positions[b]); });
}

/// For each vertex, whether all of its deltas are those of its counterpart.
std::vector<bool> KeepDeltas(const Game::Part &part, const TemplateIds &original) {
    std::vector<bool> keeps(part.positions.size(), original.part != nullptr);
    for (size_t m = 0; original.part != nullptr && m < part.morphs.size(); ++m) {
        const Game::Morph *before = FindMorph(*original.part, part.morphs[m].name);
        for (size_t v = 0; before != nullptr && v < keeps.size(); ++v) {
            keeps[v] = keeps[v] && !AreApart(part.morphs[m].positions[v], before->positions[original.counterparts[v]]);
        }
    }
    return keeps;
}

/// Editors copy the ID along with a vertex. It stays with the first that is unedited, else with the first of all.
void DropClashingIds(const Game::Part &part, VertexIds &ids, const std::vector<bool> &isEdited) {
    std::vector<std::tuple<uint32_t, bool, uint32_t>> byId;
    byId.reserve(part.morphs.empty() ? 0 : ids.size());
    for (uint32_t v = 0; v < ids.size() && !part.morphs.empty(); ++v) {
        if (ids[v]) {
            byId.emplace_back(*ids[v], isEdited[v], v);
        }
    }
    if (!std::is_sorted(byId.begin(), byId.end())) {
        std::stable_sort(byId.begin(), byId.end());
    }
    for (size_t i = 0, first = 0; i < byId.size(); ++i) {
        first = std::get<0>(byId[i]) == std::get<0>(byId[first]) ? first : i;
        const uint32_t owner = std::get<2>(byId[first]), vertex = std::get<2>(byId[i]);
        if (isEdited[vertex] && AreApart(part.positions[owner], part.positions[vertex]) && MorphDifferently(part, owner, vertex)) {
            ids[vertex].reset();
        }
    }
}

/// Gives vertices their counterparts' IDs where that is safe. Returns which differ from their counterparts in ID, place or deltas.
std::vector<bool> InheritIds(const Game::Part &part, VertexIds &ids, const TemplateIds &original) {
    const bool isSameMesh = part.keepsTopology && ids.empty();
    ids.resize(part.positions.size());
    const std::vector<bool> keepsDeltas = KeepDeltas(part, original);
    std::vector<bool> isEdited(ids.size(), true);
    for (size_t v = 0; v < ids.size() && !original.ids.empty(); ++v) {
        const uint32_t counterpart = original.counterparts[v];
        if (!ids[v] && (isSameMesh || keepsDeltas[v])) {
            ids[v] = original.ids[counterpart];
        }
        // Vertices that only moved keep what they had, even if it clashed in the template.
        isEdited[v] = !keepsDeltas[v] || ids[v] != original.ids[counterpart] ||
                      (!part.keepsTopology && AreApart(part.positions[v], original.part->positions[counterpart]));
    }
    return isEdited;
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
    PieceNumbers(Renumbering renumbering, size_t count) :
            mCount(count), mWithin(std::move(renumbering)) {
        std::stable_sort(mWithin.begin(), mWithin.end(), IsBefore());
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
    struct IsBefore {
        bool operator()(const Renumbered &a, const Renumbered &b) const { return a.from < b.from; }
    };

    std::pair<Renumbering::const_iterator, Renumbering::const_iterator> HeirsOf(uint32_t old) const {
        return std::equal_range(mWithin.begin(), mWithin.end(), Renumbered{ old, 0 }, IsBefore());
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

std::vector<uint32_t> FindCounterparts(Game::ExportContext &context, const Game::Part &part, const Game::Part &original) {
    std::vector<uint32_t> counterparts = part.originalVertices;
    counterparts.resize(part.positions.size(), Game::kNoVertex);
    std::optional<Game::VertexLocator> locator;
    for (size_t v = 0; v < counterparts.size(); ++v) {
        if (counterparts[v] == Game::kNoVertex) {
            counterparts[v] = (locator ? *locator : locator.emplace(context, original, kSamePlace))
                                      .FindBest(part.positions[v], part.uvSets.front()[v]);
        }
    }
    return counterparts;
}

void RestoreUvSets(Game::Part &part, const Game::Part &original, const std::vector<uint32_t> &counterparts) {
    for (size_t set = part.uvSets.size(); set < original.uvSets.size(); ++set) {
        std::vector<Float2> &uvs = part.uvSets.emplace_back(counterparts.size());
        std::transform(counterparts.begin(), counterparts.end(), uvs.begin(), [&](uint32_t v) { return original.uvSets[set][v]; });
    }
}

bool AreApart(const aiVector3D &a, const aiVector3D &b) {
    return (a - b).SquareLength() > kSamePlace * kSamePlace;
}

const Game::Morph *FindMorph(const Game::Part &part, std::string_view name) {
    const auto found = std::find_if(part.morphs.begin(), part.morphs.end(), [&](const Game::Morph &morph) { return morph.name == name; });
    return found != part.morphs.end() ? &*found : nullptr;
}

std::vector<uint32_t> CompleteIds(
        Game::ExportContext &context, const Game::Part &part, VertexIds ids, const TemplateIds &original, uint64_t &next) {
    // More vertices in one place than this would make the search quadratic.
    constexpr size_t kMostTwins = 64;
    const uint64_t first = next;
    const std::vector<bool> isEdited = InheritIds(part, ids, original);
    DropClashingIds(part, ids, isEdited);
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
    if (next > first && !original.ids.empty()) {
        context.Warn(kVertexIdsNew, part.nodeName, "mesh \"", part.nodeName, "\" gets the new vertex IDs ", first, " to ", next - 1,
                ", which only the morphs of this export know");
    }
    std::vector<uint32_t> complete(ids.size());
    std::transform(ids.begin(), ids.end(), complete.begin(), [](const std::optional<uint32_t> &id) { return *id; });
    return complete;
}

Renumbering FindAnchors(Game::ExportContext &context, const Game::Part &part, const TemplateGeom *base) {
    std::vector<Anchor> anchors = base != nullptr ? AnchorsOf(base->geom) : LoadAnchors(part.metadata);
    Renumbering renumbering;
    if (base != nullptr) {
        std::set<uint32_t> followed;
        for (uint32_t v = 0; v < part.originalVertices.size(); ++v) {
            if (part.originalVertices[v] != Game::kNoVertex) {
                renumbering.push_back({ base->shown[part.originalVertices[v]], v });
                followed.insert(renumbering.back().from);
            }
        }
        // What is left is looked for by its place.
        const auto isSettled = [&](const Anchor &anchor) {
            return followed.count(anchor.vertex) != 0 || !std::binary_search(base->shown.begin(), base->shown.end(), anchor.vertex);
        };
        anchors.erase(std::remove_if(anchors.begin(), anchors.end(), isSettled), anchors.end());
    }
    const bool isUnchanged = base == nullptr &&
                             part.metadata.Integer(AI_METADATA_SIMS3_VERTEX_COUNT) == static_cast<int32_t>(part.positions.size()) &&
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

Renumbering WithinPiece(const Renumbering &renumbering, const std::vector<uint32_t> &kept) {
    Renumbering within;
    for (const auto [from, to] : renumbering) {
        if (const auto place = std::lower_bound(kept.begin(), kept.end(), to); place != kept.end() && *place == to) {
            within.push_back({ from, static_cast<uint32_t>(place - kept.begin()) });
        }
    }
    return within;
}

void RenumberShapeLists(Geom &geom, Renumbering renumbering) {
    const PieceNumbers numbers(std::move(renumbering), geom.vertexCount);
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
