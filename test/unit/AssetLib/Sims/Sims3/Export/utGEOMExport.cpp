#include "AssetLib/Sims/Sims3/GeomFiles.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/Figure.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Sims3.h>

#include <set>

namespace Assimp::GameTest::Ts3 {

class utGEOMExport : public testing::Test {
protected:
    /// Checks every file, and gives the triangles of those that are no morphs.
    std::vector<Triangle> Write(const aiScene &scene, size_t mostBones = 60) {
        files.clear();
        exporter.Save(scene, "geom", "a.geom");
        std::vector<Triangle> triangles;
        for (const auto &[name, bytes] : files) {
            const PlainGeom geom = CheckedGeom(bytes, mostBones);
            for (size_t i = 0; geom.order.size() > 3 && i < geom.indices.size(); ++i) {
                const auto [x, y, z] = geom.vertices.at(geom.indices[i]).position;
                (i % 3 == 0 ? triangles.emplace_back() : triangles.back())[i % 3] = { x, y, z };
            }
        }
        return triangles;
    }

    Files files;
    TestExporter exporter{ files };
    Warnings warnings;
};

TEST_F(utGEOMExport, newMeshesGetIdsMorphsAndAMaterial) {
    const auto figure = MakeFigure();
    EXPECT_TRUE(AreSameTriangles(Write(*figure), PosedTriangles(*figure), 1e-5));
    std::map<uint32_t, Float3> places;
    std::set<std::pair<std::string, Float3>> distinct;
    for (const std::string name : { "a.geom", "a_1.geom" }) {
        const PlainGeom geom = CheckedGeom(files.at(name));
        EXPECT_THAT(geom.order, ElementsAre(1, 2, 3, 4, 5, 10, 6));
        EXPECT_EQ(geom.shader, kSkin);
        EXPECT_EQ(geom.keys.at(geom.skinController).type, kController);
        for (const Vertex &vertex : geom.vertices) {
            EXPECT_EQ(places.emplace(vertex.id, vertex.position).first->second, vertex.position);
            distinct.emplace(name, vertex.position);
        }
    }
    EXPECT_EQ(places.size(), distinct.size());
    EXPECT_EQ(places.begin()->first, 5000U);
    EXPECT_EQ(places.rbegin()->first, 4999 + places.size());
    const PlainGeom body = CheckedGeom(files.at("a.geom"));
    EXPECT_THAT(body.bones, testing::Contains(Fnv32("pelvis")));
    for (const uint32_t name : { 0xDAA9532D, 0x29BCDD1FU, 0x6E56548AU, 0x73C9923EU, 0x6CC0FD85U, 0xF755F7FF, 0xC3FAAC4F, 0x05D22FD3U,
                 0x3BD441A0U, 0x04A5DAA3U, 0xAD528A60 }) {
        EXPECT_THAT(ToText(body.material), HasSubstr(ToText(Patched(Bytes(4), 0, name)))) << name;
    }
    EXPECT_THAT(warnings.Text(), HasSubstr("in none of the game's rigs"));
}

TEST_F(utGEOMExport, importFindsTheMorphsAgain) {
    const auto figure = MakeFigure();
    const std::string key = "S3_015A1849_008C9DFC_00000000D9DBB6A9";
    for (const std::string &name : { std::string("a.simgeom"), key + "_top%%+GEOM.simgeom", key + "%%+GEOM.simgeom" }) {
        const ScratchFolder folder;
        TestExporter().Save(*figure, "geom", folder.Path(name));
        TestImporter importer;
        const aiMesh &mesh = *importer.Load(folder.Path(name)).mMeshes[0], &body = MeshNamed(*figure, "body");
        ASSERT_THAT(MorphNames(mesh), ElementsAre("belly")) << name;
        const auto reach = [](const aiMesh &of) {
            ai_real most = 0;
            for (unsigned v = 0; v < of.mNumVertices; ++v) {
                most = std::max(most, (of.mAnimMeshes[0]->mVertices[v] - of.mVertices[v]).Length());
            }
            return most;
        };
        EXPECT_NEAR(reach(mesh), reach(body), 1e-6);
    }
}

TEST_F(utGEOMExport, morphNamesStayInTheFolderAndWithTheirMesh) {
    FigureShape shape;
    shape.morphs = 4;
    const auto figure = MakeFigure(shape);
    ASSERT_GE(figure->mMeshes[0]->mNumAnimMeshes, 2U);
    figure->mMeshes[0]->mAnimMeshes[0]->mName = "../../x";
    figure->mMeshes[0]->mAnimMeshes[1]->mName = "1";
    Write(*figure);
    EXPECT_EQ(files.count("a_morph1.geom"), 1U);
    EXPECT_THAT(files, testing::Each(testing::Key(Not(HasSubstr("/")))));
    EXPECT_THAT(warnings.Text(), HasSubstr("so \"../../x\" becomes"));
    EXPECT_THAT(warnings.Text(), HasSubstr("1 more like this: 1)"));
}

TEST_F(utGEOMExport, stockModelsKeepTheRulesOfBothGames) {
    for (const char *name : { "OBJ/spider.obj", "X/Testwuson.X", "Collada/duck.dae" }) {
        SCOPED_TRACE(name);
        TestImporter importer;
        const aiScene &scene = importer.Load(StockModel(name));
        for (const int version : { 5, 14 }) {
            exporter.properties.SetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_VERSION, version);
            EXPECT_EQ(Write(scene).size(), PosedTriangles(scene).size());
            EXPECT_EQ(CheckedGeom(files.at("a.geom")).bones == std::vector{ kRoot }, !scene.mMeshes[0]->HasBones());
        }
    }
}

