#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Sims2MeshImportModelImport.h"

#include "AssetLib/GameCommon/Import/MeshArrays.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims2/Format/RcolNameHash.h"
#include "AssetLib/Sims/Sims2/Import/Sims2MeshImport.h"
#include "AssetLib/Sims/Sims2/Import/AssemblyNames.h"

#include <assimp/GameFormats/Sims2.h>

namespace Assimp::Sims2 {

ModelImporter::ModelImporter(Game::SceneBuilder &builder, MaterialFiller fillMaterial) :
        mBuilder(builder), mFillMaterial(std::move(fillMaterial)) {}

AddedModel ModelImporter::Add(const Assembly &assembly) {
    AddedModel model{ assembly, Skeleton(mBuilder, assembly), {} };
    for (const Placement &placement : assembly.placements) {
        AddGroups(placement, model);
        if (mBuilder.Context().properties.GetPropertyBool(AI_CONFIG_IMPORT_SIMS2_HULLS, false)) {
            AddHulls(placement, model.skeleton);
        }
        ++mPlacement;
    }
    return model;
}

unsigned ModelImporter::MaterialOf(std::string_view definition, std::string_view fallbackName) {
    const bool isDefined = !definition.empty();
    const auto [entry, isNew] = mMaterials.try_emplace({ isDefined, Game::ToLower(isDefined ? definition : fallbackName) },
            mBuilder.MaterialCount());
    if (isNew) {
        aiMaterial &material = mBuilder.AddMaterial(isDefined ? WithoutGroupPrefix(definition) : fallbackName);
        // What nearly all of the game's materials have.
        const aiColor3D usualGrey(ai_real(0.8));
        material.AddProperty(&usualGrey, 1, AI_MATKEY_COLOR_DIFFUSE);
        if (isDefined) {
            mFillMaterial(material, definition);
        }
    }
    return entry->second;
}

Game::SceneBuilder::AddedMesh ModelImporter::AddMesh(const Geometry &geometry, std::string_view name, unsigned material, int parent) {
    mBuilder.Context().budget.Spend(geometry.file, geometry.name.text.size() + name.size(), 4, "bytes of names");
    const Game::SceneBuilder::AddedMesh added = mBuilder.AddMesh(name, material, parent);
    mBuilder.NodeMetadata(added.node).SetText(AI_METADATA_SIMS2_RESOURCE_NAME, geometry.name.text);
    mBuilder.NodeMetadata(added.node).SetInteger(AI_METADATA_SIMS2_PLACEMENT, mPlacement);
    return added;
}

void ModelImporter::AddGroups(const Placement &placement, AddedModel &model) {
    Game::Budget &budget = mBuilder.Context().budget;
    const Geometry &geometry = placement.source->geometry;
    const std::string pairs = PairsToText(geometry.morphs);
    GroupSource source{ geometry, Game::SkinBuilder(mBuilder, model.skeleton.BonesOf(placement)), MorphNames(geometry.morphs) };
    std::map<uint32_t, VertexBuffer> buffers;
    for (const DrawnGroup &drawn : placement.groups) {
        const Group &group = geometry.groups[drawn.index];
        budget.Spend(geometry.file, pairs.size() + drawn.material.size(), 8, "bytes of names");
        const auto [buffer, isNew] = buffers.try_emplace(group.linkage);
        if (isNew) {
            budget.Spend(geometry.file, geometry.linkages[group.linkage].elements.size(), sizeof(VertexArray), "elements");
            buffer->second = ResolveLinkage(geometry, group.linkage);
        }
        const auto [mesh, node] = AddMesh(geometry, group.name, MaterialOf(drawn.material, group.name),
                model.skeleton.SceneNode(placement.node));
        Game::Metadata &metadata = mBuilder.NodeMetadata(node);
        metadata.SetText(AI_METADATA_SIMS2_GROUP, group.name);
        metadata.SetInteger(AI_METADATA_SIMS2_DRAW_ORDER, group.drawOrder);
        if (!pairs.empty()) {
            metadata.SetText(AI_METADATA_SIMS2_MORPHS, pairs);
        }
        MorphedMesh morphed{ node, {} };
        for (const uint8_t morph : FillMesh(mBuilder, mesh, source, group, buffer->second)) {
            morphed.morphs.push_back(geometry.morphs[morph]);
        }
        if (!morphed.morphs.empty()) {
            model.morphedMeshes.push_back(std::move(morphed));
        }
    }
}

void ModelImporter::AddHulls(const Placement &placement, const Skeleton &skeleton) {
    const Geometry &geometry = placement.source->geometry;
    AddHull(geometry, geometry.staticHull, kStaticHullName, skeleton.SceneNode(placement.node));
    for (size_t id = 0; id < std::min(geometry.jointHulls.size(), geometry.binds.size()); ++id) {
        AddHull(geometry, geometry.jointHulls[id], Game::Concat(NumberedJointName(id), kHullSuffix), skeleton.JointNode(id));
    }
}

void ModelImporter::AddHull(const Geometry &geometry, const Hull &hull, std::string_view name, int parent) {
    if (const size_t triangles = hull.indices.size() / 3; triangles > 0) {
        aiMesh &mesh = AddMesh(geometry, name, MaterialOf("", "hull"), parent).mesh;
        Game::MeshArrays arrays(mBuilder, mesh, hull.points.size(), triangles, [&](size_t i) { return hull.indices[i]; });
        arrays.Fill(mesh.mVertices, [&](uint32_t point) { return Game::ToVector(hull.points[point]); });
    }
}

} // namespace Assimp::Sims2

#endif
