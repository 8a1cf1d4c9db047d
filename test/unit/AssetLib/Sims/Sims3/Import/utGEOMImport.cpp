#include "AssetLib/Sims/GEOMImporter.h"
#include "AssetLib/Sims/Sims3/PartPackages.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Sims3.h>

#include <cmath>

namespace Assimp::GameTest::Ts3 {

class utGEOMImport : public testing::Test {
protected:
    const aiMesh &Load(const PlainGeom &geom) {
        files["a.geom"] = ToFile(geom);
        return *importer.Load("a.geom").mMeshes[0];
    }

    std::string ErrorOf(const Bytes &bytes) {
        files["a.geom"] = bytes;
        return importer.ErrorOf("a.geom");
    }

    Files files;
    TestImporter importer{ files };
    Warnings warnings;
};

TEST_F(utGEOMImport, readsEveryVersion) {
    for (const uint32_t version : { 5, 12, 13, 14, 15 }) {
        PlainGeom geom = Square(version);
        geom.uvStitches = { { 1, {} } };
        geom.seams = { { 2, 1 } };
        geom.rays = { { 0, 1, 2 } };
        const aiMesh &mesh = Load(geom);
        ASSERT_EQ(mesh.mNumVertices, 6U) << version;
        EXPECT_THAT(std::vector(mesh.mFaces[1].mIndices, mesh.mFaces[1].mIndices + 3), ElementsAre(3, 4, 5));
        EXPECT_EQ(mesh.mVertices[5], aiVector3D(0, 1, 0));
        EXPECT_EQ(mesh.mTextureCoords[0][4], aiVector3D(0.75, 0.75, 0));
        EXPECT_EQ(mesh.mBitangents[4], aiVector3D(0, 1, 0));
        EXPECT_EQ(WeightsOf(mesh, 0), (std::map<std::string, float>{ { "b__ROOT_bind__", 1 } }));
        EXPECT_FLOAT_EQ(WeightsOf(mesh, 2)["b__Head__"], 0.2F);
    }
}

TEST_F(utGEOMImport, goesByTheElementList) {
    PlainGeom geom = Square(14);
    geom.order = { 7, 10, 99, 3, 5, 4, 3, 7, 3, 2, 1 };
    geom.indexSize = 4;
    const aiMesh &mesh = Load(geom);
    EXPECT_EQ(mesh.mVertices[2], aiVector3D(1, 1, 0));
    EXPECT_EQ(mesh.mTextureCoords[1][2], aiVector3D(-1, 0.5, 0));
    EXPECT_EQ(mesh.mTextureCoords[2][2], aiVector3D(0.125, 0, 0));
    EXPECT_EQ(mesh.mTextureCoords[3][2].x, 5002);
    const aiColor4D color = mesh.mColors[1][0];
    EXPECT_TRUE(IsNear({ color.r, color.g, color.b }, { 0.2F, 0.4F, 0.6F }));
    EXPECT_FALSE(mesh.HasTangentsAndBitangents());
}

TEST_F(utGEOMImport, keepsIdsOutOfTheTextureSet) {
    PlainGeom geom = Square();
    geom.order = { 1, 10 };
    const aiMesh &mesh = Load(geom);
    EXPECT_EQ(mesh.mTextureCoords[1][1].x, 5001);
    EXPECT_EQ(mesh.mNumBones, 0U);
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utGEOMImport, toleratesWhatRealFilesHold) {
    PlainGeom geom = Square();
    geom.vertices[1].tangent = { NAN, NAN, NAN };
    geom.vertices[1].bones = { 2, 200, 200, 200 };
    geom.bones.push_back(kOddBone);
    Bytes bytes = ToFile(geom);
    bytes.resize(bytes.size() + 100);
    const aiScene *scene = importer.ReadFileFromMemory(bytes.data(), bytes.size(), 0);
    ASSERT_NE(scene, nullptr) << importer.GetErrorString();
    const aiMesh &mesh = MeshNamed(*scene, "mesh");
    EXPECT_FLOAT_EQ(mesh.mTangents[1].Length(), 1);
    EXPECT_EQ(mesh.mTangents[1].z, 0);
    EXPECT_EQ(WeightsOf(mesh, 1)["0x12345678"], 1);
    files["Wrong.OBJ2"] = bytes;
    EXPECT_EQ(importer.ErrorOf("Wrong.OBJ2"), "");
}

TEST_F(utGEOMImport, showsOneGeometryState) {
    PlainGeom geom = Square(15);
    geom.states = { { 1, 3, 3, 3, 1 }, { 2, 0, 0, 6, 2 }, { 3, 0, 0, 0, 0 }, { 4, 3, 0, 6, 2 } };
    EXPECT_EQ(Load(geom).mVertices[2], aiVector3D(0, 1, 0));
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_SIMS3_GEOMETRY_STATE, 1);
    EXPECT_EQ(Load(geom).mNumFaces, 2U);
    for (const auto &[state, cause] :
            std::map<int, std::string>{ { 2, "is empty" }, { 3, "triangles of a geometry state" }, { 4, "0 to 3" } }) {
        importer.SetPropertyInteger(AI_CONFIG_IMPORT_SIMS3_GEOMETRY_STATE, state);
        EXPECT_THAT(ErrorOf(ToFile(geom)), HasSubstr(cause));
    }
    Game::ImportContext context("a.geom", *importer.GetIOHandler(), importer);
    EXPECT_EQ(GEOMImporter().ListChoices(context).at(1).value, "1");
}

