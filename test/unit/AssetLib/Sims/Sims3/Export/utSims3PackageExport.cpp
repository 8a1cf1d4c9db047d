#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/Sims/Sims3/Format/Bgeo.h"
#include "AssetLib/Sims/Sims3/PartPackages.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/Figure.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Sims.h>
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

    std::vector<ResourceKey> ChangedKeys(const aiScene &scene) {
        const std::map<ResourceKey, Bytes> saved = Save(scene);
        EXPECT_EQ(saved.size(), resources.size());
        std::vector<ResourceKey> keys;
        for (const PackedResource &resource : resources) {
            if (saved.at(resource.key) != resource.bytes) {
                keys.push_back(resource.key);
            }
        }
        return keys;
    }

    TestExporter exporter{ files };
};

TEST_F(utSims3PackageExport, uneditedSceneKeepsEveryResourceAndLosesNothing) {
    exporter.properties.SetPropertyBool(AI_CONFIG_GAME_STRICT, true);
    for (const char *textures : { "png", "dds", "none" }) {
        importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, textures);
        EXPECT_THAT(ChangedKeys(*Edit()), testing::IsEmpty());
    }
    EXPECT_EQ(warnings.Count(), 3U) << "only each import's choice of the rig:\n"
                                    << warnings.Text();
}

TEST_F(utSims3PackageExport, skinAndSpreadNormalsAreNoRepaint) {
    exporter.properties.SetPropertyBool(AI_CONFIG_GAME_STRICT, true);
    UseSims4();
    for (const char *skin : { "D8A888", "402010", "none" }) {
        importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS_SKIN_COLOR, skin);
        EXPECT_THAT(ChangedKeys(*Edit()), testing::IsEmpty());
    }
    EXPECT_THAT(warnings.Text(), Not(HasSubstr("geom-image")));
}

TEST_F(utSims3PackageExport, paintOnSkinOrOnFlatNormalsIsARepaint) {
    exporter.properties.SetPropertyBool(AI_CONFIG_GAME_STRICT, true);
    UseSims4();
    for (const unsigned image : { 0U, 1U }) {
        const auto scene = Edit();
        aiTexture &texture = *scene->mTextures[image];
        Game::Pixels pixels = Game::ToRgba(Game::ReadTexture(texture, "image", Game::Budget()));
        pixels.bytes[0] ^= 0x40;
        const Bytes png = Game::WritePng(pixels);
        delete[] std::exchange(texture.pcData, new aiTexel[png.size()]);
        std::copy(png.begin(), png.end(), reinterpret_cast<uint8_t *>(texture.pcData));
        texture.mWidth = static_cast<unsigned>(png.size());
        EXPECT_THAT(exporter.ErrorOf(*scene, "package", "b.package"), HasSubstr("repainted")) << image;
    }
}

TEST_F(utSims3PackageExport, otherLodsThatKeepTheirShapeAreNamed) {
    UseSims4();
    const auto scene = Edit();
    scene->mMeshes[0]->mVertices[1].z = 1;
    EXPECT_THAT(ChangedKeys(*scene), ElementsAre(resources[3].key));
    EXPECT_THAT(warnings.Text(), HasSubstr("shows LOD 1 with the old shape"));
}

TEST_F(utSims3PackageExport, repaintedImageAndEditedClipAreLosses) {
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "dds");
    const auto scene = Edit();
    scene->mTextures[0]->pcData[(128 + 8) / 4] = { 255, 255, 255, 255 };
    scene->mAnimations[0]->mChannels[0]->mPositionKeys[1].mValue.y += 1;
    EXPECT_THAT(ChangedKeys(*scene), testing::IsEmpty());
    EXPECT_THAT(warnings.Text(), HasSubstr("[loss: geom-image-unwritten]"));
    EXPECT_THAT(warnings.Text(), HasSubstr("clip \"a_nod\" is new or edited"));
}

