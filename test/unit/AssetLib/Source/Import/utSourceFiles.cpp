#include "AssetLib/Source/HandMadeModel.h"

#include "AssetLib/Source/SourceImporter.h"
#include "Support/DiskFiles.h"

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

class utSourceFiles : public HandMadeTest {
protected:
    template <class... T>
    std::string ErrorWith(RawFile HandMadeModel::*file, size_t at, T... values) {
        model = HandMadeModel();
        (model.*file).Put(at, values...);
        return Error();
    }
};

TEST_F(utSourceFiles, AnyOfTheThreeOpensTheModel) {
    files["game/models/thing.sw.vtx"] = files["game/models/thing.vtx"] = model.vtx.bytes;
    files["game/models/thing.bin"] = files["game/models/thing"] = model.mdl.bytes;
    for (const std::string ending : { ".mdl", ".vvd", ".dx90.vtx", ".sw.vtx", ".vtx", ".bin", "" }) {
        const aiScene &scene = Load("game/models/thing" + ending);
        EXPECT_EQ(scene.mMeshes[0]->mNumFaces, 2U) << ending;
        EXPECT_STREQ(scene.mRootNode->mChildren[0]->mName.C_Str(), "thing");
    }
}

TEST_F(utSourceFiles, LetterCaseAndTrailingBytesDoNotMatter) {
    for (RawFile *file : { &model.mdl, &model.vvd, &model.vtx }) {
        file->Append(-1, -1, -1);
    }
    const ScratchFolder folder({ { "A b/Ü.v2.MDL", model.mdl.bytes }, { "A b/Ü.V2.Vvd", model.vvd.bytes },
            { "A b/Ü.v2.DX80.VTX", model.vtx.bytes } });
    EXPECT_EQ(TestImporter().Load(folder.Path("A b/Ü.v2.MDL")).mMeshes[0]->mNumFaces, 2U);
    EXPECT_EQ(TestImporter().Load(folder.Path("A b/Ü.v2.DX80.VTX")).mMeshes[0]->mNumFaces, 2U);
}

TEST_F(utSourceFiles, VtxIsChosenByChecksum) {
    files["game/models/thing.xbox.vtx"] = model.vtx.bytes;
    model.vtx.Put(16, 0x99);
    EXPECT_EQ(Error(), "");
    EXPECT_THAT(
            Error("game/models/thing.dx90.vtx"), HasSubstr("thing.dx90.vtx: its checksum is 00000099, but that of thing.mdl is 00001234"));
    files.erase("game/models/thing.xbox.vtx");
    EXPECT_THAT(Error(), HasSubstr("thing.dx90.vtx: its checksum"));
    EXPECT_THAT(ErrorWith(&HandMadeModel::vvd, 8, 1), HasSubstr("thing.vvd: its checksum"));
}

TEST_F(utSourceFiles, MissingCompanionIsNamed) {
    for (const std::string name : { "thing.mdl", "thing.vvd", "thing.dx90.vtx" }) {
        files = model.ToFiles();
        files.erase("game/models/" + name);
        EXPECT_THAT(importer.ErrorOf(name == "thing.mdl" ? "game/models/thing.vvd" : kPath), HasSubstr(name + " is missing"));
    }
}

TEST_F(utSourceFiles, DamageIsNamed) {
    const auto mdl = &HandMadeModel::mdl, vvd = &HandMadeModel::vvd, vtx = &HandMadeModel::vtx;
    EXPECT_THAT(ErrorWith(mdl, model.bones + 4, 1), HasSubstr("has the parent 1"));
    EXPECT_THAT(ErrorWith(mdl, 156, -1), HasSubstr("4294967295 bones"));
    EXPECT_THAT(ErrorWith(mdl, model.bodyMesh, 2), HasSubstr("skin 0 has no material for slot 2"));
    EXPECT_THAT(ErrorWith(mdl, model.bodyMesh + 12, 4), HasSubstr("4 vertices from number 4, but this file has 7"));
    EXPECT_THAT(ErrorWith(mdl, model.bodyMesh + 8, 3), HasSubstr("uses vertex 3, but has 3"));
    EXPECT_THAT(ErrorWith(mdl, model.bodyMesh + 16, 1, 56), HasSubstr("a flex has descriptor 0, but there are 0"));
    EXPECT_THAT(ErrorWith(mdl, 240, 1, 148), HasSubstr("is on bone 2, but there are 2"));
    EXPECT_THAT(ErrorWith(vvd, 0, 0), HasSubstr("not a VVD file"));
    EXPECT_THAT(ErrorWith(vvd, 4, 5), HasSubstr("version 5"));
    EXPECT_THAT(ErrorWith(vvd, 48, 1, 16), HasSubstr("a fixup takes 7 vertices from number 7"));
    EXPECT_THAT(ErrorWith(vvd, model.kVertices + 12, 2_b), HasSubstr("follows bone 2"));
    EXPECT_THAT(ErrorWith(vvd, model.kVertices + 15, 4_b), HasSubstr("has 4 bones"));
    EXPECT_THAT(ErrorWith(vvd, model.kVertices + 16, INFINITY), HasSubstr("not a finite number"));
    EXPECT_THAT(ErrorWith(vtx, 0, 6), HasSubstr("not a VTX file"));
    EXPECT_THAT(ErrorWith(vtx, 28, 1), HasSubstr("1 body groups where the model has 2"));
    EXPECT_THAT(ErrorWith(vtx, model.strip, 5), HasSubstr("whole triangles"));
    EXPECT_THAT(ErrorWith(vtx, model.indices, 4_h), HasSubstr("a strip uses vertex 4"));
    model.mdl.Put(156, 0);
    model.mdl.Put(232, 0);
    EXPECT_THAT(Error(), HasSubstr("neither bones nor meshes"));
}

