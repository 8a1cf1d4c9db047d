// The edits that modders make are in test/integration/test_object_edits.py, which has a reader of its own.
#include "AssetLib/Sims/Sims3/ObjectPackages.h"
#include "AssetLib/Sims/Sims3/PartPackages.h"
#include "Support/DiskFiles.h"

#include <assimp/GameFormats/Sims3.h>

#include <algorithm>
#include <utility>

namespace Assimp::GameTest::Furniture {

using testing::HasSubstr;

class utObjectExport : public TableFixture {
protected:
    utObjectExport() { exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "a.package"); }

    static void Lift(const aiMesh &mesh, ai_real height) {
        std::for_each_n(mesh.mVertices, mesh.mNumVertices, [&](aiVector3D &position) { position.y += height; });
    }

    /// Leaves the first triangle out.
    static void Cut(aiMesh &mesh) {
        std::rotate(mesh.mFaces, mesh.mFaces + 1, mesh.mFaces + mesh.mNumFaces);
        --mesh.mNumFaces;
    }

    const aiScene &Written(int lod, const char *state = "") {
        reader.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, lod);
        reader.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_OBJECT_STATE, state);
        return reader.Load("b.package");
    }

    void Save(const aiScene &scene) { exporter.Save(scene, "package", "b.package"); }

    TestExporter exporter{ files };
    TestImporter reader{ files };
};

INSTANTIATE_TEST_SUITE_P(BothGames, utObjectExport, testing::Values(Sims::Generation::Sims3, Sims::Generation::Sims4));

TEST_P(utObjectExport, everyChoiceComesBackWithItsOwnBytes) {
    exporter.properties.SetPropertyBool(AI_CONFIG_GAME_STRICT, true);
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_VARIANT, IsSims4() ? "blue" : "");
    for (const auto &[lod, state] : { std::pair(0, ""), std::pair(1, "burnt"), std::pair(0, "0x00000022"), std::pair(0x10000, "") }) {
        importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, lod);
        importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_OBJECT_STATE, state);
        Save(Load());
        EXPECT_EQ(files["b.package"], files["a.package"]) << lod << state;
    }
}

TEST_P(utObjectExport, editOfOneStateLeavesTheOthers) {
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_OBJECT_STATE, "0x00000011");
    const aiScene &scene = Load();
    Cut(*scene.mMeshes[1]);
    Save(scene);
    EXPECT_EQ(Written(0, "0x00000011").mMeshes[1]->mNumFaces, 3U);
    EXPECT_EQ(Written(0).mMeshes[1]->mNumFaces, 7U);
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_OBJECT_STATE, "0x00000022");
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(Written(0, "0x00000022")), PosedTriangles(Load()), 1e-7));
}

TEST_P(utObjectExport, stateOutsideTheMeshsOwnRangeKeepsItsTriangles) {
    // It is the drop shadow's triangles, on the sign's vertices.
    table.fine[1].states = { { kUpperState, 8, 2 } };
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_OBJECT_STATE, "0x00000022");
    const std::vector<Triangle> before = PosedTriangles(Load());
    importer.SetPropertyString(AI_CONFIG_IMPORT_SIMS3_OBJECT_STATE, "");
    const aiScene &scene = Load();
    Cut(*scene.mMeshes[1]);
    Save(scene);
    EXPECT_EQ(Written(0).mMeshes[1]->mNumFaces, 7U);
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(Written(0, "0x00000022")), before, 1e-7));
}

TEST_P(utObjectExport, meshThatCannotBeReadKeepsItsBuffers) {
    table.fine[0].primitive = 4;
    const aiScene &scene = Load();
    Cut(*scene.mMeshes[0]);
    Save(scene);
    EXPECT_EQ(Written(0).mMeshes[0]->mNumFaces, 7U);
    std::vector<PackedResource> before = table.Resources(), after = ResourcesOf(files["b.package"]);
    const std::string old = ToText(ContentOf(before, kFineMlod));
    EXPECT_THAT(ToText(ContentOf(after, kFineMlod)), HasSubstr(old.substr(old.find("VBUF"), old.find("IBUF") - old.find("VBUF") + 200)));
}

