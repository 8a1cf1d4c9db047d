#include "AssetLib/GameCommon/Core/Files.h"
#include "Support/DiskFiles.h"

#include <assimp/DefaultIOSystem.h>

#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(utGamePaths, splitsAtEitherSlash) {
    EXPECT_EQ(FolderOf("a.b\\c/d.E"), "a.b\\c/");
    EXPECT_EQ(StemOf("a.b\\d.x.E"), "d.x");
    EXPECT_EQ(ExtensionOf("a/d.E"), "e");
    EXPECT_EQ(ExtensionOf("a.b/.hidden"), "");
    EXPECT_EQ(JoinPath("", "x") + JoinPath("a", "x") + JoinPath("b\\", "x"), "xa/xb\\x");
}

TEST(utGamePaths, confinesPathsToTheirRoot) {
    EXPECT_EQ(ConfinePath("\\a\\\\b/../c/./d"), "a/c/d");
    for (const std::string_view path : { "a/../..", "../a", "C:/a", "", "a/ .. /..\\x" }) {
        EXPECT_EQ(ConfinePath(path), std::nullopt) << path;
    }
}

TEST(utGamePaths, makesSafeFileNames) {
    EXPECT_EQ(ToFileName("../a\\b\n\"c"), "_.._a_b__c");
    EXPECT_EQ(ToFileName("COM1.txt"), "_COM1.txt");
    EXPECT_EQ(ToFileName("come"), "come");
    EXPECT_EQ(ToFileName(" "), "_");
    EXPECT_EQ(ToFileName("a."), "a._");
}

// On Windows the disk ignores case by itself, and paths come back with backslashes.
#ifndef _WIN32
TEST(utGameFileFinder, ignoresCaseInEveryComponent) {
    const ScratchFolder folder({ { "Mod/A b/caf\xC3\xA9.VTF", {} }, { "mod/other", {} }, { "Mod/z", {} } });
    DefaultIOSystem io;
    Budget budget;
    FileFinder files(io, budget, folder.Path("x.mdl"));
    EXPECT_EQ(files.Find(folder.Path(), "MOD\\a B//CAF\xC3\xA9.vtf"), folder.Path("Mod/A b/caf\xC3\xA9.VTF"));
    EXPECT_EQ(files.Find(folder.Path(), "Mod/A b"), std::nullopt);
    EXPECT_EQ(files.Find(folder.Path("mod"), "../Mod/z"), std::nullopt);
    EXPECT_THAT(files.FileNames(folder.Path("Mod")), ElementsAre("z"));
    EXPECT_THAT(files.FolderNames(folder.Path("Mod")), ElementsAre("A b"));
    EXPECT_THAT(files.Ancestors(folder.Path("mod/../Mod/"), 1), ElementsAre(folder.Path("Mod/"), folder.Path()));
}
#endif

TEST(utGameFileFinder, triesTheUsualSpellingsInAnArchive) {
    Files archive{ { "models/a.vvd", {} }, { "Models/B.VVD", {} } };
    MemoryFiles io(archive);
    Budget budget;
    FileFinder files(io, budget, "models/deep/x.mdl");
    EXPECT_EQ(files.Find("", "Models\\A.vvd"), "models/a.vvd");
    EXPECT_EQ(files.Find("Models", "B.vvd"), "Models/B.VVD");
    EXPECT_THAT(files.Ancestors("models/deep", 8), ElementsAre("models/deep/", "models/", ""));
    EXPECT_THAT([&] { files.Read("gone"); }, ThrowsMessage<DeadlyImportError>("gone: the file cannot be opened"));
}

TEST(utGameFileFinder, keepsTheLimits) {
    Files archive{ { "big.cfg", Bytes(5000) } };
    MemoryFiles io(archive);
    Budget budget(0.001);
    FileFinder files(io, budget, "x.skm");
    EXPECT_THAT([&] { files.ReadText("big.cfg"); },
            ThrowsMessage<DeadlyImportError>(HasSubstr("past the limit of 4194; the property GAME_LIMIT_SCALE")));
    const auto searchOften = [&] {
        for (int i = 0; i < 201; ++i) {
            files.Find("", "gone");
        }
    };
    EXPECT_THAT(searchOften, ThrowsMessage<DeadlyImportError>(HasSubstr("201 look-ups")));
}

} // namespace Assimp::GameTest
