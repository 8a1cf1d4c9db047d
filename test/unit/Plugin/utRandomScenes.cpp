#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/Figure.h"
#include "Support/SceneQueries.h"
#include "Support/SceneSoundness.h"

#include <gmock/gmock.h>

#include <random>

namespace Assimp::GameTest {

namespace {

struct FormatTraits {
    const char *id;
    bool hasMorphs, hasClips;
    /// Of a figure's height: Source stores morphs as half floats and angles in 16 bits.
    double tolerance;
};

void PrintTo(const FormatTraits &format, std::ostream *stream) {
    *stream << format.id;
}

/// With the body alone, since a GEOM holds one mesh.
std::unique_ptr<aiScene> RandomFigure(unsigned seed) {
    std::mt19937 random(seed);
    const auto from = [&](unsigned least, unsigned most) { return least + static_cast<unsigned>(random() % (most - least + 1)); };
    std::unique_ptr<aiScene> scene =
            MakeFigure({ from(1, 6), from(3, 7), from(0, 40), from(1, 20), from(1, 40), 0, static_cast<float>(from(3, 300)) / 3, seed });
    scene->mRootNode->FindNode("head")->mNumMeshes = 0;
    return scene;
}

/// For each bone, the sum of its weights over the corners of all triangles.
std::map<std::string, double> WeightTotals(const aiScene &scene) {
    const aiMesh &mesh = *scene.mMeshes[0];
    std::vector<unsigned> corners(mesh.mNumVertices);
    std::for_each_n(mesh.mFaces, mesh.mNumFaces,
            [&](const aiFace &face) { std::for_each_n(face.mIndices, 3, [&](unsigned vertex) { ++corners[vertex]; }); });
    std::map<std::string, double> totals;
    std::for_each_n(mesh.mBones, mesh.mNumBones, [&](const aiBone *bone) {
        std::for_each_n(bone->mWeights, bone->mNumWeights,
                [&](const aiVertexWeight &entry) { totals[bone->mName.C_Str()] += corners[entry.mVertexId] * double(entry.mWeight); });
    });
    return totals;
}

void ExpectSameWeights(const aiScene &found, const aiScene &expected) {
    std::vector<double> foundTotals, expectedTotals;
    // A GMDC by itself and a GEOM keep no names.
    for (const auto &[totals, scene] : { std::pair(&foundTotals, &found), std::pair(&expectedTotals, &expected) }) {
        for (const auto &[bone, total] : WeightTotals(*scene)) {
            totals->push_back(total);
        }
        std::sort(totals->begin(), totals->end());
    }
    EXPECT_THAT(foundTotals, testing::Pointwise(testing::DoubleNear(1e-3), expectedTotals));
}

void ExpectSameClips(const aiScene &found, const aiScene &expected, double tolerance) {
    for (const char *name : { "walk", "wave" }) {
        const aiAnimation &clip = ClipNamed(found, name), &source = ClipNamed(expected, name);
        EXPECT_EQ(clip.mDuration, source.mDuration);
        EXPECT_EQ(clip.mTicksPerSecond, source.mTicksPerSecond);
        for (const double tick : { std::floor(clip.mDuration / 3), clip.mDuration }) {
            EXPECT_TRUE(AreSameTriangles(PosedTriangles(found, { &clip, tick }), PosedTriangles(expected, { &source, tick }), tolerance));
        }
    }
}

} // namespace

class utRandomScenes : public testing::TestWithParam<FormatTraits> {};

TEST_P(utRandomScenes, surviveTheRoundTrip) {
    const FormatTraits &format = GetParam();
    for (unsigned seed = 1; seed <= 12; ++seed) {
        SCOPED_TRACE(seed);
        const std::unique_ptr<aiScene> original = RandomFigure(seed);
        const double tolerance = format.tolerance * WorldOf(NodeNamed(*original, "neck")).b4;
        const ScratchFolder folder;
        const std::string path = folder.Path(std::string("x.") + format.id);
        TestExporter().Save(*original, format.id, path);
        TestImporter importer;
        const aiScene &scene = importer.Load(path);
        EXPECT_EQ(FaultOf(scene), "");
        EXPECT_TRUE(AreSameTriangles(PosedTriangles(scene), PosedTriangles(*original), tolerance));
        ExpectSameWeights(scene, *original);
        for (const std::string &morph : format.hasMorphs ? MorphNames(*original->mMeshes[0]) : std::vector<std::string>()) {
            EXPECT_TRUE(AreSameTriangles(PosedTriangles(scene, {}, morph), PosedTriangles(*original, {}, morph), tolerance)) << morph;
        }
        if (format.hasClips) {
            ExpectSameClips(scene, *original, tolerance);
        }
    }
}

INSTANTIATE_TEST_SUITE_P(AllFormats, utRandomScenes,
        testing::Values(FormatTraits{ "gmdc", true, false, 1e-5 }, FormatTraits{ "geom", true, false, 1e-5 },
                FormatTraits{ "skm", false, true, 1e-5 }, FormatTraits{ "mdl", true, true, 3e-4 }),
        testing::PrintToStringParamName());

} // namespace Assimp::GameTest