TEST_P(utObjectExport, finerLevelsStayAndThePropertyStopsTheRest) {
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, 1);
    const aiScene &coarse = Load();
    Lift(*coarse.mMeshes[1], 0.25);
    Save(coarse);
    EXPECT_NEAR(Written(1).mMeshes[1]->mVertices[0].y, 0.75, 1e-4);
    EXPECT_NEAR(Written(0).mMeshes[0]->mVertices[0].y, 0.5, 1e-4);
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, 0);
    exporter.properties.SetPropertyBool(AI_CONFIG_EXPORT_GAME_LODS, false);
    const aiScene &fine = Load();
    Lift(*fine.mMeshes[0], 0.25);
    Save(fine);
    EXPECT_NEAR(Written(0).mMeshes[0]->mVertices[0].y, 0.75, 1e-4);
    EXPECT_NEAR(Written(1).mMeshes[1]->mVertices[0].y, 0.5, 1e-4);
}

TEST_P(utObjectExport, floatsAndWideIndicesAreWritten) {
    table.hasWideIndices = table.fine[0].hasFloats = true;
    const aiScene &scene = Load();
    Lift(*scene.mMeshes[0], 3);
    Cut(*scene.mMeshes[0]);
    Save(scene);
    EXPECT_TRUE(AreSameTriangles(PosedTriangles(Written(0)), PosedTriangles(scene), 1e-6));
}

TEST_P(utObjectExport, whatCannotBeHeldIsTold) {
    const aiScene &scene = Load();
    scene.mRootNode->FindNode("lid")->mTransformation.b4 += 0.25;
    scene.mMeshes[0]->mBones[1]->mOffsetMatrix.b4 -= 0.25;
    Save(scene);
    EXPECT_THAT(warnings.Text(), HasSubstr("\"lid\" was moved, but the object keeps the template's rig"));
    files.erase("b.package");
    Lift(*scene.mMeshes[0], 40000);
    EXPECT_THAT(exporter.ErrorOf(scene, "package", "b.package"), HasSubstr("an object holds at most 32767"));
    EXPECT_EQ(files.count("b.package"), 0U);
}

TEST_P(utObjectExport, footprintIsToldOfOnlyWhereTheFloorIsConcerned) {
    const aiScene &scene = Load();
    Lift(*scene.mMeshes[0], 0.25);
    Save(scene);
    EXPECT_THAT(warnings.Text(), testing::Not(HasSubstr("footprint-kept")));
    scene.mMeshes[0]->mVertices[0].x -= 0.25;
    Save(scene);
    EXPECT_THAT(warnings.Text(), HasSubstr("footprint-kept"));
}

TEST_P(utObjectExport, meshThatIsAllNewShowsInEveryStateThatShowedSomething) {
    files["a.package"] = table.Package();
    files["new.obj"] = ToBytes("o " + Name("_lod0_1") + "\nv 0 1 0\nv 0.3 1 0\nv 0 1.2 0.1\nf 1 2 3\n");
    Save(importer.Load("new.obj"));
    EXPECT_THAT(warnings.Text(), HasSubstr("states-merged"));
    for (const char *state : { "", "0x00000011", "0x00000022" }) {
        EXPECT_TRUE(AreSameTriangles(PosedTriangles(Written(0, state)), { { { { 0, 1, 0 }, { 0.3F, 1, 0 }, { 0, 1.2F, 0.1F } } } }, 1e-4));
    }
}

TEST_P(utObjectExport, newMaterialWithAnImageKeepsItsTintAndOpacity) {
    // A second top, which the template lacks.
    const Bytes original = table.Package();
    table.fine.push_back(table.fine[0]);
    table.fine.back().corner.y = 0.25;
    const aiScene &scene = Load();
    files["a.package"] = original;
    const aiString name("pane");
    const aiColor3D tint(0.25, 0.5, 0.75);
    const ai_real opacity = 0.5;
    aiMaterial &material = *scene.mMaterials[MeshNamed(scene, Name("_lod0_3")).mMaterialIndex];
    material.RemoveProperty("$mat.gltf.alphaMode", 0, 0);
    material.AddProperty(&name, AI_MATKEY_NAME);
    material.AddProperty(&tint, 1, AI_MATKEY_COLOR_DIFFUSE);
    material.AddProperty(&opacity, 1, AI_MATKEY_OPACITY);
    material.AddProperty(&tint, 1, AI_MATKEY_COLOR_EMISSIVE);
    Save(scene);
    EXPECT_THAT(warnings.Text(), HasSubstr("[loss: object-glow-dropped]"));
    EXPECT_THAT(warnings.Text(), HasSubstr("[note: object-shine-borrowed]"));
    const aiScene &written = Written(0);
    const aiMaterial &added = *written.mMaterials[MeshNamed(written, Name("_lod0_3")).mMaterialIndex];
    aiColor3D color;
    ai_real share = 1;
    added.Get(AI_MATKEY_COLOR_DIFFUSE, color);
    added.Get(AI_MATKEY_OPACITY, share);
    EXPECT_TRUE(color == tint);
    EXPECT_EQ(share, opacity);
}

