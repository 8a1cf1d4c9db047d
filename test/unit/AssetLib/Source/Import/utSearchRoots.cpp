#include "AssetLib/GameCommon/Import/Metadata.h"
#include "AssetLib/Source/Format/PhyFile.h"
#include "AssetLib/Source/Import/GameData.h"
#include "AssetLib/Source/Import/SearchRoots.h"
#include "Support/ArchiveFiles.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"

#include <assimp/GameFormats/Source.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

class utSearchRoots : public testing::Test {
protected:
    void PutGameInfo(const std::string &path, const std::string &lines) const {
        folder.Write(path, ToBytes("GameInfo\n{\n game Title\n FileSystem\n {\n SteamAppId 220\n SearchPaths\n {\n" + lines + "}}}"));
    }

    void Put(const Files &files, const std::string &below = "") const {
        for (const auto &[name, bytes] : files) {
            folder.Write(below + name, bytes);
        }
    }

    void Touch(const std::vector<std::string> &names) const {
        for (const std::string &name : names) {
            folder.Write(name, {});
        }
    }

    /// From the scratch folder, without a last slash.
    std::vector<std::string> RootsOf(const std::string &model) {
        Game::ImportContext context(folder.Path(model), *importer.GetIOHandler(), importer);
        std::vector<std::string> roots = Source::FurtherRoots(context);
        for (std::string &root : roots) {
            std::replace(root.begin(), root.end(), '\\', '/');
            root = root.substr(0, root.find_last_not_of('/') + 1).substr(folder.Path().size());
        }
        return roots;
    }

    void Search(const std::string &path) { importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, folder.Path(path)); }

    /// The figure's files whose paths hold a text.
    static Files Figure(std::string_view part) {
        Files files;
        for (const char *name : { "models/figure.mdl", "models/figure.vvd", "models/figure.dx90.vtx", "materials/models/figure/cloth.vmt",
                     "materials/models/figure/skin.vmt", "materials/models/figure/cloth.vtf" }) {
            if (std::string_view(name).find(part) != std::string_view::npos) {
                files[name] = ReadDiskFile(OwnModel(Game::JoinPath("Source", name)));
            }
        }
        return files;
    }

    ScratchFolder folder;
    TestImporter importer;
};

