#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/GeomPieces.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims3/Format/BoneNames.h"
#include "AssetLib/Sims/Sims3/Export/GeomFrame.h"
#include "AssetLib/Sims/Sims3/Export/VertexIdsShapeLists.h"
#include "AssetLib/Sims/Sims3/Export/VertexIds.h"

#include <assimp/GameFormats/Sims3.h>

#include <numeric>
#include <set>

namespace Assimp::Sims3 {

namespace {

void WarnOfForeignBones(const Game::ExportContext &context, const Game::PreparedModel &prepared) {
    std::set<std::string_view> foreign;
    for (const Game::Part &part : prepared.model.parts) {
        for (const uint16_t joint : Game::UsedJoints(part)) {
            if (const std::string &name = prepared.model.joints[joint].name; !IsGameBone(name)) {
                foreign.insert(name);
            }
        }
    }
    if (!foreign.empty()) {
        Game::Warn(context.path, "a GEOM holds no skeleton, and ", foreign.size(), " bones, such as \"", *foreign.begin(),
                "\", are in none of the game's rigs; the game moves only its own");
    }
}

/// The IDs of each part. `nextId` rises above all that are in use.
std::vector<VertexIds> GatherIds(Game::ExportContext &context, Game::PreparedModel &prepared, uint64_t &nextId) {
    const auto take = [&](Game::Part &part) {
        VertexIds ids = TakeIds(part);
        for (const std::optional<uint32_t> &id : ids) {
            nextId = id ? std::max(nextId, uint64_t(*id) + 1) : nextId;
        }
        return ids;
    };
    std::map<std::string_view, std::pair<const Game::Part *, VertexIds>> originals;
    for (size_t i = 0; prepared.original && i < prepared.original->parts.size(); ++i) {
        Game::Part &original = prepared.original->parts[i];
        originals.try_emplace(original.nodeName, &original, take(original));
    }
    std::vector<VertexIds> ids;
    for (Game::Part &part : prepared.model.parts) {
        ids.push_back(take(part));
        if (const auto original = originals.find(part.nodeName); original != originals.end()) {
            RestoreChannels(context, part, ids.back(), *original->second.first, original->second.second);
        }
    }
    return ids;
}

std::vector<uint32_t> VerticesOf(const Game::Part &part, const std::vector<uint32_t> &triangles) {
    std::vector<uint32_t> vertices;
    for (const size_t triangle : triangles) {
        vertices.insert(vertices.end(), &part.indices[3 * triangle], &part.indices[3 * triangle] + 3);
    }
    std::stable_sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    return vertices;
}

class PieceMaker {
public:
    PieceMaker(Game::ExportContext &context, const std::vector<Game::Joint> &joints, Splitting splitting, uint64_t nextId) :
            mContext(context), mJoints(joints), mSplitting(splitting), mNextId(nextId) {}

    void AddPart(Game::Part part, VertexIds keptIds) {
        const GeomFrame frame(mContext, part, !keptIds.empty());
        if (frame.geom.IsSims4()) {
            part.morphs.clear();
        }
        const std::vector<uint32_t> ids =
                frame.geom.Count(Usage::Id) > 0 ? CompleteIds(mContext, part, std::move(keptIds), mNextId) : std::vector<uint32_t>();
        const Renumbering anchors = frame.geom.IsSims4() ? FindAnchors(mContext, part) : Renumbering();
        const auto add = [&](Game::Part piece, const std::vector<uint32_t> &vertices) {
            Geom geom = frame.geom;
            RenumberShapeLists(geom, anchors, vertices);
            std::vector<uint32_t> ownIds(ids.empty() ? 0 : vertices.size());
            for (size_t v = 0; v < ownIds.size(); ++v) {
                ownIds[v] = ids[vertices[v]];
            }
            pieces.push_back(MakePiece(std::move(geom), std::move(piece), std::move(ownIds), mJoints, frame.limits.joints));
        };
        const std::vector<std::vector<uint32_t>> groups = Split(part, frame.limits);
        for (const std::vector<uint32_t> &triangles : groups) {
            add(Game::ExtractTriangles(part, triangles), VerticesOf(part, triangles));
        }
        if (groups.empty()) {
            std::vector<uint32_t> all(part.positions.size());
            std::iota(all.begin(), all.end(), 0U);
            add(std::move(part), all);
        }
    }

    std::vector<GeomPiece> pieces;

private:
    /// No groups for a part that keeps the limits.
    std::vector<std::vector<uint32_t>> Split(const Game::Part &part, const Game::PartLimits &limits) const {
        const size_t bones = Game::UsedJoints(part).size();
        if (bones <= limits.joints && part.positions.size() <= limits.vertices) {
            return {};
        }
        const std::string excess = Game::Concat("mesh \"", part.nodeName, "\" has ", part.positions.size(), " vertices and ", bones,
                " bones, but a GEOM is limited to ", limits.vertices, " and ", limits.joints);
        if (mSplitting == Splitting::Refused) {
            Game::Fail(mContext.path, excess, "; a package has no place for further pieces");
        }
        std::vector<std::vector<uint32_t>> groups = Game::GroupTriangles(part, limits);
        Game::Warn(mContext.path, excess, ": it is split into ", groups.size(), " files");
        return groups;
    }

    Game::ExportContext &mContext;
    const std::vector<Game::Joint> &mJoints;
    Splitting mSplitting;
    uint64_t mNextId;
};

} // namespace

std::vector<GeomPiece> MakePieces(Game::ExportContext &context, Game::PreparedModel prepared, Splitting splitting, uint64_t lowestFreeId) {
    constexpr int kFirstBodyId = 5000;
    const int firstId = context.properties.GetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_FIRST_ID, kFirstBodyId);
    if (firstId < 0) {
        Game::Fail(context.path, AI_CONFIG_EXPORT_SIMS3_FIRST_ID " cannot be ", firstId);
    }
    WarnOfForeignBones(context, prepared);
    uint64_t nextId = std::max(lowestFreeId, static_cast<uint64_t>(firstId));
    std::vector<VertexIds> ids = GatherIds(context, prepared, nextId);
    PieceMaker maker(context, prepared.model.joints, splitting, nextId);
    for (size_t i = 0; i < ids.size(); ++i) {
        maker.AddPart(std::move(prepared.model.parts[i]), std::move(ids[i]));
    }
    return std::move(maker.pieces);
}

} // namespace Assimp::Sims3

#endif
