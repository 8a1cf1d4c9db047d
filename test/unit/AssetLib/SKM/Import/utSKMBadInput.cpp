#include "AssetLib/SKM/SKMFixture.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/BaseImporter.h>
#include <assimp/GameFormats/SKM.h>
#include <assimp/importerdesc.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

using testing::HasSubstr;

namespace {

std::string SkmErrorWith(const char *path, size_t offset, uint32_t value) {
    Files files = SkmFiles();
    Bytes word;
    PutWords(word, { value });
    std::copy(word.begin(), word.end(), &files[path][offset]);
    return TestImporter(files).ErrorOf(kSkmPath);
}

} // namespace

TEST(utSKMBadInput, refusesEveryCutOffFileByName) {
    for (const char *path : { kSkmPath, kSkpPath }) {
        for (size_t size = 0; size < SkmFiles()[path].size(); size += 3) {
            Files files = SkmFiles();
            files[path].resize(size);
            EXPECT_THAT(TestImporter(files).ErrorOf(kSkmPath), testing::StartsWith(std::string(path) + ": ")) << size;
        }
    }
}

TEST(utSKMBadInput, namesEachInconsistency) {
    constexpr uint32_t kNan = 0x7FC00000;
    EXPECT_THAT(SkmErrorWith(kSkmPath, 12, 4), HasSubstr("needs a pose file of 4 bones, but models/thing/x.skp has 3"));
    EXPECT_THAT(SkmErrorWith(kSkmPath, 12, 0), HasSubstr("no bones"));
    EXPECT_THAT(SkmErrorWith(kSkmPath, 16, 0), HasSubstr("no triangles"));
    EXPECT_THAT(SkmErrorWith(kSkmPath, 152, 0xFFFFFFFF), HasSubstr("4294967295 vertices"));
    EXPECT_THAT(SkmErrorWith(kSkmPath, 180, 0), HasSubstr("vertex 0 of mesh \"0\" has no bone"));
    EXPECT_THAT(SkmErrorWith(kSkmPath, 184, kNan), HasSubstr("not a finite number"));
    EXPECT_THAT(SkmErrorWith(kSkmPath, 212, 3), HasSubstr("uses bone 3, but the model has 3"));
    EXPECT_THAT(SkmErrorWith(kSkmPath, MakeSkm().size() - 8, 3), HasSubstr("uses vertex 3, but has 3"));
    EXPECT_THAT(SkmErrorWith(kSkpPath, 16, 0), HasSubstr("no frame"));
    EXPECT_THAT(SkmErrorWith(kSkpPath, 164, 1), HasSubstr("bone \"arm\" has the parent 1"));
}

TEST(utSKMBadInput, declinesOtherProgramsFiles) {
    Files files{ { "house.skp", ToBytes("\xFF\xFE\xFF\x0E SketchUp") }, { "walker.skm", ToBytes("SKMHEADER and so on") } };
    TestImporter importer(files);
    EXPECT_THAT(importer.ErrorOf("house.skp"), HasSubstr("house.skp: this is a SketchUp document"));
    EXPECT_THAT(importer.ErrorOf("walker.skm"), HasSubstr("walker.skm: this is not a Qfusion model"));
}

TEST(utSKMBadInput, tellsDamageFromAnotherFormatByType) {
    Files files{ { "house.skp", ToBytes("\xFF\xFE\xFF\x0E SketchUp") }, { "cut.skp", MakeSkp() } };
    files["cut.skp"].pop_back();
    TestImporter importer(files);
    ASSERT_NE(importer.ErrorOf("house.skp"), "");
    EXPECT_THROW(std::rethrow_exception(importer.GetException()), UnsupportedFileError);
    ASSERT_NE(importer.ErrorOf("cut.skp"), "");
    EXPECT_THROW(std::rethrow_exception(importer.GetException()), DamagedFileError);
}

TEST(utSKMBadInput, leavesASketchUpFileToAnImporterForIt) {
    struct SketchUpImporter : BaseImporter {
        bool CanRead(const std::string &file, IOSystem *io, bool /*checkSignature*/) const override {
            return CheckMagicToken(io, file, "\xFF\xFE\xFF\x0E", 1);
        }
        const aiImporterDesc *GetInfo() const override { return &description; }
        void InternReadFile(const std::string & /*file*/, aiScene *scene, IOSystem * /*io*/) override {
            scene->mRootNode = new aiNode("house");
            scene->mFlags = AI_SCENE_FLAGS_INCOMPLETE;
        }
        aiImporterDesc description{ "SketchUp", "", "", "", 0, 0, 0, 0, 0, "skp" };
    };
    Files files{ { "house.skp", ToBytes("\xFF\xFE\xFF\x0E SketchUp") }, { "poses.skp", MakeSkp() } };
    TestImporter importer(files);
    importer.RegisterLoader(new SketchUpImporter());
    EXPECT_STREQ(importer.Load("house.skp").mRootNode->mName.C_Str(), "house");
    EXPECT_NE(importer.Load("poses.skp").mRootNode->FindNode("arm"), nullptr);
}

TEST(utSKMBadInput, boundsWhatRowsAndSharedMeshesMultiply) {
    Files files = SkmFiles(std::vector<std::string>(1000, "f"));
    std::string rows;
    for (int i = 0; i < 200; ++i) {
        rows += "0 999\n";
    }
    files[kConfigPath] = ToBytes(rows);
    TestImporter importer(files);
    EXPECT_EQ(importer.ErrorOf(kSkmPath), "");
    importer.SetPropertyFloat("GAME_LIMIT_SCALE", 0.02F);
    EXPECT_THAT(importer.ErrorOf(kSkmPath), HasSubstr("animation keys would pass the limit of 15 MiB"));
    files[kSkmPath] = MakeSkm(SkmVertices(6000, UsualSkmVertices()[0]), "", 100);
    EXPECT_THAT(importer.ErrorOf(kSkmPath), HasSubstr("bytes of vertices would pass the limit"));
}

} // namespace Assimp::GameTest
