#include "AssetLib/GameCommon/Export/LodFollower.h"
#include "AssetLib/GameCommon/Export/Simplify.h"
#include "Support/Conversions.h"
#include "Support/SampleFamilies.h"
#include "Support/SceneQueries.h"

#include <gmock/gmock.h>

#include <numeric>

namespace Assimp::GameTest {

using testing::ElementsAre;
using testing::HasSubstr;

namespace {

/// A square of side 4 from (left, 0, 0), cut into `cells` by `cells`, row after row. It faces +Z and follows joint 0.
Game::Part MakeSquare(uint32_t cells, const std::string &name = "floor", float left = 0) {
    Game::Part part;
    part.name = part.nodeName = part.materialName = name;
    part.uvSets.resize(1);
    for (uint32_t v = 0; v < (cells + 1) * (cells + 1); ++v) {
        const uint32_t column = v % (cells + 1), row = v / (cells + 1);
        const float x = float(column) / float(cells), y = float(row) / float(cells);
        part.positions.emplace_back(left + 4 * x, 4 * y, ai_real(0));
        part.uvSets[0].push_back({ x, y });
        if (column < cells && row < cells) {
            part.indices.insert(part.indices.end(), { v, v + 1, v + cells + 2, v, v + cells + 2, v + cells + 1 });
        }
    }
    part.normals.assign(part.positions.size(), { 0, 0, 1 });
    part.weights.assign(part.positions.size(), { {}, { 1 } });
    return part;
}

/// As seen from +Z; what faces away counts against it.
[[maybe_unused]] double AreaOf(const Game::Part &part) {
    double area = 0;
    for (size_t i = 0; i < part.indices.size(); i += 3) {
        const aiVector3D &first = part.positions[part.indices[i]];
        area += ((part.positions[part.indices[i + 1]] - first) ^ (part.positions[part.indices[i + 2]] - first)).z / 2;
    }
    return area;
}

} // namespace

/// The scene has a square of 4 by 4 cells. The coarse one has 2 by 2, and its middle vertex lies between two of the scene's.
class utLodFollower : public testing::Test {
protected:
    static constexpr size_t kMiddle = 4, kFineMiddle = 12;

    utLodFollower() {
        original.size = 4;
        original.joints.resize(2);
        original.joints[0].name = "root";
        original.joints[1].name = "arm";
        model = original;
        model.joints[0].original = 0;
        model.joints[1].original = 1;
        AddUnedited(MakeSquare(4));
        level[0].positions[kMiddle].x = 2.5F;
        level[0].uvSets[0][kMiddle][0] = 0.625F;
    }

    void AddUnedited(Game::Part part) {
        original.parts.push_back(part);
        part.original = static_cast<int>(model.parts.size());
        part.keepsTopology = true;
        model.parts.push_back(std::move(part));
    }

    Game::Part &Edited() { return model.parts[0]; }

    void ReplaceBy(Game::Part part) {
        part.original = 0;
        Edited() = std::move(part);
    }

    template <class Level>
    auto FollowWith(const Level &coarse) {
        decltype(std::declval<Game::LodFollower>().Follow(coarse, traits)) result;
        aiScene scene;
        scene.mRootNode = new aiNode();
        MemoryFiles io(files);
        Game::RunExport("out", &io, &scene, &exporter.properties, [&](Game::ExportContext &context) {
            result = Game::LodFollower(context, rules, model, original, Game::EditsOf(model, original)).Follow(coarse, traits);
        });
        return result;
    }

    std::vector<Game::Part> Follow() { return FollowWith(level).value(); }