TEST_F(utSearchRoots, AGameInfoGivesItsPlacesInItsOrder) {
    Touch({ "g/mod/custom/Zebra/a", "g/mod/custom/b_dir.vpk", "g/mod/custom/b_000.vpk", "g/mod/custom/C.gma", "g/mod/custom/.git/a",
            "g/mod/custom/map.bsp", "g/mod/custom/readme.txt", "g/mod/bin/a", "g/hl2/hl2_misc_dir.vpk", "g/hl2/hl2_lv_dir.vpk",
            "g/hl2/pak01_dir.vpk", "g/xbox/a", "g/two words/a", "elsewhere/a" });
    PutGameInfo("g/mod/GameInfo.txt", R"(
        game+mod  mod/custom/*  // a comment
        game_lv   hl2/hl2_lv.vpk
        Game      |All_Source_Engine_Paths|HL2\hl2_misc.vpk
        gamebin   |gameinfo_path|bin
        game      two words
        mod+game+mod_write |gameinfo_path|.
        game      xbox [$X360]
        game      missing
        game      hl2/hl2_misc.vpk/models
        game      \\host\share
        "game"    "two words"
        game      |gameinfo_path|../hl2
        game      mod
        game      ")" + folder.Path("elsewhere") +
                                              "\"\n");
    EXPECT_THAT(RootsOf("g/mod/models/props/a.mdl"),
            ElementsAre("g/mod/custom/b_dir.vpk", "g/mod/custom/C.gma", "g/mod/custom/Zebra", "g/hl2/hl2_misc_dir.vpk", "g/mod",
                    "g/two words", "g/hl2/pak01_dir.vpk", "g/hl2", "elsewhere"));
}

TEST_F(utSearchRoots, ASearchPathMayNameAGameInThreeWays) {
    Touch({ "g/hl2/x_dir.vpk", "own/base/a", "addons/b.gma", "addons/sub/c.gma" });
    PutGameInfo("g/hl2/gameinfo.txt", "game hl2/x.vpk\n");
    PutGameInfo("own/mod/gameinfo.txt", "game base\n");
    Search("g/hl2");
    EXPECT_THAT(RootsOf("own/mod/a.mdl"), ElementsAre("g/hl2/x_dir.vpk", "g/hl2", "own/base"));
    Search("g/hl2/gameinfo.txt");
    EXPECT_THAT(RootsOf("a.mdl"), ElementsAre("g/hl2/x_dir.vpk"));
    Search("g");
    EXPECT_THAT(RootsOf("own/mod/a.mdl"), ElementsAre("g", "own/base", "g/hl2/x_dir.vpk"));
    Search("addons");
    EXPECT_THAT(RootsOf("a.mdl"), ElementsAre("addons", "addons/b.gma"));
}

TEST_F(utSearchRoots, AModFindsItsGameThroughSteam) {
    Touch({ "steamapps/common/Half-Life 2/hl2/x_dir.vpk", "disk2/steamapps/common/TF/tf/a" });
    Put({ { "steamapps/appmanifest_220.acf", ToBytes(R"("AppState" { "appid" "220" "installdir" "Half-Life 2" })") },
            { "disk2/steamapps/appmanifest_440.acf", ToBytes(R"("AppState" { "installdir" "TF" })") },
            { "steamapps/libraryfolders.vdf", ToBytes(R"("libraryfolders" { "1" { "path" ")" + folder.Path("disk2") + "\" } }") } });
    PutGameInfo("steamapps/sourcemods/m/gameinfo.txt", "game |appid_440|tf\ngame |appid_1|tf\ngame |all_source_engine_paths|hl2/x.vpk\n");
    EXPECT_THAT(RootsOf("steamapps/sourcemods/m/models/a.mdl"),
            ElementsAre("disk2/steamapps/common/TF/tf", "steamapps/common/Half-Life 2/hl2/x_dir.vpk"));
}

TEST_F(utSearchRoots, EndlessPlacesMeetALimit) {
    std::string lines;
    for (int i = 0; i < 200; ++i) {
        lines += "game |gameinfo_path|.\n";
    }
    PutGameInfo("gameinfo.txt", lines);
    importer.SetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, 0.01F);
    EXPECT_THROW(RootsOf("a.mdl"), LimitError);
}

TEST_F(utSearchRoots, ALooseModelTakesTheRestOutOfItsGamesArchives) {
    Put(Figure(".mdl"), "g/mod/");
    Files geometry = Figure(".v"), stale = Figure(".vmt");
    for (auto &file : stale) {
        file.second = ToBytes("VertexLitGeneric { $basetexture overridden }");
    }
    Put(PackVpk("g/mod/first", geometry, { 2, 16, 2 }));
    folder.Write("g/mod/damaged.gma", ToBytes("GMAD"));
    Put(stale, "g/later/");
    PutGameInfo("g/mod/gameinfo.txt", "game mod/damaged.gma\ngame mod/first.vpk\ngame later\n");
    const Warnings warnings;
    const aiScene &scene = importer.Load(folder.Path("g/mod/models/figure.mdl"));
    EXPECT_EQ(scene.mNumMeshes, 2U);
    EXPECT_EQ(scene.mNumTextures, 1U);
    EXPECT_THAT(warnings.Text(), HasSubstr("damaged.gma: cut off or damaged"));
    EXPECT_THAT(warnings.Text(), HasSubstr("[note: archive-not-searched]"));
    EXPECT_EQ(warnings.Count(), 1U) << warnings.Text();

    // The files of another version of the model are none of its own.
    ++geometry["models/figure.vvd"][8];
    Put(PackVpk("g/mod/first", geometry));
    EXPECT_THAT(importer.ErrorOf(folder.Path("g/mod/models/figure.mdl")), HasSubstr("figure.vvd is missing"));
}

TEST_F(utSearchRoots, ArchivesAreSearchedForACollisionModelOnlyIfItIsWantedOrTheShapeIsThere) {
    Put(Figure(""), "g/mod/");
    Bytes phy = ReadDiskFile(OwnModel("Source/collision/prop.phy"));
    std::copy_n(&Figure(".mdl").at("models/figure.mdl")[8], sizeof(uint32_t), &phy[Source::PhyFile::kChecksumAt]);
    Files packed = Figure(".vvd");
    packed["models/figure.phy"] = phy;
    Put(PackVpk("g/mod/first", packed));
    PutGameInfo("g/mod/gameinfo.txt", "game mod/first.vpk\n");
    const auto knowsOfCollision = [&] {
        const aiScene &scene = importer.Load(folder.Path("g/mod/models/figure.mdl"));
        const Bytes data = Game::Metadata(scene.mRootNode->mChildren[0]->mMetaData).Binary(AI_METADATA_SOURCE_GAME_DATA).value_or(Bytes());
        Game::Budget budget;
        return Source::UnpackGameData({ data, "data" }, budget).notes.hasCollisionModel != 0;
    };
    EXPECT_FALSE(knowsOfCollision());
    importer.SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_COLLISION, true);
    EXPECT_TRUE(knowsOfCollision());
    importer.SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_COLLISION, false);
    std::filesystem::remove(folder.Path("g/mod/models/figure.vvd"));
    EXPECT_TRUE(knowsOfCollision());
}

TEST_F(utSearchRoots, AnEnginesOwnFilesMayHoldTheArchives) {
    Files files = Figure("models/figure.");
    files["content/addon.gma"] = PackGma(Figure("materials"));
    files["gameinfo.txt"] = ToBytes("doom");
    TestImporter engine(files);
    engine.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, "content/addon.gma");
    const Warnings warnings;
    EXPECT_EQ(engine.Load("models/figure.mdl").mNumTextures, 1U);
    EXPECT_THAT(warnings.Text(), HasSubstr("gameinfo.txt: it has no block SearchPaths"));
}

TEST_F(utSearchRoots, AnExportKeepsTheMaterialsThatItsTemplateBorrows) {
    Files materials = Figure("materials");
    materials["materials/models/figure/cloth.vmt"] = ToBytes("VertexLitGeneric { $basetexture models/figure/cloth $phong 1 }");
    Put(PackVpk("game/x", materials));
    Put(Figure("models/figure."), "addon/");
    Search("game");
    const aiScene &scene = importer.Load(folder.Path("addon/models/figure.mdl"));
    TestExporter exporter;
    exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, folder.Path("addon/models/figure.mdl"));
    exporter.properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, folder.Path("game"));
    Touch({ "mod/models/figure.mdl" });
    exporter.Save(scene, "mdl", folder.Path("mod/models/figure.mdl"));
    for (const auto &[name, bytes] : materials) {
        EXPECT_EQ(ReadDiskFile(folder.Path("mod/" + name)), bytes) << name;
    }
}

TEST_F(utSearchRoots, AnExportTakesItsTemplateOutOfAnArchive) {
    const aiScene &scene = importer.Load(OwnModel("Source/models/figure.mdl"));
    Files files = Figure("");
    files["models/other/figure.mdl"] = ToBytes("another model");
    Put(PackVpk("game/x", files, { 2, 0, 3 }));
    TestExporter exporter;
    for (const char *path : { "game/x_dir.vpk/models/figure.mdl", "game/x_dir.vpk" }) {
        std::filesystem::remove_all(folder.Path("mod"));
        Touch({ "mod/models/figure.mdl" });
        exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, folder.Path(path));
        exporter.Save(scene, "mdl", folder.Path("mod/models/figure.mdl"));
        for (const auto &[name, bytes] : Figure("models/figure.")) {
            EXPECT_EQ(ReadDiskFile(folder.Path("mod/" + name)), bytes) << name;
        }
    }
    const Files before = folder.Contents();
    EXPECT_THAT(exporter.ErrorOf(scene, "mdl", folder.Path("figure.mdl")), HasSubstr("has both models/figure.mdl and models/other/"));
    EXPECT_THAT(exporter.ErrorOf(scene, "mdl", folder.Path("new.mdl")), HasSubstr("has no model called new.mdl"));
    EXPECT_THAT(exporter.ErrorOf(scene, "mdl", folder.Path("game/x_dir.vpk/models/figure.mdl")), HasSubstr("archives are only read"));
    EXPECT_EQ(folder.Contents(), before);
}

} // namespace Assimp::GameTest
