#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Export/PreparationFixture.h"
#include "Support/Conversions.h"

#include <assimp/commonMetaData.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

/// The hand of the figure is 1 unit above the ground. The game counts in inches.
class utPrepareUnits : public PreparationFixture {
protected:
    static constexpr double kInchesPerMetre = 39.3701;
    static constexpr Game::Family kInches{ "sims3", Game::kYUpFacingZ, Game::Winding::CounterClockwise, Game::kMetresPerInch };

    void SetUp() override { MarkAs("glTF2 Importer"); }

    void MarkAs(const char *format) {
        delete std::exchange(scene->mMetaData, new aiMetadata());
        scene->mMetaData->Add(AI_METADATA_SOURCE_FORMAT, aiString(format));
    }

    aiMetadata &AddModelMetadata() {
        aiMetadata &metadata = *(InsertAbove("pelvis", "model").mMetaData = new aiMetadata());
        metadata.Add(AI_METADATA_GAME_FAMILY, aiString("source"));
        metadata.Add(AI_METADATA_GAME_METRES_PER_UNIT, Game::kMetresPerInch);
        return metadata;
    }

    double HeightOfHand() {
        Files files;
        MemoryFiles io(files);
        double height = 0;
        Game::RunExport("out", &io, scene.get(), &properties, [&](Game::ExportContext &context) {
            height = JointNamed(PrepareModel(context, { "TEST", kInches }, templates).model, "tag_hand").world.position.y;
        });
        return height;
    }
};

TEST_F(utPrepareUnits, gltfAndColladaAreInMetresUnlessAScaleIsGiven) {
    const Warnings warnings;
    EXPECT_NEAR(HeightOfHand(), kInchesPerMetre, 1e-3);
    EXPECT_THAT(warnings.Text(), testing::HasSubstr("unit-assumed"));
    MarkAs("Collada Importer");
    EXPECT_NEAR(HeightOfHand(), kInchesPerMetre, 1e-3);
    properties.SetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 39.37F);
    EXPECT_NEAR(HeightOfHand(), 39.37, 1e-3);
}

TEST_F(utPrepareUnits, thePropertyOverridesTheHabitOfAFormat) {
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, "game");
    EXPECT_NEAR(HeightOfHand(), 1, 1e-5);
    MarkAs("Wavefront Object Importer");
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, "auto");
    EXPECT_NEAR(HeightOfHand(), 1, 1e-5);
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, "metres");
    EXPECT_NEAR(HeightOfHand(), kInchesPerMetre, 1e-3);
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, "feet");
    EXPECT_THAT(ErrorOfPreparing(), testing::HasSubstr(R"(must be "auto", "metres" or "game", not "feet")"));
}

TEST_F(utPrepareUnits, metadataOfEitherVersionComesFirst) {
    aiMetadata &metadata = AddModelMetadata();
    EXPECT_NEAR(HeightOfHand(), 1, 1e-5);
    metadata.Add(AI_METADATA_GAME_METADATA_VERSION, 2);
    EXPECT_NEAR(HeightOfHand(), kInchesPerMetre, 1e-3);
}

TEST_F(utPrepareUnits, extrasThatNameOurImporterDoNotHideAGltf) {
    MarkAs("Source Model Importer");
    scene->mMetaData->Add(AI_METADATA_GAME_FAMILY, aiString("source"));
    scene->mMetaData->Add(AI_METADATA_SOURCE_FORMAT_VERSION, aiString("2.0"));
    AddModelMetadata().Add(AI_METADATA_GAME_METADATA_VERSION, 2);
    EXPECT_NEAR(HeightOfHand(), kInchesPerMetre, 1e-3);
}

TEST_F(utPrepareUnits, theTemplatesSizeChoosesBetweenMetresAndInches) {
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "original");
    for (const auto &[height, expected] : { std::pair{ 60.F, kInchesPerMetre }, { 2.5F, 1. } }) {
        const std::unique_ptr<aiScene> original = MakeFigure({ 4, 6, 0, 1, 13, 0, height, 7 });
        templates.source = original.get();
        EXPECT_NEAR(HeightOfHand(), expected, 1e-3);
    }
}

TEST_F(utPrepareUnits, anFbxKeepsItsUnitWhereTheRootTurnsOnlyItsAxes) {
    delete std::exchange(scene->mMetaData, nullptr);
    MarkAsFbx(100);
    scene->mMetaData->Add("UpAxis", 2);
    scene->mMetaData->Add("FrontAxis", 1);
    scene->mMetaData->Add("FrontAxisSign", -1);
    const double before = HeightOfHand();
    EXPECT_NEAR(before, 0.1 * kInchesPerMetre, 1e-3);
    InsertAbove("figure", "turned", Game::Pose{ Game::FromEuler({ -AI_MATH_HALF_PI_F, 0, 0 }), {} }.Matrix());
    EXPECT_NEAR(HeightOfHand(), before, 1e-3);
}

TEST_F(utPrepareUnits, anFbxThatWentThroughGlobalScaleIsInMetres) {
    delete std::exchange(scene->mMetaData, nullptr);
    MarkAsFbx(2.54);
    EXPECT_NEAR(HeightOfHand(), 1, 1e-5);
    properties.SetPropertyBool(AI_CONFIG_EXPORT_GAME_GLOBAL_SCALED, true);
    EXPECT_NEAR(HeightOfHand(), kInchesPerMetre, 1e-3);
}

} // namespace Assimp::GameTest