    Files files;
    /// It installs the simplifier.
    TestExporter exporter{ files };
    const Game::FormatRules rules{ "TEST", kMetricYUp };
    Game::Model model, original;
    std::vector<Game::Part> level{ MakeSquare(2) };
    Game::LodTraits traits{ "LOD 1" };
    const Warnings warnings;
};

TEST_F(utLodFollower, UneditedLevelStaysWithoutAWord) {
    const Game::Part part = Follow().at(0);
    EXPECT_TRUE(part.keepsTopology && part.original == 0 && part.positions == level[0].positions);
    EXPECT_EQ(warnings.Text(), "");
}

TEST_F(utLodFollower, VertexMovesWithTheNearestPointAndNoOtherChanges) {
    Edited().positions[kFineMiddle + 1].z = 1;
    Edited().positions[0].z = -3;
    level[0].positions[8] = { 4.1F, 3.7F, 0.3F };
    std::vector<aiVector3D> expected = level[0].positions;
    expected[kMiddle].z = 0.5F;
    expected[0].z = -3;
    const Game::Part part = Follow().at(0);
    EXPECT_EQ(part.positions, expected);
    EXPECT_TRUE(part.indices == level[0].indices && part.normals == level[0].normals && part.uvSets == level[0].uvSets);
    EXPECT_THAT(warnings.Text(), HasSubstr("[note: lods-followed]"));
}

TEST_F(utLodFollower, OffsetFromTheSurfaceTurnsAndGrowsWithIt) {
    level[0].positions[kMiddle].z = 0.25F;
    level[0].normals[kMiddle] = { 0.6F, 0, 0.8F };
    level[0].tangents.assign(9, { 0, 1, 0, 1 });
    for (aiVector3D &position : Edited().positions) {
        position = { 2 * position.x, 0, 2 * position.y };
    }
    Edited().normals.assign(25, { 0, -1, 0 });
    const Game::Part part = Follow().at(0);
    EXPECT_TRUE(IsNear(part.positions[kMiddle], { 5, -0.5F, 4 }));
    EXPECT_TRUE(IsNear(part.normals[kMiddle], { 0.6F, -0.8F, 0 }));
    EXPECT_TRUE(IsNear({ part.tangents[2][0], part.tangents[2][1], part.tangents[2][2] }, { 1, 0, 0 }, 0.1));
}

TEST_F(utLodFollower, UvsWeightsAndMorphsFollow) {
    original.parts[0].morphs = { { "old", std::vector<aiVector3D>(25, { 1, 0, 0 }), {} }, { "gone", std::vector<aiVector3D>(25), {} } };
    level[0].morphs = { { "old", std::vector<aiVector3D>(9, { 3, 0, 0 }), {} }, { "gone", std::vector<aiVector3D>(9), {} } };
    Edited().morphs = { original.parts[0].morphs[0], { "new", std::vector<aiVector3D>(25), {} } };
    Edited().morphs[0].positions[kFineMiddle].x = 2;
    Edited().morphs[1].positions[kFineMiddle].y = 4;
    Edited().weights[kFineMiddle] = { { 1, 0 }, { 0.75F, 0.25F } };
    std::for_each(Edited().uvSets[0].begin(), Edited().uvSets[0].end(), [](Game::Float2 &uv) { uv[1] += 0.25F; });
    // This one has a mapping of its own.
    level[0].uvSets[0][0] = { 0.5F, 0.5F };
    const Game::Part part = Follow().at(0);
    EXPECT_THAT(part.uvSets[0][kMiddle], ElementsAre(0.625F, 0.75F));
    EXPECT_THAT(part.uvSets[0][0], ElementsAre(0.5F, 0.5F));
    EXPECT_EQ(part.weights[kMiddle], (Game::Weights{ { 0, 1 }, { 0.625F, 0.375F } }));
    EXPECT_EQ(part.weights[0], level[0].weights[0]);
    ASSERT_EQ(part.morphs.size(), 2U);
    EXPECT_THAT((std::array{ part.morphs[0].positions[kMiddle].x, part.morphs[0].positions[0].x, part.morphs[1].positions[kMiddle].y }),
            ElementsAre(3.5, 3, 2));
}

TEST_F(utLodFollower, EachSideOfASeamTakesItsOwnUvs) {
    Game::Part fine = MakeSquare(4);
    Game::AppendPart(fine, MakeSquare(4, "floor", 4));
    original.parts.clear();
    model.parts.clear();
    AddUnedited(fine);
    std::for_each(Edited().uvSets[0].begin() + 25, Edited().uvSets[0].end(), [](Game::Float2 &uv) { uv[0] += 2; });
    level = { MakeSquare(3) };
    Game::AppendPart(level[0], MakeSquare(3, "floor", 4));
    const Game::Part part = Follow().at(0);
    for (size_t v = 0; v < 32; ++v) {
        EXPECT_NEAR(part.uvSets[0][v][0], level[0].uvSets[0][v][0] + (v < 16 ? 0 : 2), 1e-6) << v;
    }
}

TEST_F(utLodFollower, MeshFollowsItsOwnMaterialThoughAnotherIsNearer) {
    Game::Part rug = MakeSquare(4, "rug");
    std::for_each(rug.positions.begin(), rug.positions.end(), [](aiVector3D &position) { position.z = 0.5F; });
    AddUnedited(rug);
    level.push_back(MakeSquare(1, "rug"));
    std::for_each(model.parts[1].positions.begin(), model.parts[1].positions.end(), [](aiVector3D &position) { position.z += 1; });
    const std::vector<Game::Part> parts = Follow();
    EXPECT_EQ(parts.at(0).positions, level[0].positions);
    EXPECT_TRUE(IsNear(parts.at(1).positions[3], { 4, 4, 1 }));
    model.parts.erase(model.parts.begin());
    ASSERT_EQ(Follow().size(), 1U);
    EXPECT_EQ(Follow()[0].original, 1);
}

TEST_F(utLodFollower, JointsOfALevelAreFoundByName) {
    Game::Model coarse;
    coarse.joints = { original.joints[1], {} };
    coarse.joints[1].name = "own";
    coarse.parts = level;
    coarse.parts[0].weights[1].joints[0] = 1;
    const Game::Model followed = FollowWith(coarse).value().model;
    ASSERT_EQ(followed.joints.size(), 3U);
    EXPECT_THAT((std::array{ followed.joints[0].original, followed.joints[1].original, followed.joints[2].original }),
            ElementsAre(-1, 0, 1));
    EXPECT_EQ(followed.parts.at(0).weights[0].joints[0], 1);
    EXPECT_EQ(followed.parts.at(0).weights[1].joints[0], 2);
}

TEST_F(utLodFollower, PropertyTurnsItOff) {
    exporter.properties.SetPropertyBool(AI_CONFIG_EXPORT_GAME_LODS, false);
    Edited().positions[0].z = 1;
    EXPECT_FALSE(FollowWith(level).has_value());
    EXPECT_THAT(warnings.Text(), HasSubstr("LOD 1 keeps the old shape"));
}

TEST_F(utLodFollower, WithoutASimplifierTheLevelShowsTheWholeMesh) {
    ReplaceBy(MakeSquare(8));
    const Game::EdgeCollapser collapser = Game::SetEdgeCollapser(nullptr);
    const std::vector<Game::Part> parts = Follow();
    Game::SetEdgeCollapser(collapser);
    EXPECT_EQ(parts.at(0).indices, Edited().indices);
    EXPECT_THAT(warnings.Text(), HasSubstr("lod-not-simplified"));
}

#ifdef ASSIMP_GAME_HAS_MESHOPTIMIZER

TEST_F(utLodFollower, NewTrianglesAreSimplifiedToTheOldCountWithTheirSeams) {
    Game::Part left = MakeSquare(8), right = MakeSquare(8, "floor", 4);
    right.weights.assign(81, { { 1 }, { 1 } });
    right.morphs = { { "rise", std::vector<aiVector3D>(81, { 0, 0, 1 }), {} } };
    Game::AppendPart(left, right);
    ReplaceBy(left);
    const Game::Part part = Follow().at(0);
    EXPECT_TRUE(part.original == 0 && !part.keepsTopology);
    EXPECT_THAT(part.TriangleCount(), testing::AllOf(testing::Ge(4U), testing::Le(8U)));
    EXPECT_NEAR(AreaOf(part), 32, 1e-4);
    for (size_t i = 0; i < part.indices.size(); ++i) {
        const uint32_t vertex = part.indices[i];
        const uint16_t side = part.weights[part.indices[i - i % 3]].joints[0];
        EXPECT_EQ(part.uvSets[0][vertex][0], part.positions[vertex].x / 4 - side);
        EXPECT_TRUE(part.weights[vertex].joints[0] == side && part.morphs.at(0).positions[vertex].z == side);
    }
}

TEST_F(utLodFollower, ShapeIsNotGivenUpForACountThatSeamsPrevent) {
    // Each cell is an island in the texture, so no corner can go. The tent beside them is 2% of the whole high.
    const Game::Part cell = MakeSquare(1);
    Game::Part whole = MakeSquare(2, "floor", -4);
    whole.positions[kMiddle].z = 1;
    for (int column = 0; column < 12; ++column) {
        for (int row = 0; row < 12; ++row) {
            Game::Part placed = cell;
            Game::MovePart(
                    placed, [](const aiVector3D &vector) { return vector; }, aiVector3D(ai_real(4 * column), ai_real(4 * row), 0));
            Game::AppendPart(whole, placed);
        }
    }
    ReplaceBy(whole);
    EXPECT_THAT(Follow().at(0).positions, testing::Contains(aiVector3D(-2, 2, 1)));
    EXPECT_THAT(warnings.Text(), HasSubstr("where there were 8"));
}

TEST_F(utLodFollower, FlatShadingAndRoundingDoNotStopTheSimplifier) {
    const Game::Part smooth = MakeSquare(8);
    Game::Part flat = Game::WithVertices(smooth, smooth.indices);
    flat.indices.resize(smooth.indices.size());
    std::iota(flat.indices.begin(), flat.indices.end(), 0U);
    for (size_t v = 0; v < flat.normals.size(); ++v) {
        flat.normals[v] = aiVector3D(ai_real(v - v % 3) / 100, 0, 1).Normalize();
        flat.positions[v].z = ai_real(v % 5) * ai_real(1e-7);
        flat.uvSets[0][v][0] += float(v % 7) * 1e-7F;
    }
    ReplaceBy(flat);
    const Game::Part part = Follow().at(0);
    EXPECT_LE(part.TriangleCount(), 8U);
    EXPECT_NEAR(AreaOf(part), 16, 1e-4);
}

TEST_F(utLodFollower, NewMeshIsAsCoarseAsTheLevelAndJoinsAShadow) {
    model.parts.push_back(MakeSquare(8, "shelf", 10));
    const std::vector<Game::Part> parts = Follow();
    ASSERT_EQ(parts.size(), 2U);
    EXPECT_TRUE(parts[0].keepsTopology && parts[1].original == -1 && parts[1].name == "shelf");
    EXPECT_THAT(parts[1].TriangleCount(), testing::AllOf(testing::Ge(28U), testing::Le(32U)));
    traits.isShadow = true;
    level[0].normals.clear();
    level[0].uvSets.clear();
    Edited().positions[0].z = 1;
    const std::vector<Game::Part> shadow = Follow();
    ASSERT_EQ(shadow.size(), 1U);
    EXPECT_NEAR(AreaOf(shadow[0]), 32, 1e-4);
    EXPECT_EQ(shadow[0].positions[0].z, 1);
}

#endif

} // namespace Assimp::GameTest
