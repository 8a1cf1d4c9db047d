#include "AssetLib/SKM/SKMFixture.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/SKM.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

namespace {

/// One pixel.
Bytes TinyTga() {
    return { 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 24, 0, 1, 2, 3 };
}

std::string SkmTextureName(TestImporter &importer, const std::string &path) {
    const aiScene &scene = importer.Load(path);
    return scene.mNumTextures == 1 ? scene.mTextures[0]->mFilename.C_Str() : "none";
}

} // namespace

TEST(utSKMCompanions, followsImportWhateverTheCaseAndSlashes) {
    const ScratchFolder folder(
            { { "Models/Gun/LEFT.SKM", MakeSkm() }, { "Models/Gun/left.CFG", ToBytes("// c\nIMPORT \"models\\other\\RIGHT\"") },
                    { "Models/Other/right.skp", MakeSkp({ "a0", "a1" }) }, { "Models/Other/Animation.cfg", ToBytes("0 1 // there") } });
    EXPECT_THAT(ClipNames(TestImporter().Load(folder.Path("Models/Gun/LEFT.SKM"))), ElementsAre("there"));
}

TEST(utSKMCompanions, namesTheMissingPoseFile) {
    Files files{ { "x_1.skm", MakeSkm() }, { "x.cfg", ToBytes("import poses/a.skp") } };
    EXPECT_THAT(TestImporter(files).ErrorOf("x_1.skm"), HasSubstr("x_1.skp or poses/a.skp (from x.cfg) or x.skp is wanted"));
    files["x.skp"] = MakeSkp();
    const Warnings warnings;
    TestImporter(files).Load("x_1.skm");
    EXPECT_THAT(warnings.Text(), HasSubstr("poses/a.skp (from x.cfg) is missing; x.skp is used"));
}

TEST(utSKMCompanions, letsNoImportLeaveTheRoots) {
    Files files{ { "a/x.skm", MakeSkm() }, { "a/../../secret.skp", MakeSkp() }, { "/secret.skp", MakeSkp() } };
    for (const char *line : { "import ../../secret", "import /secret", "import c:/secret" }) {
        files["a/x.cfg"] = ToBytes(line);
        EXPECT_THAT(TestImporter(files).ErrorOf("a/x.skm"), HasSubstr("pose file is missing")) << line;
    }
}

TEST(utSKMCompanions, choosesALevelOfDetail) {
    Files files = SkmFiles();
    files["models/thing/x_2.skm"] = MakeSkm(UsualSkmVertices(), "coarse", 2);
    TestImporter importer(files);
    importer.SetPropertyInteger("IMPORT_GAME_LOD", 2);
    EXPECT_EQ(importer.Load(kSkmPath).mNumMeshes, 2U);
    importer.SetPropertyInteger("IMPORT_GAME_LOD", 1);
    EXPECT_THAT(importer.ErrorOf(kSkmPath), HasSubstr("x_1.skm is missing"));
}

TEST(utSKMCompanions, opensAPoseFileWithOrWithoutItsMesh) {
    Files files = SkmFiles({ "a0", "a1" });
    TestImporter importer(files);
    EXPECT_EQ(importer.Load(kSkpPath).mNumMeshes, 1U);
    files.erase(kSkmPath);
    const aiScene &scene = importer.Load(kSkpPath);
    EXPECT_EQ(scene.mFlags & AI_SCENE_FLAGS_INCOMPLETE, unsigned(AI_SCENE_FLAGS_INCOMPLETE));
    EXPECT_THAT(ClipNames(scene), ElementsAre("a"));
    ASSERT_NE(TestImporter().ReadFileFromMemory(files[kSkpPath].data(), files[kSkpPath].size(), 0, "skp"), nullptr);
}

TEST(utSKMCompanions, takesTheTextureFromTheFirstSkinThatFindsOne) {
    Files files = SkmFiles();
    TestImporter importer(files);
    {
        const Warnings warnings;
        EXPECT_EQ(SkmTextureName(importer, kSkmPath), "none");
        EXPECT_THAT(warnings.Text(), HasSubstr("models/thing/skin"));
    }
    for (const char *name : { "skin", "usual", "red" }) {
        files[std::string("models/thing/") + name + ".tga"] = TinyTga();
    }
    EXPECT_THAT(SkmTextureName(importer, kSkmPath), HasSubstr("skin"));
    files["models/thing/x.skin"] = ToBytes("0,gone\n");
    files["models/thing/default.skin"] = ToBytes("tag_a,\n// 0,red\n0, old/folder/usual.jpg\n0,red");
    EXPECT_THAT(SkmTextureName(importer, kSkmPath), HasSubstr("usual"));
    importer.SetPropertyString(AI_CONFIG_IMPORT_SKM_SKIN, "team");
    EXPECT_THAT(importer.ErrorOf(kSkmPath), HasSubstr("team.skin"));
    files["models/thing/team.skin"] = ToBytes("0,red");
    EXPECT_THAT(SkmTextureName(importer, kSkmPath), HasSubstr("red"));
}

} // namespace Assimp::GameTest
