#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/BodyExport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Export/BodyExportLodExport.h"
#include "AssetLib/Source/Export/BodyExportMeshJoining.h"
#include "AssetLib/Source/Export/TemplateUse.h"

#include <assimp/GameFormats/Source.h>

#include <limits>
#include <set>

namespace Assimp::Source {

namespace {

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
            Game::Warn(mDraft.context.path, mLostModels,
                    " of the body models are not in the scene and become blank; a template would supply them");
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
            Mesh &mesh = model.meshes.emplace_back();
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

} // namespace Assimp::Source

#endif