TEST_P(utObjectExport, deletedSlotStaysWithANote) {
    const aiScene &scene = Load();
    aiNode &lid = *NodeNamed(scene, Name("_container_0")).mParent;
    ASSERT_EQ(lid.mNumChildren, 1U);
    delete std::exchange(lid.mChildren[--lid.mNumChildren], nullptr);
    delete[] std::exchange(lid.mChildren, nullptr);
    Save(scene);
    EXPECT_THAT(warnings.Text(), HasSubstr("_container_0\" is not in the scene, but the object keeps it"));
    EXPECT_EQ(files["b.package"], files["a.package"]);
}

TEST_P(utObjectExport, objectThatTheSceneLacksStays) {
    std::vector<PackedResource> resources = table.Resources();
    const PackedResource other{ { kFineMlod.type, 0, 0xCD }, ContentOf(resources, kFineMlod) };
    resources.push_back(other);
    EXPECT_EQ(Load(resources).mNumMeshes, 4U);
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, "*CD");
    const aiScene &scene = Load(resources);
    Lift(*scene.mMeshes[0], 0.25);
    Save(scene);
    const aiScene &written = Written(0);
    EXPECT_NEAR(MeshNamed(written, "object_00000000000000CD_lod0_0").mVertices[0].y, 0.75, 1e-4);
    EXPECT_NEAR(MeshNamed(written, Name("_lod0_0")).mVertices[0].y, 0.5, 1e-4);
}

TEST_P(utObjectExport, sceneDecidesBetweenPartsAndObjects) {
    std::vector<PackedResource> resources = IsSims4() ? Ts3::Sims4Resources() : Ts3::Sims3Resources();
    for (const PackedResource &resource : table.Resources()) {
        resources.push_back(resource);
    }
    Save(Load(resources));
    EXPECT_EQ(files["b.package"], files["a.package"]);
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, Name());
    const aiScene &scene = Load(resources);
    Lift(*scene.mMeshes[0], 0.25);
    Save(scene);
    reader.SetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, Name());
    EXPECT_NEAR(Written(0).mMeshes[0]->mVertices[0].y, 0.75, 1e-4);
}

// The fuzzer exports only what it has not edited.
TEST_P(utObjectExport, editMeetsDamagedTemplates) {
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
    const aiScene &scene = Load();
    Lift(*scene.mMeshes[0], 2);
    Cut(*scene.mMeshes[1]);
    scene.mMeshes[0]->mTextureCoords[0][0].x = 3;
    size_t written = 0, tried = 0;
    for (const Sims::ResourceKey &key : { kTableModl, kFineMlod, kShadowMlod }) {
        const std::vector<PackedResource> sound = table.Resources();
        std::vector<PackedResource> resources = sound;
        for (size_t at = 0; at < ContentOf(resources, key).size(); at += 52, resources = sound, ++tried) {
            ContentOf(resources, key)[at] ^= static_cast<uint8_t>(at % 3 == 0 ? 0xFF : 1);
            files["a.package"] = MakePackage(GetParam(), resources);
            const std::string error = exporter.ErrorOf(scene, "package", "b.package");
            EXPECT_THAT(error, testing::Not(HasSubstr("internal error"))) << key.Text() << " at " << at;
            EXPECT_EQ(error.empty() ? reader.ErrorOf("b.package") : "", "") << key.Text() << " at " << at;
            written += error.empty();
        }
    }
    EXPECT_GT(written, tried * 9 / 10);
}

TEST(utObjectCorpus, treasureBoxComesBackWithItsOwnBytes) {
    SKIP_WITHOUT_CORPUS();
    Files files{ { "a.package", ReadDiskFile(CorpusFile("sims3/ts3-packages/gl_treasure-box.package")) } };
    TestImporter importer(files);
    TestExporter exporter(files);
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "dds");
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "a.package");
    exporter.properties.SetPropertyBool(AI_CONFIG_GAME_STRICT, true);
    exporter.Save(importer.Load("a.package"), "package", "b.package");
    EXPECT_TRUE(files["a.package"] == files["b.package"]);
}

} // namespace Assimp::GameTest::Furniture
