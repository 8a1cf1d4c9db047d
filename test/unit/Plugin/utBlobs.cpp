#include "AssetLib/GameCommon/Core/Files.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/cexport.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

namespace {

Files BlobsOf(const std::string &model, const char *format, const char *baseName = nullptr) {
    TestImporter importer;
    TestExporter exporter;
    if (baseName != nullptr) {
        exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_BLOB_NAME, baseName);
    }
    Files files;
    const aiExportDataBlob *blob = exporter.ExportToBlob(&importer.Load(OwnModel(model)), format, 0, &exporter.properties);
    for (; blob != nullptr; blob = blob->next) {
        const auto *first = static_cast<const uint8_t *>(blob->data);
        EXPECT_TRUE(files.emplace(blob->name.C_Str(), Bytes(first, first + blob->size)).second) << blob->name.C_Str();
    }
    return files;
}

} // namespace

TEST(utBlobs, anMdlsMaterialsHaveThePathsAtWhichItFindsThem) {
    Files game;
    for (const auto &[name, bytes] : BlobsOf("Source/models/figure.mdl", "mdl")) {
        game[name.rfind("materials/", 0) == 0 ? name : "models/a." + (name.empty() ? "mdl" : name)] = bytes;
    }
    EXPECT_EQ(game.count("models/a.vvd") + game.count("models/a.dx90.vtx"), 2U);
    const unsigned textures = TestImporter().Load(OwnModel("Source/models/figure.mdl")).mNumTextures;
    EXPECT_GT(textures, 0U);
    EXPECT_EQ(TestImporter(game).Load("models/a.mdl").mNumTextures, textures);
}

TEST(utBlobs, otherFilesAreToldApart) {
    using testing::Key;
    EXPECT_THAT(BlobsOf("SKM/figure.skm", "skm"), testing::IsSupersetOf({ Key(""), Key("skp"), Key("animation.cfg") }));
    EXPECT_THAT(BlobsOf("Sims/figure.geom", "geom"), testing::IsSupersetOf({ Key(""), Key("_belly") }));
}

TEST(utBlobs, withABaseNameEachHasItsWholePath) {
    Files game = BlobsOf("Source/models/figure.mdl", "mdl", "models/a.mdl");
    EXPECT_GT(TestImporter(game).Load("models/a.mdl").mNumTextures, 0U);
}

} // namespace Assimp::GameTest
