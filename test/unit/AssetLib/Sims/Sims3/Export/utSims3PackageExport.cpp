#include "AssetLib/Sims/Sims3/Format/Bgeo.h"
#include "AssetLib/Sims/Sims3/PartPackages.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/Figure.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Sims3.h>

#include <utility>

namespace Assimp::GameTest::Ts3 {

class utSims3PackageExport : public PartPackageFixture {
protected:
    /// A scene without the metadata of its meshes, as from Blender.
    std::unique_ptr<aiScene> Edit() {
        Load();
        std::unique_ptr<aiScene> scene(importer.GetOrphanedScene());
        for (const std::string &name : MeshNames(*scene)) {
            delete std::exchange(scene->mRootNode->FindNode(name.c_str())->mMetaData, nullptr);
        }
        exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "a.package");
        return scene;
    }

    std::map<ResourceKey, Bytes> Save(const aiScene &scene) {
        exporter.Save(scene, "package", "b.package");
        std::map<ResourceKey, Bytes> saved;
        for (const PackedResource &resource : ResourcesOf(files.at("b.package"))) {
            saved[resource.key] = resource.bytes;
        }
        return saved;
    }

    TestExporter exporter{ files };
};

TEST_F(utSims3PackageExport, uneditedSceneLeavesAllButItsMeshesAlone) {
    const std::map<ResourceKey, Bytes> saved = Save(*Edit());
    ASSERT_EQ(saved.size(), resources.size());
    for (const PackedResource &resource : resources) {
        if (resource.key.type != kGeom || resource.key == kCoarse) {
            EXPECT_EQ(saved.at(resource.key), resource.bytes) << resource.key.Text();
        }
    }
    EXPECT_THAT(CheckedGeom(saved.at(kTrim)).indices, ElementsAre(0, 2, 1));
}

TEST_F(utSims3PackageExport, editedMeshAndMorphsGoBackUnderTheirKeys) {
    const auto scene = Edit();
    aiMesh &mesh = *scene->mMeshes[0];
    mesh.mVertices[1].x = mesh.mAnimMeshes[0]->mVertices[1].x = mesh.mAnimMeshes[1]->mVertices[1].x = 2;
    mesh.mTextureCoords[1][1] = {};
    mesh.mAnimMeshes[0]->mVertices[1].y = 0.25;
    mesh.mAnimMeshes[1]->mVertices[5].z = 3;
    scene->mMeshes[1]->mAnimMeshes[1]->mName = "smile";
    const std::map<ResourceKey, Bytes> saved = Save(*scene);
    const PlainGeom fine = CheckedGeom(saved.at(kFine));
    EXPECT_EQ(fine.vertices[fine.indices[1]].position, (Float3{ 2, 0, 0 }));
    EXPECT_EQ(fine.vertices[fine.indices[1]].id, 7003U) << "above those of LOD 2";
    EXPECT_EQ(CheckedGeom(saved.at(kThinFine)).vertices[fine.indices[5]].position, (Float3{ 0, 0, 3 }));
    Game::Budget budget;
    const Sims3::Blend blend = Sims3::ReadBgeo({ saved.at(kFat), "BGEO" }, budget).at(1);
    EXPECT_EQ(blend.lods[1].deltas.at(2003).position, (Float3{ 0, 0.25F, 0 }));
    EXPECT_EQ(blend.lods[1].deltas.at(2).normal, (Float3{ 0.5F, 0, 0 }));
    EXPECT_EQ(blend.lods[2].deltas.at(0).position, (Float3{ 0, -0.2F, 0 }));
    EXPECT_THAT(warnings.Text(), HasSubstr("no resource for morph \"smile\""));
}

TEST_F(utSims3PackageExport, namesTellWhichPartAndLodWereImported) {
    UseSims4();
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, "yfHat_Green");
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, 1);
    const auto scene = Edit();
    scene->mMeshes[0]->mVertices[2].z = 4;
    const std::map<ResourceKey, Bytes> saved = Save(*scene);
    EXPECT_EQ(CheckedGeom(saved.at(resources[2].key)).vertices.at(2).position[2], 4);
    EXPECT_EQ(saved.at(resources[3].key), resources[3].bytes);
}

TEST_F(utSims3PackageExport, foreignMeshesNeedAPlaceAndMustFitIt) {
    Edit();
    FigureShape shape;
    shape.rings = 20;
    shape.extraBones = 100;
    const auto figure = MakeFigure(shape);
    EXPECT_THAT(exporter.ErrorOf(*figure, "package", "b.package"), HasSubstr("such as \"afTop_lod1\""));
    figure->mRootNode->FindNode("body")->mName = "afTop_lod1";
    EXPECT_THAT(exporter.ErrorOf(*figure, "package", "b.package"), HasSubstr("limited to 32768 and 60"));
    EXPECT_EQ(files.count("b.package"), 0U);
    EXPECT_THAT(warnings.Text(), HasSubstr("mesh \"head\" replaces none"));
    figure->mRootNode->FindNode("head")->mName = "afTop_lod1.001";
    exporter.properties.SetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_MAX_BONES, 200);
    EXPECT_EQ(CheckedGeom(Save(*figure).at(kFine), 200).indices.size(), 3 * PosedTriangles(*figure).size());
}

} // namespace Assimp::GameTest::Ts3
