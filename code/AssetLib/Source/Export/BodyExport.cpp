#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/BodyExport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Source/Export/TemplateUse.h"

#include <assimp/GameFormats/Source.h>

#include <limits>
#include <map>
#include <set>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kBodyModelsDropped{ "body-models-dropped", Game::Severity::Loss, "name the original file in " AI_CONFIG_EXPORT_GAME_TEMPLATE };
constexpr Game::WarningKind kLodsDropped{ "lods-dropped", Game::Severity::Loss, AI_CONFIG_IMPORT_SOURCE_ALL_LODS " would load all" };

constexpr size_t kMostGroups = 32, kMostGroupModels = 256;

/// A mesh with no counterpart in the next LOD is drawn there too, unless the game's own file left it out.
void CarryToCoarserLods(Draft &draft, std::vector<Piece> &pieces, size_t storedLods) {
    std::set<std::pair<std::string, size_t>> present;
    for (const Piece &piece : pieces) {
        present.emplace(WithoutLod(piece.part.nodeName), piece.lod);
    }
    for (size_t i = 0; i < pieces.size(); ++i) {
        const Game::Part &part = pieces[i].part;
        const size_t next = pieces[i].lod + 1;
        const bool wasLeftOut = next < storedLods && part.metadata.Integer(AI_METADATA_SOURCE_SKIN_SLOT);
        if (next < draft.switchPoints.size() && !wasLeftOut && present.count({ std::string(WithoutLod(part.nodeName)), next }) == 0) {
            draft.context.budget.Spend(draft.context.path, part.positions.size(),
                    2 * (kVertexSize + sizeof(aiVector3D) * part.morphs.size()), "vertices");
            pieces.push_back({ part, next, pieces[i].slot });
        }
    }
}

/// The vertices of some meshes, and their triangles at each LOD.
struct Tally {
    size_t vertices = 0;
    std::array<size_t, kMostLods> triangles{};

    void Add(const MeshDraft &mesh) {
        vertices += mesh.part.positions.size();
        for (size_t lod = 0; lod < kMostLods; ++lod) {
            triangles[lod] += mesh.indices[lod].size() / 3;
        }
    }
    size_t MostTriangles() const { return *std::max_element(triangles.begin(), triangles.end()); }
    bool Fits() const { return vertices <= kMostModelVertices && MostTriangles() <= kMostModelTriangles; }
};

class BodyLayout {
public:
    BodyLayout(Draft &draft, size_t storedLods) :
            mDraft(draft), mGroups(draft.tables.bodyGroups), mStoredLods(storedLods) {
        mGroups = draft.stored.tables.bodyGroups;
        for (size_t group = 0; group < mGroups.size(); ++group) {
            mGroupByName.emplace(Game::ToLower(ShortGroupName(mGroups[group].name)), group);
            mGroupByName[Game::ToLower(mGroups[group].name)] = group;
        }
    }

    void Add(Piece piece) {
        const MeshPlace place = PlaceOfPart(piece.part);
        Game::RequireAtMost(mDraft.context, uint64_t(place.model) + 1, kMostGroupModels, "models in a body group", kFormatName);
        // Meshes without a group get one of their own, where they are always drawn.
        const auto [entry, isNew] = mGroupByName.emplace(Game::ToLower(place.group), mGroups.size());
        if (isNew) {
            mGroups.push_back({ place.group.empty() ? (mGroups.empty() ? "body" : "added") : place.group, {} });
        }
        std::vector<ModelTraits> &models = mGroups[entry->second].models;
        models.resize(std::max(models.size(), place.model + 1));
        mPieces[{ entry->second, place.model }].push_back(std::move(piece));
    }

    void Finish() {
        const size_t groups = mGroups.size();
        for (auto &[key, pieces] : mPieces) {
            CarryToCoarserLods(mDraft, pieces, mStoredLods);
            Distribute(key, JoinPieces(std::move(pieces)));
        }
        if (groups > mDraft.stored.tables.bodyGroups.size() || mGroups.size() > groups) {
            Game::RequireAtMost(
                    mDraft.context, mGroups.size(), kMostGroups, "body groups of 65536 vertices and triangles each", kFormatName);
        }
        uint64_t base = 1;
        for (size_t g = 0; g < mGroups.size(); ++g) {
            mDraft.mdl.bodyGroups.push_back({ mGroups[g].name, static_cast<uint32_t>(base), {} });
            mGroups[g].models.resize(std::max<size_t>(mGroups[g].models.size(), 1));
            for (size_t m = 0; m < mGroups[g].models.size(); ++m) {
                mDraft.mdl.bodyGroups.back().models.push_back(
                        MakeModel(mGroups[g].name, mGroups[g].models[m], std::move(mMeshes[{ g, m }])));
            }
            base = std::min<uint64_t>(base * mGroups[g].models.size(), std::numeric_limits<int32_t>::max());
        }
        if (mLostModels > 0) {
            mDraft.context.Warn(kBodyModelsDropped, "", mLostModels,
                    " of the body models are not in the scene and become blank");
        }
    }

private:
    /// A group and one of its models.
    using Key = std::pair<size_t, size_t>;

