/** @file Assimp's own exporters and presets take the scenes of our importers, and our writers take what the presets leave. */
#include "Support/DiskFiles.h"
#include "Writers/Written.h"

#include <assimp/postprocess.h>

namespace Assimp::GameTest {

namespace {

void ExpectExportersTake(const std::string &path) {
    TestImporter importer;
    const aiScene &scene = importer.Load(path);
    for (const std::string format : { "obj", "collada", "stlb", "plyb", "assbin" }) {
        Files files;
        EXPECT_EQ(TestExporter(files).ErrorOf(scene, format, "out"), "") << format;
        EXPECT_GT(files["out"].size(), 12 * PosedTriangles(scene).size()) << format;
    }
}

void ExpectStepsTake(const std::string &path, unsigned steps) {
    TestImporter importer;
    const aiScene &scene = importer.Load(path, steps);
    const std::vector<Triangle> triangles = PosedTriangles(scene);
    EXPECT_FALSE(triangles.empty());
    for (const std::string format : { "fbx", "glb2" }) {
        Files files{ { TargetFor(format), Written(scene, format) } };
        EXPECT_EQ(PosedTriangles(TestImporter(files).Load(TargetFor(format))).size(), triangles.size()) << format;
    }
}

void ExpectStockToolsTake(const std::string &path) {
    SCOPED_TRACE(path);
    ExpectExportersTake(path);
    for (const unsigned steps : std::initializer_list<unsigned>{ aiProcessPreset_TargetRealtime_Fast,
                 aiProcessPreset_TargetRealtime_Quality, aiProcessPreset_TargetRealtime_MaxQuality, aiProcess_ConvertToLeftHanded,
                 aiProcess_PreTransformVertices, aiProcess_OptimizeGraph }) {
        SCOPED_TRACE(steps);
        ExpectStepsTake(path, steps);
    }
}

} // namespace

TEST(utStockTools, TakeOurOwnModels) {
    for (const char *model :
            { "Sims/figure.gmdc", "Sims/figure.geom", "Sims/sims4.package", "SKM/figure.skm", "Source/models/figure.mdl" }) {
        ExpectStockToolsTake(OwnModel(model));
    }
}

TEST(utStockTools, TakeRealModelsOfEachFamily) {
    SKIP_WITHOUT_CORPUS();
    for (const char *model : { "sims2/smugtomato/TestMesh.5gd", "sims2/extracted/bedSingleMalm.5gd",
                 "sims3/ts4-pets/ahbodyComplete_lod0.simgeom", "sims3/made/packages/afBodyDressSunbelt.package",
                 "skm/built-nuclide/models/weapons/v_rifle/v_rifle.skm", "source/zs/models/player/zombie_classic_hbfix.mdl" }) {
        ExpectStockToolsTake(CorpusFile(model));
    }
}

} // namespace Assimp::GameTest