TEST_F(utSourceFiles, OtherKindsOfMdlAreRefusedAsCompanions) {
    model.mdl.Put(4, 53);
    EXPECT_THAT(Error("game/models/thing.vvd"), HasSubstr("version 53"));
    model.mdl.bytes = ToBytes("IDPO");
    EXPECT_THAT(Error("game/models/thing.vvd"), HasSubstr("not a Source model"));
}

TEST_F(utSourceFiles, OtherVersionsAreNamedWithTheirGames) {
    const auto errorOf = [&](int version) { return ErrorWith(&HandMadeModel::mdl, 4, version); };
    EXPECT_THAT(errorOf(53),
            HasSubstr("thing.mdl: this model has version 53 (Titanfall 2); only Source models for the PC, of versions 44 to 49"));
    EXPECT_THAT(errorOf(2531), HasSubstr("version 2531 (Vampire"));
    EXPECT_THAT(errorOf(37), HasSubstr("version 37 (Half-Life 2 before"));
    EXPECT_THAT(errorOf(50), HasSubstr("version 50; only"));
    EXPECT_THAT(ErrorWith(&HandMadeModel::mdl, 0, 'T', 'S', 'D', 'I', 0_b, 0_b, 0_b, 48_b), HasSubstr("version 48 and is big-endian"));
}

TEST_F(utSourceFiles, LoneMdlIsListedAndGivesItsSkeletonAndClips) {
    model.AddAnimations({ "@wave" }, 3);
    files[kPath] = model.mdl.bytes;
    EXPECT_THAT(importer.ErrorOf(kPath), testing::AllOf(HasSubstr("thing.vvd is missing"), HasSubstr("IMPORT_SOURCE_MESHES to false")));
    Game::ImportContext context(kPath, *importer.GetIOHandler(), importer);
    std::vector<std::string> details;
    for (const Game::Choice &choice : SourceImporter().ListChoices(context)) {
        details.push_back(choice.detail);
    }
    EXPECT_THAT(details, ElementsAre("blank", "cap, 3 vertices", "wood, felt", "steel", "3 frames at 20 a second"));
    EXPECT_EQ(context.report.Warnings().size(), 1U);
    importer.SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_MESHES, false);
    const aiScene &scene = importer.Load(kPath);
    EXPECT_EQ(scene.mNumMeshes, 0U);
    EXPECT_EQ(NodeNamed(scene, "arm").mTransformation.a4, 2);
    EXPECT_THAT(ClipNames(scene), ElementsAre("wave"));
}

class utSourceCodePages : public HandMadeTest {
protected:
    /// Whether a material that the MDL calls `stored` finds a VMT and, by the same bytes in that, a texture called `onDisk`.
    bool Finds(const std::string &stored, const std::string &onDisk) {
        model.mdl.Text(Game::Load<uint32_t>(&model.mdl.bytes[208]), 0, stored);
        files = { { "game/materials/models/things/" + onDisk + ".vmt", ToBytes("UnlitGeneric { $basetexture \"" + stored + "\" }") },
            { "game/materials/" + onDisk + ".vtf", ReadDiskFile(OwnModel("Source/materials/models/figure/cloth.vtf")) } };
        return Load().mNumTextures == 1;
    }
};

TEST_F(utSourceCodePages, WesternNamesNeedNoProperty) {
    EXPECT_TRUE(Finds("gr\xFCn\x80", "grün€"));
#ifndef _WIN32 // There a file's name is always Unicode.
    EXPECT_TRUE(Finds("gr\xFCn", "gr\xFCn"));
#endif
    EXPECT_TRUE(Finds("grün", "grün"));
    EXPECT_TRUE(Finds("мех", "мех"));
    EXPECT_FALSE(Finds("\xEC\xE5\xF5", "мех"));
}