    /// What is too much for one model goes into further groups, which the game draws as well.
    void Distribute(Key key, std::vector<MeshDraft> meshes) {
        Tally tally;
        if (mGroups[key.first].models.size() > 1) {
            std::for_each(meshes.begin(), meshes.end(), [&](const MeshDraft &mesh) { tally.Add(mesh); });
            Game::RequireAtMost(mDraft.context, tally.vertices, kMostModelVertices, "vertices in one model of a body group", kFormatName);
            Game::RequireAtMost(mDraft.context, tally.MostTriangles(), kMostModelTriangles, "triangles in one model of a body group",
                    kFormatName);
            tally = {};
        }
        const std::string name = mGroups[key.first].name;
        for (MeshDraft &mesh : meshes) {
            if (tally.Add(mesh); !tally.Fits()) {
                key = { mGroups.size(), 0 };
                mGroups.push_back({ Game::Concat(name, mGroups.size()), { {} } });
                tally = {};
                tally.Add(mesh);
            }
            mMeshes[key].push_back(std::move(mesh));
        }
    }

    BodyModel MakeModel(const std::string &group, ModelTraits &traits, std::vector<MeshDraft> meshes) {
        mLostModels += meshes.empty() && traits.vertexCount > 0 ? 1 : 0;
        if (meshes.empty() || !mDraft.MoveToNewBones(traits.eyeballs)) {
            traits.eyeballs.clear();
        }
        BodyModel model;
        model.name = traits.name = traits.name.empty() && !meshes.empty() ? group : traits.name;
        model.vertexOffset = static_cast<uint32_t>(mVertices * kVertexSize);
        model.tangentOffset = static_cast<uint32_t>(mVertices * kTangentSize);
        for (MeshDraft &source : meshes) {
            StudioMesh &mesh = model.meshes.emplace_back();
            mesh.skinSlot = static_cast<uint32_t>(source.slot);
            mesh.id = static_cast<int32_t>(mDraft.meshes.size());
            mesh.vertexCount = source.lodVertices[0];
            mesh.firstVertex = std::exchange(model.vertexCount, model.vertexCount + mesh.vertexCount);
            mesh.isEye = static_cast<size_t>(source.eyeball.value_or(-1)) < traits.eyeballs.size() ? 1 : 0;
            mesh.eyeball = mesh.isEye != 0 ? *source.eyeball : 0;
            for (size_t lod = 0; lod < kMostLods; ++lod) {
                mesh.lodVertices[lod] = source.lodVertices[std::min(lod, mDraft.switchPoints.size() - 1)];
            }
            mDraft.meshes.push_back(std::move(source));
        }
        traits.vertexCount = model.vertexCount;
        mVertices += model.vertexCount;
        return model;
    }

    Draft &mDraft;
    std::vector<GroupTraits> &mGroups;
    size_t mStoredLods, mVertices = 0, mLostModels = 0;
    std::map<std::string, size_t> mGroupByName;
    std::map<Key, std::vector<Piece>> mPieces;
    std::map<Key, std::vector<MeshDraft>> mMeshes;
};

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

/// Other games number their finest LOD 1, so a mesh from elsewhere counts from the finest of its name.
std::vector<size_t> StatedLods(const std::vector<Game::Part> &parts) {
    std::map<std::string_view, size_t> finest;
    for (const Game::Part &part : parts) {
        const MeshPlace place = PlaceOfPart(part);
        size_t &lod = finest.emplace(WithoutLod(part.nodeName), place.lod).first->second;
        lod = place.group.empty() ? std::min(lod, place.lod) : 0;
    }
    std::vector<size_t> lods(parts.size());
    std::transform(parts.begin(), parts.end(), lods.begin(),
            [&](const Game::Part &part) { return PlaceOfPart(part).lod - finest[WithoutLod(part.nodeName)]; });
    return lods;
}

} // namespace

void AddBodyGroups(Draft &draft, Game::Model &model, const std::vector<size_t> &lods, SkinSlots &slots) {
    if (model.parts.empty()) {
        return;
    }
    BodyLayout layout(draft, StoredSwitchPoints(model).size());
    for (size_t i = 0; i < lods.size(); ++i) {
        const size_t slot = slots.SlotOf(model.parts[i], lods[i]);
        layout.Add({ std::move(model.parts[i]), lods[i], slot });
    }
    layout.Finish();
}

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

std::vector<std::string> StoredSwitchPoints(const Game::Model &model) {
    return Game::Split(model.metadata.Text(AI_METADATA_SOURCE_LOD_SWITCHES).value_or(""), ' ');
}

std::vector<size_t> AddLods(Draft &draft, const Game::Model &model) {
    std::vector<size_t> lods = StatedLods(model.parts);
    const std::set<size_t> stated = lods.empty() ? std::set<size_t>{ 0 } : std::set<size_t>(lods.begin(), lods.end());
    Game::RequireAtMost(draft.context, stated.size(), kMostLods, "levels of detail", kFormatName);
    for (size_t &lod : lods) {
        lod = static_cast<size_t>(std::distance(stated.begin(), stated.find(lod)));
    }
    constexpr double kUsualStep = 15, kFarthest = 1e6;
    const std::vector<std::string> stored = StoredSwitchPoints(model);
    for (const size_t lod : stated) {
        const double previous = draft.switchPoints.empty() ? 0 : draft.switchPoints.back();
        const double point = lod < stored.size() ? Game::ParseReal(stored[lod]).value_or(0) : 0;
        const bool isUsable = (point > previous && point < kFarthest) || (point == -1 && lod == *stated.rbegin());
        draft.switchPoints.push_back(static_cast<float>(draft.switchPoints.empty() ? 0 : (isUsable ? point : previous + kUsualStep)));
    }
    if (draft.stored.lodCount > stated.size()) {
        draft.context.Warn(kLodsDropped, "", "the scene has ", stated.size(), " of the model's ", draft.stored.lodCount,
                " levels of detail");
    }
    draft.replacements.resize(stated.size());
    return lods;
}

} // namespace Assimp::Source

#endif
