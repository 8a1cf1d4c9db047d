#include "AssetLib/Sims/Sims3/GeomFiles.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"

#include <assimp/GameFormats/Sims3.h>

#include <utility>

namespace Assimp::GameTest::Ts3 {

/// The scenes are changed here as editors change them.
class utGEOMEditing : public testing::Test {
protected:
    static PlainGeom Dressed(uint32_t version) {
        PlainGeom geom = Square(version);
        geom.shader = kHair;
        geom.material = MakeMtnf({ { 0x6CC0FD85, 1 } });
        geom.mergeGroup = 3;
        geom.sortOrder = 20;
        geom.keys = { { kController, 1, 2 }, { kImage, 3, 4 } };
        geom.bones.push_back(kOddBone);
        geom.uvStitches = { { 4, { 0.5F, 0.25F } }, { 1, { 1, 1 } } };
        geom.seams = { { 5, 0x3001 } };
        geom.rays = { { 0, 1, 2 } };
        geom.states = { { 77, 0, 0, 6, 2 } };
        return geom;
    }

    void Open(const PlainGeom &original) {
        files["old.geom"] = ToFile(original);
        importer.Load("old.geom");
        scene.reset(importer.GetOrphanedScene());
        mesh = scene->mMeshes[0];
        node = scene->mRootNode->FindNode("old");
    }

    /// Opens the edited GEOM without its metadata, and makes the original the template.
    void OpenEdited(const PlainGeom &original, const PlainGeom &edited) {
        Open(edited);
        delete std::exchange(node->mMetaData, nullptr);
        files["old.geom"] = ToFile(original);
        exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "old.geom");
    }

    PlainGeom Save() {
        exporter.Save(*scene, "geom", "new.geom");
        return CheckedGeom(files.at("new.geom"));
    }

    static std::vector<uint32_t> IdsOf(const PlainGeom &geom) {
        std::vector<uint32_t> ids;
        for (const uint32_t index : geom.indices) {
            ids.push_back(geom.vertices.at(index).id);
        }
        return ids;
    }

    Files files;
    TestImporter importer{ files };
    TestExporter exporter{ files };
    Warnings warnings;
    std::unique_ptr<aiScene> scene;
    aiMesh *mesh = nullptr;
    aiNode *node = nullptr;
};

TEST_F(utGEOMEditing, uneditedMeshKeepsEveryByte) {
    for (const uint32_t version : { 5, 12, 13, 14, 15 }) {
        PlainGeom geom = Dressed(version);
        geom.order = { 7, 1, 3, 3, 2, 7, 3, 6, 5, 4, 10 };
        for (Vertex &vertex : geom.vertices) {
            vertex.bones = { 0, static_cast<uint8_t>(vertex.weights[1] > 0 ? 1 : 0), 0, 0 };
        }
        geom.vertices[1].id = 0xFEDCBA98;
        Open(geom);
        Save();
        EXPECT_EQ(files["new.geom"], files["old.geom"]) << version;
    }
}

TEST_F(utGEOMEditing, realMeshesKeepTheirVertices) {
    SKIP_WITHOUT_CORPUS();
    for (const char *name :
            { "ts3-dress/afBodyDressSunbelt_lod1_0x00000000D9DBB6AB", "ts4-human/yfHead_lod0", "ts4-pets/ahbodyComplete_lod0" }) {
        SCOPED_TRACE(name);
        const std::string path = CorpusFile(std::string("sims3/") + name + ".simgeom");
        TestImporter fromDisk;
        fromDisk.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
        exporter.Save(fromDisk.Load(path), "geom", "new.geom");
        const PlainGeom before = ReadPlainGeom(ReadDiskFile(path)), after = CheckedGeom(files["new.geom"], before.bones.size());
        ASSERT_EQ(after.indices, before.indices);
        EXPECT_TRUE(std::tie(after.order, after.material, after.keys, after.bones, after.uvStitches, after.seams, after.rays) ==
                    std::tie(before.order, before.material, before.keys, before.bones, before.uvStitches, before.seams, before.rays));
        for (size_t v = 0; v < before.vertices.size(); ++v) {
            const Vertex &a = after.vertices[v], &b = before.vertices[v];
            ASSERT_TRUE(a.position == b.position && a.id == b.id && a.colors == b.colors && a.uvs[0][0] == b.uvs[0][0]) << v;
            // A scene holds 1 - v, which rounds.
            ASSERT_NEAR(a.uvs[0][1], b.uvs[0][1], 6e-8);
            std::map<uint8_t, double> change;
            for (size_t slot = 0; slot < 4; ++slot) {
                change[a.bones[slot]] += a.weights[slot];
                change[b.bones[slot]] -= b.weights[slot];
            }
            ASSERT_THAT(change, testing::Each(testing::Pair(testing::_, testing::DoubleEq(0)))) << v;
        }
    }
}

