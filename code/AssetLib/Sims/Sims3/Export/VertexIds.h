/** @file Keeps, restores and makes the numbers by which morphs, stitches and slot rays address vertices. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Sims/Sims3/Export/GeomTemplate.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"

#include <optional>
#include <vector>

namespace Assimp::Sims3 {

/// One for each vertex of a part, or none at all.
using VertexIds = std::vector<std::optional<uint32_t>>;

/// Takes the ID channel out of the part's UV sets.
VertexIds TakeIds(Game::Part &part);

/// For each vertex of `part`, the one of `original` that it was, else the nearest.
std::vector<uint32_t> FindCounterparts(Game::ExportContext &context, const Game::Part &part, const Game::Part &original);

/// Gives a part the further UV sets that it has lost.
void RestoreUvSets(Game::Part &part, const Game::Part &original, const std::vector<uint32_t> &counterparts);

/// By more than an editor's rounding.
bool AreApart(const aiVector3D &a, const aiVector3D &b);

/// Null if the part has none of that name.
const Game::Morph *FindMorph(const Game::Part &part, std::string_view name);

struct TemplateIds {
    /// Null without a template.
    const Game::Part *part;
    const VertexIds &ids;
    const std::vector<uint32_t> &counterparts;
};

/// The game gives all vertices with one ID the same delta. So a vertex without an ID takes its counterpart's only if it morphs as that
/// did, and an edited one loses an ID that it shares with a vertex elsewhere that morphs differently. All that are left get new IDs,
/// which count on from `next`: one for each distinct position and set of deltas.
std::vector<uint32_t> CompleteIds(
        Game::ExportContext &context, const Game::Part &part, VertexIds ids, const TemplateIds &original, uint64_t &next);

struct Renumbered {
    uint32_t from, to;
};
/// A vertex that was split is listed for each that it has become.
using Renumbering = std::vector<Renumbered>;

/// From the numbers in `base`, or if that is null in the GEOM that the part's metadata tells of, to the part's own.
/// Warns of the vertices that are gone.
Renumbering FindAnchors(Game::ExportContext &context, const Game::Part &part, const TemplateGeom *base);

/// For a piece that has only the part's vertices `kept`, ascending.
Renumbering WithinPiece(const Renumbering &renumbering, const std::vector<uint32_t> &kept);

/// A stitch serves each copy of a vertex that was split. The GEOM already has its new count of vertices.
void RenumberShapeLists(Geom &geom, Renumbering renumbering);

} // namespace Assimp::Sims3
