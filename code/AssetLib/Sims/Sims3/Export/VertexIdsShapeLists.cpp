#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/VertexIdsShapeLists.h"

#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Sims/Sims3/Export/VertexIdsVertexLocator.h"
#include "AssetLib/Sims/Sims3/Import/GeomMeshGeomMetadata.h"

#include <assimp/GameFormats/Sims3.h>

#include <set>

namespace Assimp::Sims3 {

namespace {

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
    const VertexLocator locator(context, part);
    size_t gone = 0;
    for (const Anchor &anchor : anchors) {
        const std::vector<uint32_t> vertices = locator.Find(Game::ToVector(anchor.position), anchor.uv);
        for (const uint32_t vertex : vertices) {
            renumbering.push_back({ anchor.vertex, vertex });
        }
        gone += vertices.empty();
    }
    if (gone > 0) {
        Game::Warn(context.path, gone, " vertices of mesh \"", part.nodeName,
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