TEST_F(utSourceCodePages, UnknownOneIsAnError) {
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_CODE_PAGE, 7);
    EXPECT_THAT(Error(), HasSubstr("IMPORT_SOURCE_CODE_PAGE is 7, but this system cannot"));
}

#ifdef ASSIMP_GAME_STANDALONE
TEST_F(utSourceCodePages, PropertyNamesAnother) {
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_CODE_PAGE, 1251);
    EXPECT_TRUE(Finds("\xEC\xE5\xF5", "мех"));
    EXPECT_TRUE(Finds("grün", "grün"));
    // The first letter ends in the byte of a backslash.
    importer.SetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_CODE_PAGE, 932);
    EXPECT_TRUE(Finds("\x83\x5C\x83\x89", "ソラ"));
}
#endif

TEST_F(utSourceFiles, EveryCutFileIsRefused) {
    for (const auto &[name, bytes] : model.ToFiles()) {
        for (size_t size = 8; size < bytes.size(); size += 7) {
            files = model.ToFiles();
            files[name].resize(size);
            EXPECT_THAT(importer.ErrorOf(kPath), HasSubstr(name + ": cut off")) << size;
        }
    }
}

TEST_F(utSourceFiles, DamagedGameTablesAreOnlyAWarning) {
    const Warnings warnings;
    EXPECT_EQ(ErrorWith(&HandMadeModel::mdl, 284, 1000), "");
    EXPECT_THAT(warnings.Text(), HasSubstr("1000 IK chains"));
}

TEST_F(utSourceFiles, SharedTablesMeetTheLimit) {
    constexpr int kCount = 2000;
    const size_t groups = model.mdl.Table(0, 232, kCount, 16), models = model.mdl.Block(groups, 12, size_t(kCount) * 148);
    for (size_t group = groups; group < models; group += 16) {
        model.mdl.Put(group + 4, kCount, 1, static_cast<int32_t>(models - group));
    }
    importer.SetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, 0.125F);
    EXPECT_THAT(Error(), HasSubstr("limit of 96 MiB"));
}

TEST_F(utSourceFiles, IncludesMeetTheLimit) {
    std::vector<std::string> paths(300);
    std::generate(paths.begin(), paths.end(), [number = 0]() mutable { return std::to_string(number++); });
    model.AddIncludes(paths);
    EXPECT_THAT(Error(), HasSubstr("included files are past the limit of 256"));
}

TEST_F(utSourceFiles, ChoicesAndCompanions) {
    model.AddAnimations({ "@nod" }, 3, 4);
    files = model.ToFiles();
    files["lonely.vvd"] = model.vvd.bytes;
    Game::ImportContext context(kPath, *importer.GetIOHandler(), importer);
    std::vector<std::string> rows;
    for (const Game::Choice &choice : SourceImporter().ListChoices(context)) {
        rows.push_back(choice.kind + " " + choice.value + ": " + choice.detail);
    }
    EXPECT_THAT(
            rows, ElementsAre("lod 0: 2 triangles", "lod 1: 1 triangles", "body group hat=0: blank", "body group hat=1: cap, 1 triangles",
                          "skin 0: wood, felt", "skin 1: steel", "clip nod: 3 frames at 20 a second, delta"));
    for (const auto &[path, bytes] : files) {
        Game::ImportContext file(path, *importer.GetIOHandler(), importer);
        EXPECT_EQ(SourceImporter().IsCompanion(file), path != kPath && path != "lonely.vvd") << path;
    }
}

TEST_F(utSourceFiles, AssimpStillReadsTheOtherMdlFormats) {
    for (const char *name : { "MDL/MDL (HL1)/man.mdl", "MDL/MDL3 (3DGS A4)/minigun.MDL", "MDL/MDL5 (3DGS A5)/minigun_mdl5.mdl",
                 "MDL/MDL7 (3DGS A7)/PhosphoricAcid_MDl7.mdl" }) {
        TestImporter withOurs;
        const aiScene *scene = withOurs.ReadFile(StockModel(name), 0);
        ASSERT_NE(scene, nullptr) << name << ": " << withOurs.GetErrorString();
        EXPECT_GT(scene->mNumMeshes, 0U);
    }
}

TEST_F(utSourceFiles, AssimpStillReadsQuakesMdl) {
    RawFile quake;
    quake.Append('I', 'D', 'P', 'O', 6, 1.F, 1.F, 1.F, 0.F, 0.F, 0.F, 1.F, 0.F, 0.F, 0.F, 0, 8, 8, 3, 1, 1, 0, 0, 1.F);
    quake.Append(0, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 2);
    quake.Append(0, 0, 0, std::array<char, 16>{ 'f' }, 0, 1, 256, std::array<char, 64>{});
    files["quake.mdl"] = quake.bytes;
    EXPECT_EQ(importer.Load("quake.mdl").mMeshes[0]->mNumFaces, 1U);
}

} // namespace Assimp::GameTest
