#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/VertexIds.h"

#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Sims/Sims3/Export/VertexIdsVertexLocator.h"
#include "AssetLib/Sims/Sims3/Import/GeomMeshIdChannel.h"

#include <limits>

namespace Assimp::Sims3 {

namespace {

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
    const VertexLocator locator(context, original);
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

} // namespace Assimp::Sims3

#endif