TEST_F(utGEOMEditing, idsNeedNoMetadata) {
    Open(Square());
    delete std::exchange(node->mMetaData, nullptr);
    std::for_each(mesh->mTextureCoords[1], mesh->mTextureCoords[1] + 6, [](aiVector3D &uv) { uv.y = 1 - uv.y; });
    mesh->mTextureCoords[1][1].x = 5001.5;
    EXPECT_THAT(IdsOf(Save()), ElementsAre(5000, 5004, 5002, 5000, 5002, 5003));
}

TEST_F(utGEOMEditing, templateGivesLostIdsByPosition) {
    PlainGeom original = Dressed(5), edited = original;
    edited.order = { 1, 2, 3, 4, 5 };
    std::reverse(edited.vertices.begin(), edited.vertices.end());
    edited.vertices[0].position = { 1, 0, 0.1F };
    edited.vertices.push_back(edited.vertices[0]);
    edited.vertices.back().position = { 1.1F, 1.1F, 0 };
    edited.vertices.back().uvs = {};
    edited.indices = { 5, 4, 3, 2, 1, 0, 6, 0, 1 };
    OpenEdited(original, edited);
    const PlainGeom saved = Save();
    EXPECT_THAT(IdsOf(saved), ElementsAre(5000, 5001, 5002, 5000, 5002, 5003, 5002, 5003, 5002));
    EXPECT_EQ(saved.material, original.material);
    EXPECT_EQ(saved.keys, original.keys);
}

TEST_F(utGEOMEditing, copiedVertexThatMorphsOtherwiseGetsItsOwnId) {
    PlainGeom base = Square(), morph = MorphOf(base, 1);
    base.vertices[3].position[0] = -1;
    morph.vertices[3].position[2] = 9;
    files["old_fat.geom"] = ToFile(morph);
    Open(base);
    EXPECT_THAT(IdsOf(Save()), ElementsAre(5000, 5001, 5002, 5004, 5002, 5003));
    EXPECT_EQ(CheckedGeom(files.at("new_fat.geom")).vertices[3].position, (Float3{ 0, 0, 9 }));
}

TEST_F(utGEOMEditing, stitchesFollowReorderedSplitAndMovedVertices) {
    PlainGeom original = Dressed(14), edited = original;
    edited.order = { 1, 2, 3, 4, 5 };
    edited.vertices.push_back(edited.vertices[4]);
    edited.vertices.back().normal = { 1, 0, 0 };
    edited.vertices[1].position[2] = 0.5F;
    std::reverse(edited.vertices.begin(), edited.vertices.end());
    edited.indices = { 6, 5, 4, 3, 2, 1, 0, 1, 3 };
    OpenEdited(original, edited);
    const PlainGeom saved = Save();
    const auto placeOf = [&](uint32_t vertex) { return saved.vertices.at(vertex).position; };
    ASSERT_EQ(saved.uvStitches.size(), 3U);
    EXPECT_NE(saved.uvStitches[0].first, saved.uvStitches[1].first);
    for (const size_t i : { 0, 1 }) {
        EXPECT_EQ(saved.vertices[saved.uvStitches[i].first].uvs[0], original.vertices[4].uvs[0]);
        EXPECT_EQ(saved.vertices[saved.uvStitches[i].first].uvs[1], original.vertices[4].uvs[1]);
    }
    EXPECT_EQ(placeOf(saved.uvStitches[2].first), (Float3{ 1, 0, 0.5F }));
    EXPECT_EQ(placeOf(saved.seams.at(0).first), (Float3{ 0, 1, 0 }));
    EXPECT_THAT(saved.rays.at(0), ElementsAre(saved.indices[0], saved.indices[1], saved.indices[2]));
}

