/** @file The draft: the records of a model while the exporter fills them, on their way from a scene to the files. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Source/Format/VtxFile.h"
#include "AssetLib/Source/Import/GameData.h"

#include <deque>

namespace Assimp::Source {

constexpr const char *kFormatName = "a Source model";

/// What only the game needs cannot be written, as the format of the output or the scene lacks what it rests on.
inline constexpr Game::WarningKind kGameDataDropped{ "game-data-dropped", Game::Severity::Loss };

/// Triangles of one skin slot at every level of detail.
struct MeshDraft {
    size_t slot = 0;
    std::optional<int32_t> eyeball;
    /// All but the indices. Those vertices come first that the coarsest LOD uses.
    Game::Part part;
    std::array<std::vector<uint32_t>, kMostLods> indices;
    /// The vertices that each LOD and all coarser ones need; 0 past the last LOD.
    std::array<uint32_t, kMostLods + 1> lodVertices{};
};

struct Draft {
    Draft(Game::ExportContext &exportContext, GameData storedData) :
            context(exportContext), stored(std::move(storedData)) {}

    Game::ExportContext &context;
    /// What the importer noted, or the template gave. It is empty for a scene from elsewhere.
    GameData stored;
    /// For each stored bone, its number now, or -1.
    std::vector<int> boneOfStored;

    MdlFile mdl;
    GameTables tables;
    /// In the order of the MDL's groups, models and meshes.
    std::vector<MeshDraft> meshes;
    /// One for each LOD.
    std::vector<float> switchPoints;
    std::vector<VtxList<MaterialReplacement>> replacements;
    /// For each animation, the data of each section, or all of it.
    std::vector<std::vector<Game::Bytes>> animationData;
    /// What the MDL's flexes view.
    std::deque<Game::Bytes> flexVertices;

    /// Renumbers the `bone` of each stored record. False if one of these bones is gone.
    template <class T>
    bool MoveToNewBones(std::vector<T> &records) const {
        return std::all_of(records.begin(), records.end(), [&](T &record) { return MoveToNewBone(record.bone); });
    }

    bool MoveToNewBone(uint32_t &bone) const {
        const bool exists = bone < boneOfStored.size() && boneOfStored[bone] >= 0;
        bone = exists ? static_cast<uint32_t>(boneOfStored[bone]) : 0;
        return exists;
    }
};

/// Calls `visit(mesh, draft)` for each mesh of the MDL.
template <class Visit>
void ForEachMesh(Draft &draft, Visit visit) {
    auto next = draft.meshes.begin();
    for (BodyGroup &group : draft.mdl.bodyGroups) {
        for (BodyModel &model : group.models) {
            for (StudioMesh &mesh : model.meshes) {
                visit(mesh, *next++);
            }
        }
    }
}

} // namespace Assimp::Source