TEST_F(utGEOMImport, namesTheCauseOfDamage) {
    const Bytes good = ToFile(Square());
    constexpr size_t kListCountAt = 80 + 7 * 9 + 6 * 68;
    EXPECT_THAT(
            ErrorOf(ToBytes("#version 330\nlayout(points) in;\nvoid main() { EmitVertex(); }\n")), HasSubstr("a.geom: this is not a GEOM"));
    EXPECT_THAT(ErrorOf(MakeVpxy({})), HasSubstr("not a GEOM"));
    EXPECT_THAT(ErrorOf(Patched(good, 12, 0xFFFFFFFF)), HasSubstr("not a GEOM"));
    EXPECT_THAT(ErrorOf(Patched(good, 48, 16)), HasSubstr("version 16"));
    EXPECT_THAT(ErrorOf(Patched(good, 72, 0xFFFFFFFF)), HasSubstr("4294967295 vertices"));
    EXPECT_THAT(ErrorOf(Patched(good, 76, 1000)), HasSubstr("1000 elements"));
    EXPECT_THAT(ErrorOf(Patched(good, 80, 3)), HasSubstr("element 3 has 12 bytes"));
    EXPECT_THAT(ErrorOf(Patched(good, 80, 2)), HasSubstr("no positions"));
    EXPECT_THAT(ErrorOf(Patched(good, kListCountAt, 2)), HasSubstr("2 index lists"));
    EXPECT_THAT(ErrorOf(Patched(good, kListCountAt + 4, 3)), HasSubstr("index has 3 bytes"));
}

TEST_F(utGEOMImport, refusesImpossibleMeshes) {
    const auto errorAfter = [&](const std::function<void(PlainGeom &)> &change) {
        PlainGeom geom = Square();
        change(geom);
        return ErrorOf(ToFile(geom));
    };
    EXPECT_THAT(errorAfter([](PlainGeom &geom) { geom.indices[4] = 6; }), HasSubstr("uses vertex 6, but has 6"));
    EXPECT_THAT(errorAfter([](PlainGeom &geom) { geom.indices.clear(); }), HasSubstr("no triangles"));
    EXPECT_THAT(errorAfter([](PlainGeom &geom) { geom.vertices[0].bones[0] = 2; }), HasSubstr("bone 2, but the mesh lists 2"));
    EXPECT_THAT(errorAfter([](PlainGeom &geom) { geom.vertices[0].position[0] = INFINITY; }), HasSubstr("finite"));
}

TEST_F(utGEOMImport, refusesEveryTruncation) {
    PlainGeom geom = Square(15);
    geom.uvStitches = { { 1, {} } };
    geom.rays = { { 0, 1, 2 } };
    for (Bytes bytes = ToFile(geom); bytes.size() > 1;) {
        bytes.pop_back();
        ASSERT_THAT(ErrorOf(bytes), HasSubstr("a.geom: ")) << bytes.size();
    }
}

TEST_F(utGEOMImport, takesColoursAndOpacityFromTheShader) {
    PlainGeom geom = Square();
    geom.material = MakeMtnf(
            {}, { { 0x637DAA05, { 0.5F, 0.25F, 1, 1 } }, { 0xF755F7FF, { 20 } }, { 0x05D22FD3, { 0.5F } }, { 0x2CE11842, { NAN, 0, 0 } } });
    for (const uint32_t shader : { kSkin, kHair }) {
        geom.shader = shader;
        Load(geom);
        const aiMaterial &material = *importer.GetScene()->mMaterials[0];
        aiColor3D diffuse, specular;
        ai_real shininess = 0, opacity = 1;
        material.Get(AI_MATKEY_COLOR_DIFFUSE, diffuse);
        material.Get(AI_MATKEY_SHININESS, shininess);
        material.Get(AI_MATKEY_OPACITY, opacity);
        EXPECT_EQ(diffuse, aiColor3D(0.5, 0.25, 1));
        EXPECT_EQ(shininess, 20);
        EXPECT_EQ(opacity, shader == kHair ? 0.5 : 1);
        EXPECT_NE(material.Get(AI_MATKEY_COLOR_SPECULAR, specular), aiReturn_SUCCESS);
    }
    geom.material[0] = 'X';
    Load(geom);
    EXPECT_THAT(warnings.Text(), HasSubstr("does not start with MTNF; the material is left plain"));
    aiColor3D plain;
    importer.GetScene()->mMaterials[0]->Get(AI_MATKEY_COLOR_DIFFUSE, plain);
    EXPECT_EQ(plain, aiColor3D(1, 1, 1));
}

TEST_F(utGEOMImport, findsTexturesByTheirInstance) {
    PlainGeom geom = Square();
    geom.shader = kSkin;
    geom.material = MakeMtnf({ { 0x6CC0FD85, 1 }, { 0x6E56548A, 0 } });
    geom.keys = { { kImage, 0, 0xBB }, { kImage, 0, 0xF7347A63C291690A } };
    const ScratchFolder folder({ { "a.simgeom", ToFile(geom) }, { "TEXTURES/top__0xf7347a63c291690a.DDS", MakeDds("DXT1") } });
    TestImporter fromDisk;
    const aiScene &scene = fromDisk.Load(folder.Path("a.simgeom"));
    EXPECT_EQ(scene.mNumTextures, 1U);
    aiString name;
    scene.mMaterials[0]->GetTexture(aiTextureType_NORMALS, 0, &name);
    EXPECT_STREQ(name.C_Str(), "00B2D882-00000000-00000000000000BB");
    EXPECT_THAT(warnings.Text(), HasSubstr(name.C_Str()));
}

TEST_F(utGEOMImport, takesTheImageNamedLikeASims4Mesh) {
    files["a.rle2"] = MakeRle2();
    Load(Square(14));
    EXPECT_EQ(importer.GetScene()->mNumTextures, 1U);
}

} // namespace Assimp::GameTest::Ts3