TEST_F(utSims3PackageExport, deletedMeshIsGone) {
    const auto scene = Edit();
    aiNode &node = *scene->mRootNode->FindNode("afTop_lod1_1");
    delete[] std::exchange(node.mMeshes, nullptr);
    node.mNumMeshes = 0;
    delete scene->mMeshes[--scene->mNumMeshes];
    EXPECT_THAT(ChangedKeys(*scene), ElementsAre(kTrim));
    EXPECT_THAT(ReadPlainGeom(Save(*scene).at(kTrim)).indices, ElementsAre(0, 0, 0));
    EXPECT_THAT(MeshNames(importer.Load("b.package")), ElementsAre("afTop_lod1"));
    EXPECT_THAT(warnings.Text(), HasSubstr("\"afTop_lod1_1\" is not in the scene"));
}

TEST_F(utSims3PackageExport, partThatWasNotImportedStays) {
    resources.push_back({ { kGeom, 9, 1 }, ToFile(Square()) });
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, "afTop");
    exporter.properties.SetPropertyBool(AI_CONFIG_GAME_STRICT, true);
    EXPECT_THAT(ChangedKeys(*Edit()), testing::IsEmpty());
    EXPECT_THAT(warnings.Text(), HasSubstr("\"part_00000009\" is not in the scene, and stays"));
}

TEST_F(utSims3PackageExport, deletedMorphMovesNothing) {
    const auto scene = Edit();
    for (aiMesh *mesh : { scene->mMeshes[0], scene->mMeshes[1] }) {
        delete std::exchange(mesh->mAnimMeshes[0], mesh->mAnimMeshes[1]);
        mesh->mNumAnimMeshes = 1;
    }
    EXPECT_THAT(ChangedKeys(*scene), ElementsAre(kFat));
    EXPECT_EQ(MorphNamed(*importer.Load("b.package").mMeshes[0], "fat").mVertices[4], aiVector3D(1, 1, 0));
}

TEST_F(utSims3PackageExport, deltaThatASharedIdOverrulesIsALoss) {
    const auto scene = Edit();
    scene->mMeshes[0]->mAnimMeshes[0]->mVertices[5].z = 1;
    EXPECT_THAT(ChangedKeys(*scene), ElementsAre(kFat));
    EXPECT_THAT(warnings.Text(), HasSubstr("1 vertices of mesh \"afTop_lod1_1\" move as others with their ID"));
}

TEST_F(utSims3PackageExport, newClothesMoveWithTheOldSurface) {
    files["new.obj"] = ToBytes("o afTop_lod1\nv 0.5 0 0.01\nv 1 0.25 0.01\nv 1 1 0.01\nf 1 2 3\n");
    Edit();
    TestImporter foreign(files);
    const PlainGeom saved = CheckedGeom(Save(foreign.Load("new.obj")).at(kFine));
    ASSERT_EQ(saved.vertices.size(), 3U);
    const aiMesh &mesh = MeshNamed(importer.Load("b.package"), "afTop_lod1");
    // At the corners (0, 0), (1, 0) and (1, 1), fat is 0.1, 0 and 0.1, and thin -1/32, -2/32 and -3/32.
    const std::map<float, std::pair<double, double>> byHeight{ { 0, { 0.05, -1.5 / 32 } }, { 0.25F, { 0.025, -2.25 / 32 } },
        { 1, { 0.1, -3. / 32 } } };
    for (unsigned v = 0; v < 3; ++v) {
        const auto [fat, thin] = byHeight.at(saved.vertices[v].position[1]);
        EXPECT_NEAR(MorphNamed(mesh, "fat").mVertices[v].z, 0.01 + fat, 3e-4);
        EXPECT_NEAR(MorphNamed(mesh, "thin").mVertices[v].z, 0.01 + thin, 1e-5);
        EXPECT_NEAR(WeightsOf(mesh, v)["b__Head__"], 0.2 * saved.vertices[v].position[1], 1e-5);
        EXPECT_EQ(saved.vertices[v].id == 5002, saved.vertices[v].position[1] == 1) << "only that one morphs as an old one did";
    }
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
