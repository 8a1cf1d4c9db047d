#include "Plugin/AssimpInternals.h"
#include "Support/DiskFiles.h"
#include "Writers/Written.h"

#include <assimp/postprocess.h>
#include <assimp_game.h>

namespace Assimp::GameTest {

namespace {

class utStockExporters : public WriterTest {
protected:
    static Files Exported(const aiScene &scene, bool withOurs, unsigned steps, const ExportProperties *properties = nullptr) {
        Files files;
        Exporter exporter;
        exporter.SetIOHandler(new MemoryFiles(files));
        if (withOurs) {
            RegisterGameFormats(exporter);
            RegisterGameFormats(exporter);
        }
        const std::string target = TargetFor(GetParam());
        EXPECT_EQ(exporter.Export(&scene, GetParam(), target, steps, properties), aiReturn_SUCCESS) << exporter.GetErrorString();
        if (IsFbx()) {
            // The header has the time of day.
            Bytes &bytes = files[target];
            const std::string_view text = Game::ByteView(bytes).AsText();
            std::fill(&bytes.at(text.find("CreationTimeStamp")), &bytes.at(text.find("Creator")), 0);
        }
        return files;
    }
};

} // namespace

TEST_P(utStockExporters, OtherScenesGetTheSameBytesAsWithoutUs) {
    constexpr unsigned kJoin = aiProcess_JoinIdenticalVertices;
    for (const char *model : { "OBJ/box.obj", "PLY/cube.ply", "Collada/duck.dae" }) {
        for (const unsigned importSteps : { 0U, kJoin | aiProcess_Triangulate, unsigned(aiProcessPreset_TargetRealtime_Quality) }) {
            TestImporter importer;
            const aiScene &scene = importer.Load(StockModel(model), importSteps);
            for (const unsigned steps : { 0U, unsigned(aiProcess_FlipUVs), kJoin | aiProcess_Triangulate }) {
                EXPECT_TRUE(Exported(scene, true, steps) == Exported(scene, false, steps)) << model << " " << importSteps << " " << steps;
            }
        }
    }
}

TEST_P(utStockExporters, QuadsThatTheCallerJoinsStayJoined) {
    TestImporter importer;
    const aiScene &scene = importer.Load(StockModel("OBJ/box.obj"));
    EXPECT_TRUE(Exported(scene, true, aiProcess_JoinIdenticalVertices) == Exported(scene, false, aiProcess_JoinIdenticalVertices));
}

TEST_P(utStockExporters, OurScenesGoToThemWhenThePropertySaysSo) {
    // It has no skin, for which the stock glTF exporter writes bytes that it never set.
    const ScenePointer scene = MakeMachine();
    ExportProperties properties;
    properties.SetPropertyBool(AI_CONFIG_EXPORT_GAME_STOCK_WRITERS, true);
    EXPECT_TRUE(Exported(*scene, true, 0, &properties) == Exported(*scene, false, 0));
    EXPECT_FALSE(Exported(*scene, true, 0) == Exported(*scene, false, 0));
}

TEST_P(utStockExporters, TheirErrorsComeThrough) {
    const ScenePointer scene = MakeFigure();
    Exporter stock;
    const ScratchFolder folder;
    const std::string path = folder.Path("no/such/" + TargetFor(GetParam()));
    ASSERT_EQ(stock.Export(scene.get(), GetParam(), path), aiReturn_FAILURE);
    EXPECT_EQ(TestExporter().ErrorOf(*scene, GetParam(), path), stock.GetErrorString());
}

FOR_EACH_WRITER(utStockExporters);

TEST(utExporterList, AnEntryIsFoundBehindItsDescription) {
    const Exporter::fpExportFunc write = [](const char *, IOSystem *, const aiScene *, const ExportProperties *) {};
    Exporter exporter;
    exporter.RegisterExporter({ "host", "", "host", write, aiProcess_FlipUVs });
    const Exporter::ExportFormatEntry last = Plugin::EntriesOf(exporter).back();
    EXPECT_EQ(last.mExportFunction, write);
    EXPECT_EQ(last.mEnforcePP, unsigned(aiProcess_FlipUVs));
}

TEST(utExporterList, TheStockFormatsKeepTheirOrder) {
    const Exporter stock;
    const TestExporter ours;
    for (size_t i = 0; i < stock.GetExportFormatCount(); ++i) {
        EXPECT_STREQ(ours.GetExportFormatDescription(i)->id, stock.GetExportFormatDescription(i)->id);
    }
}

TEST(utExporterList, AFormatThatTheHostRemovedStaysAway) {
    Exporter exporter;
    exporter.UnregisterExporter("fbx");
    RegisterGameFormats(exporter);
    EXPECT_EQ(exporter.ExportToBlob(MakeMachine().get(), "fbx"), nullptr);
    const aiExportDataBlob *blob = exporter.ExportToBlob(MakeMachine().get(), "glb2");
    ASSERT_NE(blob, nullptr);
    const auto *first = static_cast<const uint8_t *>(blob->data);
    EXPECT_EQ(Bytes(first, first + blob->size), Written(*MakeMachine(), "glb2"));
}

} // namespace Assimp::GameTest