TEST_F(utGEOMExport, sims4HasByteWeightsAndNoMorphs) {
    for (const int version : { 12, 13, 14, 15 }) {
        exporter.properties.SetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_VERSION, version);
        Write(*MakeFigure());
        EXPECT_EQ(files.size(), 2U);
        const PlainGeom geom = CheckedGeom(files.at("a.geom"));
        EXPECT_EQ(geom.version, static_cast<uint32_t>(version));
        EXPECT_THAT(geom.order, ElementsAre(1, 2, 3, 3, 7, 4, 5, 6));
    }
    EXPECT_THAT(warnings.Text(), HasSubstr("1 morphs of mesh \"body\" are left out"));
}

TEST_F(utGEOMExport, splitsOnBones) {
    FigureShape shape;
    shape.rings = 20;
    shape.extraBones = 100;
    const auto figure = MakeFigure(shape);
    EXPECT_TRUE(AreSameTriangles(Write(*figure), PosedTriangles(*figure), 1e-5));
    EXPECT_THAT(warnings.Text(), HasSubstr("limited to 32768 and 60: it is split into"));
    EXPECT_EQ(CheckedGeom(files.at("a_1_belly.geom")).vertices.back().id, CheckedGeom(files.at("a_1.geom")).vertices.back().id);
    exporter.properties.SetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_MAX_BONES, 200);
    Write(*figure, 200);
    EXPECT_EQ(files.count("a_2.geom"), 0U);
}

TEST_F(utGEOMExport, splitsOnVertices) {
    FigureShape shape;
    shape.rings = shape.sides = 58;
    shape.morphs = shape.frames = 0;
    const auto figure = MakeFigure(shape);
    EXPECT_EQ(Write(*figure).size(), figure->mMeshes[0]->mNumFaces + figure->mMeshes[1]->mNumFaces);
    EXPECT_EQ(files.size(), 3U);
}

TEST_F(utGEOMExport, badPropertiesWriteNothing) {
    for (const char *name : { AI_CONFIG_EXPORT_SIMS3_VERSION, AI_CONFIG_EXPORT_SIMS3_MAX_BONES, AI_CONFIG_EXPORT_SIMS3_FIRST_ID }) {
        TestExporter fresh(files);
        fresh.properties.SetPropertyInteger(name, -7);
        EXPECT_THAT(fresh.ErrorOf(*MakeFigure(), "geom", "a.geom"), HasSubstr(std::string(name) + " cannot be -7"));
    }
    EXPECT_TRUE(files.empty());
    exporter.properties.SetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_FIRST_ID, 20000);
    Write(*MakeFigure());
    EXPECT_EQ(CheckedGeom(files.at("a.geom")).vertices[0].id, 20000U);
}

} // namespace Assimp::GameTest::Ts3
