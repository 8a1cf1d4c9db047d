#include "AssetLib/Sims/Sims3/Format/Bgeo.h"
#include "AssetLib/Sims/Sims3/Import/Sims3Package.h"
#include "AssetLib/Sims/Sims3/PartPackages.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/Figure.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Sims3.h>

#include <fstream>
#include <utility>

namespace Assimp::GameTest::Ts3 {

class utSims3Package : public testing::Test {
protected:
    void UseSims4() {
        generation = Sims::Generation::Sims4;
        resources = Sims4Resources();
    }

    void Remove(uint32_t type) {
        const auto hasType = [&](const PackedResource &resource) { return resource.key.type == type; };
        resources.erase(std::remove_if(resources.begin(), resources.end(), hasType), resources.end());
    }

    std::string Pack() {
        files["a.package"] = MakePackage(generation, resources);
        return "a.package";
    }

    const aiScene &Load() { return importer.Load(Pack()); }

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

    Sims::Generation generation = Sims::Generation::Sims3;
    std::vector<PackedResource> resources = Sims3Resources();
    Files files;
    TestImporter importer{ files };
    TestExporter exporter{ files };
    Warnings warnings;
};

TEST_F(utSims3Package, ownModelsAreWhatTheBuilderMakes) {
    const Files made{ { "sims3.package", MakePackage(Sims::Generation::Sims3, Sims3Resources()) },
        { "sims4.package", MakePackage(Sims::Generation::Sims4, Sims4Resources()) } };
    for (const auto &[name, bytes] : made) {
        if (ReadDiskFile(OwnModel("Sims/" + name)) != bytes) {
            std::ofstream(testing::TempDir() + name, std::ios::binary) << ToText(bytes);
            ADD_FAILURE() << "the builder's " << name << " differs; it is now in " << testing::TempDir();
        }
    }
}

TEST_F(utSims3Package, defaultSceneIsTheFinestLodThatIsPresent) {
    const aiScene &scene = Load();
    EXPECT_THAT(MeshNames(scene), ElementsAre("afTop_lod1", "afTop_lod1_1"));
    EXPECT_STREQ(NodeNamed(scene, "afTop_lod1").mParent->mName.C_Str(), "afTop");
    const aiMesh &mesh = *scene.mMeshes[0];
    EXPECT_THAT(MorphNames(mesh), ElementsAre("fat", "thin"));
    EXPECT_TRUE(IsNear(MorphNamed(mesh, "fat").mVertices[4], { 1, 1, 0.1F }));
    EXPECT_TRUE(IsNear(MorphNamed(mesh, "fat").mNormals[5], aiVector3D(0.5, 0, 1).Normalize()));
    EXPECT_EQ(MorphNamed(*scene.mMeshes[1], "thin").mVertices[2].z, -0.125);
    EXPECT_EQ(scene.mNumTextures, 1U);
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utSims3Package, lodIsChosenWithItsOwnDeltas) {
    for (const int lod : { 2, 3 }) {
        importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, lod);
        EXPECT_TRUE(IsNear(MorphNamed(MeshNamed(Load(), "afTop_lod2"), "fat").mVertices[0], { 0, -0.2F, 0 }));
    }
}

TEST_F(utSims3Package, clipReplacesLocalPosesAndHoldsItsEnds) {
    const aiScene &scene = Load();
    const aiAnimation &clip = ClipNamed(scene, "a_nod");
    EXPECT_EQ(clip.mDuration, 10);
    EXPECT_EQ(clip.mTicksPerSecond, 30);
    const auto at = [&](const char *bone, double tick, const aiVector3D &point) {
        return WorldOf(NodeNamed(scene, bone), { &clip, tick }) * point;
    };
    EXPECT_TRUE(IsNear(at("b__ROOT_bind__", 0, {}), { 0, 1, 0 }));
    EXPECT_TRUE(IsNear(at("b__ROOT_bind__", 5, {}), { -1, 1, 0 }));
    EXPECT_TRUE(IsNear(at("b__Head__", 0, { 0, 1, 0 }), { -1, 1.25, -0.25 }));
    EXPECT_TRUE(IsNear(at("b__Head__", 10, { 0, 1, 0 }), { -1, 1.25, -0.25 }));
    EXPECT_TRUE(IsNear(at("b__Head__", 10, {}), { -2, 1.25, -0.25 }));
}

TEST_F(utSims3Package, clipsAreChosenAndNeedARig) {
    resources.push_back({ { kClip, 0, 2 }, MakeClip("a_wave") });
    resources.push_back({ { kClip, 0, 3 }, Bytes(40, 14) });
    resources.push_back({ { kClip, 0, 4 }, Patched(MakeClip("a_empty"), 44, 0) });
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "*e*");
    EXPECT_THAT(ClipNames(Load()), ElementsAre("a_wave"));
    Remove(kRig);
    EXPECT_EQ(Load().mNumAnimations, 0U);
    for (const char *cause : { "clips of The Sims 4", "\"a_empty\" moves no bone", "clips need a rig" }) {
        EXPECT_THAT(warnings.Text(), HasSubstr(cause));
    }
}

