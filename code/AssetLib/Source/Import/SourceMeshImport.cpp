#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceMeshImport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Import/SourceMaterialImport.h"
#include "AssetLib/Source/Import/MeshChoice.h"
#include "AssetLib/Source/Import/MeshChoiceMeshPlace.h"
#include "AssetLib/Source/Import/SourceMeshImportMorphImport.h"
#include "AssetLib/Source/Import/SourceMeshImportVertexImport.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp::Source {

namespace {

class MeshImport {
public:
    MeshImport(Game::SceneBuilder &builder, ModelFiles &files, GamePaths &paths, RestTurn turn, Game::SkinBuilder &skin) :
            mBuilder(builder),
            mFiles(files),
            mMdl(files.Mdl()),
            mVvd(files.Vvd()),
            mVtx(files.Vtx()),
            mTurn(turn),
            mSkin(skin),
            mChoice(ChooseMeshes(builder.Context(), mMdl, mVtx)),
            mGroupNames(NameGroups(mMdl)),
            mMaterials(builder, paths, NamesIn(mMdl.materialFolders)),
            mMorphs(builder.Context(), mMdl, turn) {}

    void Run(GameData &data) {
        if (mChoice.models.empty()) {
            Game::Warn(mBuilder.Context().path, "the chosen body models have no triangles at this level of detail");
        }
        for (size_t lod = mChoice.firstLod; lod < mChoice.firstLod + mChoice.lodCount; ++lod) {
            mReplacements.clear();
            for (const Replacement &replacement : mVtx.replacements[lod].items) {
                mReplacements.emplace(replacement.material, replacement.name);
            }
            for (const MeshChoice::Model &model : mChoice.models) {
                AddModel(model, lod);
            }
        }
        data.morphs = mMorphs.Origins();
        data.lodCount = mVtx.lodCount;
        if (mChoice.lodCount > 1) {
            RecordSwitchPoints();
        }
    }

private:
    void AddModel(const MeshChoice::Model &chosen, size_t lod) {
        const BodyModel &model = mMdl.bodyGroups[chosen.group].models[chosen.number];
        const VtxLod &triangles = mVtx.bodyGroups[chosen.group].items[chosen.number].items[lod];
        for (size_t i = 0; i < model.meshes.size(); ++i) {
            const std::vector<uint16_t> corners = ReadCorners(triangles.meshes[i], mFiles.VtxPath(), mBuilder.Context().budget);
            if (corners.empty()) {
                continue;
            }
            const Mesh &source = model.meshes[i];
            const VertexRange range = mVvd.Range(uint64_t(model.vertexOffset / kVertexSize) + source.firstVertex, source.vertexCount);
            Game::MeshArrays arrays(mBuilder, AddMeshNode(chosen, lod, source), source.vertexCount, corners.size() / 3,
                    [first = corners.data()](size_t k) { return first[k]; });
            FillVertices(arrays, range, mTurn);
            if (!mMdl.bones.empty()) {
                AddWeights(arrays, range, mSkin, mMdl.bones.size());
            }
            mMorphs.AddMorphs(source, arrays);
        }
    }

    const std::string &MaterialName(const Mesh &mesh, size_t skin) const {
        const std::string *name = mMdl.skinTable.NameAt(skin, mesh.skinSlot);
        if (name == nullptr) {
            Game::Fail(mFiles.Model().file.path, "skin ", skin, " has no material for slot ", mesh.skinSlot);
        }
        return *name;
    }

    unsigned MaterialOf(const Mesh &mesh) {
        const std::string &name = MaterialName(mesh, mChoice.skin);
        const auto replacement = mReplacements.find(mMdl.skinTable.cells[mChoice.skin * mMdl.skinTable.slots + mesh.skinSlot]);
        return mMaterials.MaterialOf(replacement != mReplacements.end() ? replacement->second : name);
    }

    aiMesh &AddMeshNode(const MeshChoice::Model &chosen, size_t lod, const Mesh &source) {
        const std::string &group = mGroupNames[chosen.group];
        const MeshPlace place{ group, chosen.number, lod - mChoice.firstLod };
        const auto [mesh, node] = mBuilder.AddMesh(NameMesh(MaterialName(source, 0), place), MaterialOf(source));
        Game::Metadata &metadata = mBuilder.NodeMetadata(node);
        metadata.SetText(AI_METADATA_SOURCE_BODY_GROUP, group);
        metadata.SetInteger(AI_METADATA_SOURCE_BODY_MODEL, static_cast<int32_t>(place.model));
        metadata.SetInteger(AI_METADATA_SOURCE_LOD, static_cast<int32_t>(place.lod));
        metadata.SetInteger(AI_METADATA_SOURCE_SKIN_SLOT, static_cast<int32_t>(source.skinSlot));
        if (source.isEye == 1) {
            metadata.SetInteger(AI_METADATA_SOURCE_EYEBALL, source.eyeball);
        }
        return mesh;
    }

    void RecordSwitchPoints() {
        std::vector<std::string> points;
        for (size_t lod = 0; !mChoice.models.empty() && lod < mChoice.lodCount; ++lod) {
            points.push_back(Game::Concat(mVtx.bodyGroups[mChoice.models[0].group].items[mChoice.models[0].number].items[lod].switchPoint));
        }
        mBuilder.NodeMetadata(Game::SceneBuilder::kModelNode).SetText(AI_METADATA_SOURCE_LOD_SWITCHES, Game::Join(points, " "));
    }

    Game::SceneBuilder &mBuilder;
    const ModelFiles &mFiles;
    const MdlFile &mMdl;
    const VvdFile &mVvd;
    const VtxFile &mVtx;
    RestTurn mTurn;
    Game::SkinBuilder &mSkin;
    MeshChoice mChoice;
    std::vector<std::string> mGroupNames;
    MaterialLoader mMaterials;
    MorphImport mMorphs;
    /// Those of the current LOD, by material.
    std::unordered_map<uint16_t, std::string_view> mReplacements;
};

} // namespace

void AddMeshes(Game::SceneBuilder &builder, ModelFiles &files, GamePaths &paths, RestTurn turn, Game::SkinBuilder &skin, GameData &data) {
    MeshImport(builder, files, paths, turn, skin).Run(data);
}

} // namespace Assimp::Source

#endif
