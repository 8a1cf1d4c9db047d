#include "AssetLib/Source/MaterialFixture.h"
#include "Writers/Written.h"

#include <assimp/GameFormats/Common.h>

namespace Assimp::GameTest {

using utMaterialTrips = WriterTest;

TEST_P(utMaterialTrips, TheLooksOfASourceModelAreNoRepaint) {
    const Bytes vtf = MakeVtf({ 200, 100, 50, 255, 9, 8, 7, 0, 0, 0, 0, 255, 90, 91, 250, 128 }, { 2, 0, 2 });
    for (const std::string keys : { "$additive 1", "$additive 1 $translucent 1", "$alpha .5",
                 "$selfillum 1 $phong 1 $basemapalphaphongmask 1 $blendtintbybasealpha 1 $color2 .3" }) {
        Files files = ReadDiskFolder(OwnModel("Source"));
        files["materials/shared.vtf"] = vtf;
        files["materials/models/figure/skin.vmt"] = ToBytes("VertexLitGeneric { $basetexture shared " + keys + " }");
        files["materials/models/figure/cloth.vmt"] = ToBytes("VertexLitGeneric { $basetexture shared $alphatest 1 }");
        const Warnings warnings;
        TestImporter importer(files);
        importer.SetPropertyBool("IMPORT_SOURCE_MASKS", true);
        const aiScene &scene = importer.Load("models/figure.mdl");
        ASSERT_GE(scene.mNumTextures, keys == "$additive 1 $translucent 1" ? 1U : 2U);
        TestExporter exporter(files);
        exporter.properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "models/figure.mdl");
        exporter.Save(Reread(scene), "mdl", "models/new.mdl");
        EXPECT_EQ(files["materials/shared.vtf"], vtf) << keys;
        EXPECT_THAT(warnings.Text(), testing::Not(testing::HasSubstr("loss:"))) << keys;
    }
}

FOR_EACH_WRITER(utMaterialTrips);

} // namespace Assimp::GameTest