TEST_F(utSims3Package, meshesLoadWithoutTheirLists) {
    Remove(kCasp);
    EXPECT_THAT(MeshNames(Load()), ElementsAre("part_0000000000000001_lod1", "part_0000000000000001_lod1_1"));
    Remove(kVpxy);
    EXPECT_EQ(MeshNamed(Load(), "part_00000007_lod0").mNumFaces, 2U);
    EXPECT_EQ(importer.GetScene()->mNumMeshes, 1U);
}

TEST_F(utSims3Package, damagedResourceCostsOnlyItself) {
    for (PackedResource &resource : resources) {
        if (resource.key == kTrim || resource.key == kFat || resource.key.type == kImage) {
            resource.bytes.resize(100);
        }
    }
    const aiScene &scene = Load();
    EXPECT_THAT(MeshNames(scene), ElementsAre("afTop_lod1"));
    EXPECT_THAT(MorphNames(*scene.mMeshes[0]), ElementsAre("thin"));
    EXPECT_EQ(warnings.Count(), 3U) << warnings.Text();
    resources[2].bytes.resize(100);
    EXPECT_THAT(importer.ErrorOf(Pack()), HasSubstr(kTrim.Text()));
    Remove(kGeom);
    EXPECT_THAT(importer.ErrorOf(Pack()), HasSubstr("no mesh"));
}

TEST_F(utSims3Package, colourVariantsShareTheirMeshes) {
    UseSims4();
    EXPECT_THAT(MeshNames(Load()), ElementsAre("yfHat_Red_lod0"));
    EXPECT_EQ(importer.GetScene()->mNumTextures, 2U);
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, "*green");
    EXPECT_THAT(MeshNames(Load()), ElementsAre("yfHat_Green_lod0"));
    EXPECT_EQ(importer.GetScene()->mNumTextures, 1U);
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, "blue");
    EXPECT_THAT(importer.ErrorOf(Pack()), HasSubstr("no part is called \"blue\""));
}

TEST_F(utSims3Package, newerCaspDoesNotStopTheMeshes) {
    UseSims4();
    Remove(kCasp);
    resources.push_back({ { kCasp, 0, 1 }, Patched(MakeSims4Casp(46, "hat", { { 0, { kFine } } }, {}), 0, 99) });
    EXPECT_EQ(MeshNamed(Load(), "part_0000000000000008_lod0").mNumFaces, 2U);
    EXPECT_THAT(warnings.Text(), HasSubstr("its meshes are loaded without it"));
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, 1);
    EXPECT_EQ(Load().mMeshes[0]->mNumFaces, 1U);
}

TEST_F(utSims3Package, listsPartsLodsAndClips) {
    Game::ImportContext context(Pack(), *importer.GetIOHandler(), importer);
    Sims::ResourcePool pool(context);
    std::vector<std::string> lines;
    for (const Game::Choice &choice : Sims3::ListPackageChoices(pool)) {
        lines.push_back(choice.kind + " " + choice.value + ": " + choice.detail);
    }
    EXPECT_THAT(lines, ElementsAre("part afTop: LOD 1, 2", "lod 1: 2 meshes", "lod 2: 1 mesh", "clip a_nod: 11 frames at 30 a second"));
}

TEST_F(utSims3Package, uneditedSceneLeavesAllButItsMeshesAlone) {
    const std::map<ResourceKey, Bytes> saved = Save(*Edit());
    ASSERT_EQ(saved.size(), resources.size());
    for (const PackedResource &resource : resources) {
        if (resource.key.type != kGeom || resource.key == kCoarse) {
            EXPECT_EQ(saved.at(resource.key), resource.bytes) << resource.key.Text();
        }
    }
    EXPECT_THAT(CheckedGeom(saved.at(kTrim)).indices, ElementsAre(0, 2, 1));
}

TEST_F(utSims3Package, editedMeshAndMorphsGoBackUnderTheirKeys) {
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

TEST_F(utSims3Package, namesTellWhichPartAndLodWereImported) {
    UseSims4();
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, "yfHat_Green");
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, 1);
    const auto scene = Edit();
    scene->mMeshes[0]->mVertices[2].z = 4;
    const std::map<ResourceKey, Bytes> saved = Save(*scene);
    EXPECT_EQ(CheckedGeom(saved.at(resources[2].key)).vertices.at(2).position[2], 4);
    EXPECT_EQ(saved.at(resources[3].key), resources[3].bytes);
}

TEST_F(utSims3Package, foreignMeshesNeedAPlaceAndMustFitIt) {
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
