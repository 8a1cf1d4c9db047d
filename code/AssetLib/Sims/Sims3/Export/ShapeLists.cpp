#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/ShapeLists.h"

#include "AssetLib/Sims/Sims3/Export/VertexLocator.h"
#include "AssetLib/Sims/Sims3/GeomMetadata.h"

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

Renumbering WithinPiece(const Renumbering &renumbering, const std::vector<uint32_t> &kept) {
    Renumbering within;
    for (const auto &[old, vertices] : renumbering) {
        for (const uint32_t vertex : vertices) {
            if (const auto place = std::lower_bound(kept.begin(), kept.end(), vertex); place != kept.end() && *place == vertex) {
                within[old].push_back(static_cast<uint32_t>(place - kept.begin()));
            }
        }
    }
    return within;
}

template <class Stitch>
void RenumberStitches(std::vector<Stitch> &stitches, const Renumbering &renumbering) {
    std::vector<Stitch> renumbered;
    // Old vertices that were alike find the same new ones. Only the first hands on its stitches.
    std::map<uint32_t, uint32_t> heirs;
    std::set<uint32_t> shared;
    for (Stitch stitch : stitches) {
        const auto found = renumbering.find(stitch.vertex);
        if (found == renumbering.end() || (found->second.size() > 1 && !shared.insert(found->first).second)) {
            continue;
        }
        for (const uint32_t vertex : found->second) {
            if (heirs.emplace(vertex, found->first).first->second == found->first) {
                stitch.vertex = vertex;
                renumbered.push_back(stitch);
            }
        }
    }
    stitches = std::move(renumbered);
}

bool RenumberRay(SlotRay &ray, const Renumbering &renumbering) {
    for (uint16_t &vertex : ray.vertices) {
        const auto found = renumbering.find(vertex);
        if (found == renumbering.end()) {
            return false;
        }
        vertex = static_cast<uint16_t>(found->second.front());
    }
    return true;
}

} // namespace

Renumbering FindAnchors(Game::ExportContext &context, const Game::Part &part) {
    const std::vector<Anchor> anchors = LoadAnchors(part.metadata);
    Renumbering renumbering;
    const bool isUnchanged = part.metadata.Integer(AI_METADATA_SIMS3_VERTEX_COUNT) == static_cast<int32_t>(part.positions.size()) &&
                             std::all_of(anchors.begin(), anchors.end(), [&](const Anchor &anchor) { return IsInOldPlace(part, anchor); });
    if (isUnchanged || anchors.empty()) {
        for (const Anchor &anchor : anchors) {
            renumbering[anchor.vertex] = { anchor.vertex };
        }
        return renumbering;
    }
    const VertexLocator locator(context, part);
    for (const Anchor &anchor : anchors) {
        if (std::vector<uint32_t> vertices = locator.Find(Game::ToVector(anchor.position), anchor.uv); !vertices.empty()) {
            renumbering[anchor.vertex] = std::move(vertices);
        }
    }
    if (renumbering.size() < anchors.size()) {
        Game::Warn(context.path, anchors.size() - renumbering.size(), " vertices of mesh \"", part.nodeName,
                "\" are gone, and their stitches and slot rays with them");
    }
    return renumbering;
}

void RenumberShapeLists(Geom &geom, const Renumbering &renumbering, const std::vector<uint32_t> &kept) {
    const Renumbering within = WithinPiece(renumbering, kept);
    RenumberStitches(geom.uvStitches, within);
    RenumberStitches(geom.seamStitches, within);
    std::vector<SlotRay> rays;
    for (SlotRay ray : geom.slotRays) {
        if (RenumberRay(ray, within)) {
            rays.push_back(ray);
        }
    }
    geom.slotRays = std::move(rays);
}

} // namespace Assimp::Sims3

#endif
