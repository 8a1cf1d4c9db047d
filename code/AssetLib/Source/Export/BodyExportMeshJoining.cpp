#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/BodyExportMeshJoining.h"

#include "AssetLib/GameCommon/Export/PartsAppendPart.h"
#include "AssetLib/GameCommon/Export/PartsSplitPart.h"
#include "AssetLib/GameCommon/Export/Parts.h"

#include <assimp/GameFormats/Source.h>

#include <map>

namespace Assimp::Source {

namespace {

constexpr size_t kMostFlexedVertices = 10000;

size_t CountFlexed(const Game::Part &part) {
    std::vector<uint8_t> isFlexed(part.morphs.empty() ? 0 : part.positions.size());
    for (const Game::Morph &morph : part.morphs) {
        for (size_t v = 0; v < isFlexed.size(); ++v) {
            isFlexed[v] |= morph.Changes(v) ? 1 : 0;
        }
    }
    return static_cast<size_t>(std::count(isFlexed.begin(), isFlexed.end(), 1));
}

/// A mesh whose part still has the indices of all LODs, one LOD after the other.
struct GrowingMesh {
    MeshDraft mesh;
    std::array<size_t, kMostLods> indexCounts{};
    size_t flexed = 0;

    bool HasRoom(const Game::Part &part, size_t lod, size_t moreFlexed) const {
        return mesh.part.positions.size() + part.positions.size() <= kMostModelVertices &&
               (indexCounts[lod] + part.indices.size()) / 3 <= kMostModelTriangles && flexed + moreFlexed <= kMostFlexedVertices;
    }

    void Add(Game::Part part, size_t lod, size_t moreFlexed) {
        indexCounts[lod] += part.indices.size();
        flexed += moreFlexed;
        if (mesh.part.indices.empty()) {
            mesh.part = std::move(part);
        } else {
            Game::AppendPart(mesh.part, part);
        }
    }

    /// The game loads only a start of the vertices when it leaves out the finer LODs.
    void SortVerticesByLod() {
        std::vector<uint8_t> coarsest(mesh.part.positions.size());
        auto index = mesh.part.indices.begin();
        for (size_t lod = 0; lod < kMostLods; ++lod) {
            index = std::for_each_n(index, indexCounts[lod], [&](uint32_t vertex) { coarsest[vertex] = static_cast<uint8_t>(lod); });
        }
        std::vector<uint32_t> numbers(coarsest.size());
        for (size_t lod = kMostLods; lod-- > 0;) {
            mesh.lodVertices[lod] = mesh.lodVertices[lod + 1];
            for (size_t v = 0; v < numbers.size(); ++v) {
                numbers[v] = coarsest[v] == lod ? mesh.lodVertices[lod]++ : numbers[v];
            }
        }
        Game::RenumberVertices(mesh.part, numbers);
    }

    MeshDraft Finish() {
        if (indexCounts[0] == mesh.part.indices.size()) {
            mesh.lodVertices[0] = static_cast<uint32_t>(mesh.part.positions.size());
            mesh.indices[0].swap(mesh.part.indices);
            return std::move(mesh);
        }
        Game::WeldVertices(mesh.part);
        SortVerticesByLod();
        const std::vector<uint32_t> all = std::exchange(mesh.part.indices, {});
        const uint32_t *first = all.data();
        for (size_t lod = 0; lod < kMostLods; first += indexCounts[lod++]) {
            mesh.indices[lod].assign(first, first + indexCounts[lod]);
        }
        return std::move(mesh);
    }
};

} // namespace

std::vector<MeshDraft> JoinPieces(std::vector<Piece> pieces) {
    std::stable_sort(pieces.begin(), pieces.end(), [](const Piece &a, const Piece &b) { return a.lod < b.lod; });
    std::vector<GrowingMesh> growing;
    std::map<std::pair<size_t, std::optional<int32_t>>, size_t> latest;
    for (Piece &piece : pieces) {
        const std::optional<int32_t> eyeball = piece.part.metadata.Integer(AI_METADATA_SOURCE_EYEBALL);
        const size_t allFlexed = CountFlexed(piece.part);
        Game::PartLimits limits;
        limits.vertices = allFlexed > kMostFlexedVertices ? kMostFlexedVertices : kMostModelVertices;
        limits.triangles = kMostModelTriangles;
        std::vector<Game::Part> parts = Game::SplitPart(std::move(piece.part), limits);
        for (Game::Part &part : parts) {
            const size_t flexed = parts.size() == 1 ? allFlexed : CountFlexed(part);
            size_t &mesh = latest.try_emplace({ piece.slot, eyeball }, growing.size()).first->second;
            if (mesh == growing.size() || !growing[mesh].HasRoom(part, piece.lod, flexed)) {
                mesh = growing.size();
                growing.emplace_back().mesh.slot = piece.slot;
                growing.back().mesh.eyeball = eyeball;
            }
            growing[mesh].Add(std::move(part), piece.lod, flexed);
        }
    }
    std::vector<MeshDraft> meshes(growing.size());
    std::transform(growing.begin(), growing.end(), meshes.begin(), [](GrowingMesh &mesh) { return mesh.Finish(); });
    return meshes;
}

} // namespace Assimp::Source

#endif