TEST_F(utGEOMEditing, stitchesOfDeletedVerticesGoWithAWarning) {
    PlainGeom original = Dressed(14), edited = original;
    edited.indices = { 3, 4, 5 };
    OpenEdited(original, edited);
    const PlainGeom saved = Save();
    EXPECT_THAT(saved.uvStitches, ElementsAre(testing::Key(1)));
    EXPECT_TRUE(saved.rays.empty());
    EXPECT_THAT(warnings.Text(), HasSubstr("1 vertices of mesh \"old\" are gone"));
}

TEST_F(utGEOMEditing, otherVersionDropsWhatDoesNotFit) {
    Open(Dressed(14));
    exporter.properties.SetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_VERSION, 13);
    const PlainGeom older = Save();
    EXPECT_TRUE(older.rays.empty());
    EXPECT_EQ(older.seams.size(), 1U);
    exporter.properties.SetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_VERSION, 5);
    EXPECT_EQ(Save().shader, kSkin);
    for (const char *loss : { "slot rays do not fit version 13", "stitches do not fit version 5", "1 UV sets", "1 colour sets" }) {
        EXPECT_THAT(warnings.Text(), HasSubstr(loss));
    }
}

TEST_F(utGEOMEditing, controlColoursComeBackFromEachWayThroughAnEditor) {
    // The byte 128 as it is, taken for sRGB and made linear, and the reverse.
    const aiColor4D same(0, 128.F / 255, 1, 0.2F), linear(0, 0.21586F, 1, 0.2F), srgb(0, 0.73665F, 1, 0.2F);
    const aiColor4D ofGltf(1), ofFbx(1, 1, 1, 254.F / 255);
    const std::vector<std::pair<bool, std::vector<aiColor4D>>> savedAsGltfWithSets{ { false, { ofFbx, same } }, { true, { ofFbx, linear } },
        { true, { ofGltf, ofFbx, linear } }, { true, { ofGltf, same } }, { false, { ofGltf, srgb } }, { false, { same } },
        { true, { linear } } };
    for (const auto &[isGltf, sets] : savedAsGltfWithSets) {
        Open(Square(14));
        delete std::exchange(scene->mMetaData, new aiMetadata());
        scene->mMetaData->Add("SourceAsset_Generator", aiString("Blender"));
        scene->mMetaData->Add("SourceAsset_Format", aiString(isGltf ? "glTF2" : "FBX"));
        scene->mMetaData->Add("UnitScaleFactor", 100.F);
        for (size_t set = 0; set < sets.size(); ++set) {
            delete[] std::exchange(mesh->mColors[set], new aiColor4D[mesh->mNumVertices]);
            std::fill_n(mesh->mColors[set], mesh->mNumVertices, sets[set]);
        }
        EXPECT_EQ(Save().vertices[0].colors[0], 0x330080FFU) << isGltf << " " << sets.size();
    }
    EXPECT_THAT(warnings.Text(), Not(HasSubstr("colour set")));
    std::fill_n(mesh->mColors[0], mesh->mNumVertices, ofGltf);
    Save();
    EXPECT_THAT(warnings.Text(), HasSubstr("has only a white colour set"));
}

TEST_F(utGEOMEditing, keyListGrowsToHoldItsIndices) {
    PlainGeom geom = Dressed(5);
    geom.keys.clear();
    geom.skinController = 9;
    geom.order = { 1, 99, 3 };
    Open(geom);
    EXPECT_EQ(Save().keys.size(), 3U);
}

TEST_F(utGEOMEditing, damagedMetadataGivesDefaults) {
    Open(Dressed(14));
    for (unsigned i = 0; i < node->mMetaData->mNumProperties; ++i) {
        if (node->mMetaData->mKeys[i] == aiString(AI_METADATA_SIMS3_GEOM)) {
            static_cast<aiString *>(node->mMetaData->mValues[i].mData)->Set("0300");
        }
    }
    EXPECT_EQ(Save().shader, kSkin);
    EXPECT_THAT(warnings.Text(), HasSubstr("defaults are used"));
}

} // namespace Assimp::GameTest::Ts3
