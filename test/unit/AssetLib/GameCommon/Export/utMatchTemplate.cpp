#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/PreparationFixture.h"
#include "AssetLib/GameCommon/Export/SurfaceTransfer.h"

#include <gmock/gmock.h>

#include <numeric>
#include <random>

namespace Assimp::GameTest {

using namespace Game;
using testing::Each;
using testing::ElementsAre;
using testing::IsEmpty;

namespace {

using Corners = std::vector<std::array<unsigned, 3>>;

Corners CornersOf(const aiMesh &mesh) {
    Corners corners;
    std::for_each_n(mesh.mFaces, mesh.mNumFaces, [&](const aiFace &face) {
        corners.push_back({ face.mIndices[0], face.mIndices[1], face.mIndices[2] });
    });
    return corners;
}

void SetFaces(aiMesh &mesh, const Corners &triangles) {
    delete[] std::exchange(mesh.mFaces, new aiFace[triangles.size()]);
    mesh.mNumFaces = 0;
    for (const auto &[a, b, c] : triangles) {
        mesh.mFaces[mesh.mNumFaces].mIndices = new unsigned[3]{ a, b, c };
        mesh.mFaces[mesh.mNumFaces++].mNumIndices = 3;
    }
}

/// Vertex i becomes a copy of `sources[i]`.
void CopyVertices(aiMesh &mesh, const std::vector<unsigned> &sources) {
    const auto gather = [&](auto *&values) {
        if (values != nullptr) {
            auto *gathered = new std::remove_reference_t<decltype(*values)>[sources.size()];
            std::transform(sources.begin(), sources.end(), gathered, [&](unsigned v) { return values[v]; });
            delete[] std::exchange(values, gathered);
        }
    };
    gather(mesh.mVertices);
    gather(mesh.mNormals);
    gather(mesh.mTextureCoords[0]);
    gather(mesh.mColors[0]);
    std::for_each_n(mesh.mAnimMeshes, mesh.mNumAnimMeshes, [&](aiAnimMesh *morph) {
        gather(morph->mVertices);
        gather(morph->mNormals);
        morph->mNumVertices = static_cast<unsigned>(sources.size());
    });
    std::for_each_n(mesh.mBones, mesh.mNumBones, [&](aiBone *bone) {
        std::vector<ai_real> weights(mesh.mNumVertices);
        std::for_each_n(bone->mWeights, bone->mNumWeights, [&](const aiVertexWeight &entry) { weights[entry.mVertexId] = entry.mWeight; });
        delete[] std::exchange(bone->mWeights, new aiVertexWeight[sources.size()]);
        for (bone->mNumWeights = 0; bone->mNumWeights < sources.size(); ++bone->mNumWeights) {
            bone->mWeights[bone->mNumWeights].mVertexId = bone->mNumWeights;
            bone->mWeights[bone->mNumWeights].mWeight = weights[sources[bone->mNumWeights]];
        }
    });
    mesh.mNumVertices = static_cast<unsigned>(sources.size());
}

/// As a trip through an editor may: a vertex for each corner, the triangles in any order and turned, and every number rounded.
void Scramble(aiMesh &mesh, Corners triangles, bool shuffles = true) {
    std::mt19937 random(5);
    std::vector<unsigned> sources;
    for (size_t t = 0; t < triangles.size(); ++t) {
        if (shuffles) {
            std::swap(triangles[t], triangles[t + random() % (triangles.size() - t)]);
            std::rotate(triangles[t].begin(), triangles[t].begin() + random() % 3, triangles[t].end());
        }
        for (unsigned &corner : triangles[t]) {
            sources.push_back(std::exchange(corner, static_cast<unsigned>(sources.size())));
        }
    }
    CopyVertices(mesh, sources);
    SetFaces(mesh, triangles);
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
        mesh.mVertices[v] *= 1.0000003F;
        mesh.mNormals[v].x += 1e-4F * static_cast<float>(v % 7);
        mesh.mTextureCoords[0][v].y += 2e-7F;
    }
    std::for_each_n(mesh.mBones, mesh.mNumBones, [](aiBone *bone) {
        std::for_each_n(bone->mWeights, bone->mNumWeights, [](aiVertexWeight &entry) { entry.mWeight *= 1.00002F; });
    });
}

void Scramble(aiMesh &mesh) {
    Scramble(mesh, CornersOf(mesh));
}

/// The morphs move along.
void MoveVertex(aiMesh &mesh, unsigned v, const aiVector3D &shift) {
    mesh.mVertices[v] += shift;
    std::for_each_n(mesh.mAnimMeshes, mesh.mNumAnimMeshes, [&](aiAnimMesh *morph) { morph->mVertices[v] += shift; });
}

template <class T>
void Remove(T **&items, unsigned &count) {
    std::for_each_n(items, std::exchange(count, 0U), std::default_delete<T>());
    delete[] std::exchange(items, nullptr);
}

template <class T>
std::vector<size_t> Differences(const std::vector<T> &found, const std::vector<T> &expected) {
    std::vector<size_t> places;
    for (size_t i = 0; i < std::max(found.size(), expected.size()); ++i) {
        if (i >= found.size() || i >= expected.size() || !(found[i] == expected[i])) {
            places.push_back(i);
        }
    }
    return places;
}

} // namespace

class utMatchTemplate : public PreparationFixture {
protected:
    void SetUp() override {
        templates.source = original.get();
        rules.colorSets = 2;
        rules.hasClips = false;
        properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "original");
    }

    aiMesh &Body() { return *scene->mMeshes[0]; }

    template <class Change>
    void InBothBodies(Change change) {
        change(Body());
        change(*original->mMeshes[0]);
    }

    /// Sets `parts`, `originals` and `warnings`.
    void Match() {
        Files files;
        MemoryFiles io(files);
        RunExport("out", &io, scene.get(), &properties, [&](ExportContext &context) {
            PreparedModel prepared = PrepareModel(context, rules, templates);
            parts = std::move(prepared.model.parts);
            originals = std::move(prepared.original->parts);
            warnings.clear();
            for (const auto &warning : context.report.Warnings()) {
                if (warning.kind != kClipDropped.name) {
                    warnings.push_back(warning.kind);
                }
            }
        });
    }

    /// The kinds of value in which a part is not its counterpart, bit for bit.
    std::vector<std::string> Edits(size_t i = 0) const {
        const Part &part = parts.at(i), &from = originals.at(static_cast<size_t>(part.original));
        const auto isSameMorph = [](const Morph &a, const Morph &b) { return a.positions == b.positions && a.normals == b.normals; };
        std::vector<std::string> edits;
        for (const auto &[name, isSame] : { std::pair("topology", part.keepsTopology && part.indices == from.indices),
                     std::pair("positions", part.positions == from.positions), std::pair("normals", part.normals == from.normals),
                     std::pair("tangents", part.tangents == from.tangents), std::pair("uvs", part.uvSets == from.uvSets),
                     std::pair("colors", part.colorSets == from.colorSets), std::pair("weights", part.weights == from.weights),
                     std::pair("morphs", std::equal(part.morphs.begin(), part.morphs.end(), from.morphs.begin(), from.morphs.end(), isSameMorph)) }) {
            if (!isSame) {
                edits.emplace_back(name);
            }
        }
        return edits;
    }

    std::unique_ptr<aiScene> original = MakeFigure({ 4, 6, 0, 1, 13, 0, 1.8F, 7 });
    std::vector<Part> parts, originals;
    std::vector<std::string> warnings;
};

TEST_F(utMatchTemplate, givesAScrambledMeshBackBitForBit) {
    Scramble(Body());
    for (const Family *family : { &kMetricYUp, &kInchesZUp }) {
        SCOPED_TRACE(family->name);
        const FormatRules own{ "TEST", *family, 4, 1, 0, true, true, true, true };
        Files files;
        MemoryFiles io(files);
        properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_UNITS, "game");
        RunExport("out", &io, scene.get(), &properties, [&](ExportContext &context) {
            PreparedModel prepared = PrepareModel(context, own, templates);
            parts = prepared.model.parts;
            originals = prepared.original->parts;
        });
        EXPECT_THAT(Edits(0), IsEmpty());
        EXPECT_THAT(Edits(1), IsEmpty());
    }
}

TEST_F(utMatchTemplate, changesOnlyTheMovedVertexAndTheTangentsAroundIt) {
    MoveVertex(Body(), 17, { 0.02F, 0.03F, 0.01F });
    Scramble(Body());
    Match();
    EXPECT_THAT(Edits(), ElementsAre("positions", "tangents"));
    EXPECT_THAT(Differences(parts[0].positions, originals[0].positions), ElementsAre(17));
    EXPECT_TRUE(IsNear(parts[0].positions[17], originals[0].positions[17] + aiVector3D(0.02F, 0.03F, 0.01F)));
    // A tube has seven vertices a ring.
    EXPECT_THAT(Differences(parts[0].tangents, originals[0].tangents), testing::IsSubsetOf({ 9, 10, 11, 16, 17, 18, 23, 24, 25 }));
}

TEST_F(utMatchTemplate, keepsTheOrderWhenAllVerticesMoveAndTheUvsOverlap) {
    InBothBodies([](aiMesh &mesh) {
        for (unsigned v = 35; v < mesh.mNumVertices; ++v) {
            mesh.mTextureCoords[0][v] = mesh.mTextureCoords[0][v % 35];
        }
    });
    for (unsigned v = 0; v < Body().mNumVertices; ++v) {
        MoveVertex(Body(), v, Body().mVertices[v] * 0.01F * static_cast<float>(1 + v % 5));
    }
    const std::vector<aiVector3D> moved(Body().mVertices, Body().mVertices + Body().mNumVertices);
    Scramble(Body());
    Match();
    ASSERT_THAT(Edits(), ElementsAre("positions", "tangents"));
    for (size_t v = 0; v < moved.size(); ++v) {
        ASSERT_TRUE(IsNear(parts[0].positions[v], moved[v])) << v;
    }
}

TEST_F(utMatchTemplate, goesByOrderWhenPositionsAndUvsAreAllNew) {
    for (unsigned v = 0; v < Body().mNumVertices; ++v) {
        MoveVertex(Body(), v, { 0.001F * static_cast<float>(v + 1), 0, 0 });
        Body().mTextureCoords[0][v].x += 0.37F;
    }
    const aiVector3D last = Body().mVertices[349];
    Scramble(Body(), CornersOf(Body()), false);
    Match();
    EXPECT_THAT(Edits(), ElementsAre("positions", "tangents", "uvs"));
    EXPECT_TRUE(IsNear(parts[0].positions.back(), last));
}

TEST_F(utMatchTemplate, findsAScaledMeshWithoutUvs) {
    InBothBodies([](aiMesh &mesh) { std::fill_n(mesh.mTextureCoords[0], mesh.mNumVertices, aiVector3D()); });
    Remove(Body().mAnimMeshes, Body().mNumAnimMeshes);
    std::for_each_n(Body().mVertices, Body().mNumVertices, [](aiVector3D &position) { position *= 1.1F; });
    Scramble(Body());
    Match();
    ASSERT_THAT(Edits(), ElementsAre("positions"));
    for (size_t v = 0; v < 350; ++v) {
        ASSERT_TRUE(IsNear(parts[0].positions[v], originals[0].positions[v] * ai_real(1.1))) << v;
    }
}

TEST_F(utMatchTemplate, keepsTheVertexOrderAndTheOutsideOfAMirrorImage) {
    Scramble(Body());
    scene->mRootNode->mTransformation.a1 = -1;
    Match();
    Part expected = originals[0];
    ReverseWinding(expected);
    EXPECT_FALSE(parts[0].keepsTopology);
    ASSERT_EQ(parts[0].indices, expected.indices);
    for (size_t v = 0; v < 350; ++v) {
        ASSERT_TRUE(IsNear(parts[0].positions[v], aiVector3D(-1, 1, 1).SymMul(expected.positions[v]))) << v;
        ASSERT_TRUE(IsNear(parts[0].normals[v], aiVector3D(-1, 1, 1).SymMul(expected.normals[v]), 0.06)) << v;
    }
}

TEST_F(utMatchTemplate, restoresFlatAndDoubledTrianglesButNoDeletedOnes) {
    const Corners visible = CornersOf(Body());
    Corners all = visible;
    all.insert(all.begin() + 9, { { 3, 3, 4 }, visible[2], { visible[5][0], visible[5][2], visible[5][1] }, { 350, 20, 21 } });
    std::vector<unsigned> sources(351, 20);
    std::iota(sources.begin(), sources.end() - 1, 0U);
    CopyVertices(*original->mMeshes[0], sources);
    SetFaces(*original->mMeshes[0], all);
    MoveVertex(Body(), 20, { 0.01F, 0, 0 });
    for (const bool shuffles : { false, true }) {
        Scramble(Body(), CornersOf(Body()), shuffles);
        Match();
        EXPECT_TRUE(parts[0].keepsTopology);
        EXPECT_THAT(Differences(parts[0].positions, originals[0].positions), ElementsAre(20, 350));
    }
    --Body().mNumFaces;
    Match();
    EXPECT_FALSE(parts[0].keepsTopology);
    EXPECT_EQ(parts[0].TriangleCount(), visible.size() - 1);
}

TEST_F(utMatchTemplate, tellsCoincidentLayersApartByTheirMorphs) {
    InBothBodies([](aiMesh &mesh) {
        std::vector<unsigned> sources(700);
        std::generate(sources.begin(), sources.end(), [v = 0U]() mutable { return v++ % 350; });
        Corners triangles = CornersOf(mesh);
        for (const auto &[a, b, c] : CornersOf(mesh)) {
            triangles.push_back({ a + 350, b + 350, c + 350 });
        }
        CopyVertices(mesh, sources);
        SetFaces(mesh, triangles);
        std::for_each_n(mesh.mAnimMeshes[0]->mVertices + 350, 350, [](aiVector3D &target) { target.y += 0.5F; });
    });
    Scramble(Body());
    Match();
    EXPECT_THAT(Edits(), IsEmpty());
}

TEST_F(utMatchTemplate, keepsANewSeamAndTheExactValuesElsewhere) {
    Scramble(Body(), CornersOf(Body()), false);
    // The first corner of a triangle in the middle of a tube.
    Body().mTextureCoords[0][3 * 18].x += 0.01F;
    Match();
    const Part &part = parts[0];
    EXPECT_FALSE(part.keepsTopology);
    ASSERT_EQ(part.positions.size(), 351U);
    size_t editedUvs = 0;
    for (size_t v = 0; v < 351; ++v) {
        const uint32_t from = part.originalVertices[v];
        ASSERT_LT(from, 350U);
        EXPECT_TRUE(part.positions[v] == originals[0].positions[from] && part.normals[v] == originals[0].normals[from]);
        EXPECT_TRUE(part.weights[v] == originals[0].weights[from]);
        editedUvs += part.uvSets[0][v] != originals[0].uvSets[0][from];
    }
    EXPECT_EQ(editedUvs, 1U);
}

TEST_F(utMatchTemplate, keepsEditedNormalsAndSharpEdges) {
    Body().mNormals[17] = (Body().mNormals[17] + aiVector3D(0.2F, 0.2F, 0.2F) + AnyPerpendicular(Body().mNormals[17]) * 0.5F).Normalize();
    Scramble(Body(), CornersOf(Body()), false);
    Match();
    EXPECT_THAT(Differences(parts[0].normals, originals[0].normals), ElementsAre(17));
    Body().mNormals[3 * 18] = AnyPerpendicular(Body().mNormals[3 * 18]);
    Match();
    EXPECT_EQ(parts[0].positions.size(), 351U);
}

TEST_F(utMatchTemplate, takesJoinedMeshesApartAndTellsOfThoseThatAreGone) {
    // The template has the first tube of the body as a mesh of its own, in place of the head.
    const Corners triangles = CornersOf(Body());
    delete original->mMeshes[1];
    SceneCombiner::Copy(&original->mMeshes[1], original->mMeshes[0]);
    SetFaces(*original->mMeshes[1], { triangles.begin(), triangles.begin() + 48 });
    SetFaces(*original->mMeshes[0], { triangles.begin() + 48, triangles.end() });
    Node("head").mNumMeshes = 0;
    Node("body").mName = "joined";
    Scramble(Body());
    Match();
    ASSERT_THAT(NamesOf(parts), ElementsAre("body", "head"));
    EXPECT_THAT(Edits(0), IsEmpty());
    EXPECT_THAT(Edits(1), IsEmpty());
    EXPECT_THAT(warnings, IsEmpty());

    scene = MakeFigure({ 4, 6, 0, 1, 13, 0, 1.8F, 7 });
    Node("head").mNumMeshes = 0;
    SetFaces(Body(), { triangles.begin() + 48, triangles.end() });
    Match();
    EXPECT_THAT(NamesOf(parts), ElementsAre("body"));
    EXPECT_THAT(warnings, ElementsAre("mesh-removed"));
}

TEST_F(utMatchTemplate, prefersTheMetadataOfTheScene) {
    aiMetadata &kept = *(original->mRootNode->FindNode("body")->mMetaData = new aiMetadata());
    kept.Add("CHANGED", 1);
    kept.Add("LOST", 2);
    (Node("body").mMetaData = new aiMetadata())->Add("CHANGED", 3);
    Match();
    EXPECT_EQ(parts[0].metadata.Integer("CHANGED"), 3);
    EXPECT_EQ(parts[0].metadata.Integer("LOST"), 2);
}

TEST_F(utMatchTemplate, undoesAConversionOfColoursAlsoWhereTheyWerePainted) {
    const auto paint = [](aiMesh &mesh, float grey) {
        mesh.mColors[0] = new aiColor4D[mesh.mNumVertices];
        std::fill_n(mesh.mColors[0], mesh.mNumVertices, aiColor4D(grey, grey, 0, 1));
    };
    // In linear light, 127 is 0.21223 and 200 is 0.57758.
    paint(*original->mMeshes[0], 127 / 255.F);
    paint(Body(), 0.21223F);
    Body().mColors[0][4].r = 0.57758F;
    Match();
    EXPECT_THAT(Differences(parts[0].colorSets[0], originals[0].colorSets[0]), ElementsAre(4));
    EXPECT_EQ(ToBgra(parts[0].colorSets[0][4]), (Byte4{ 0, 127, 200, 255 }));
}

TEST_F(utMatchTemplate, seesThroughColoursThatWereTakenFromTheWrongCorners) {
    const auto colorOf = [](unsigned v) { return aiColor4D(static_cast<float>(v % 50) / 51, 0, 1, 1); };
    aiMesh &from = *original->mMeshes[0];
    InBothBodies([](aiMesh &mesh) { mesh.mColors[0] = new aiColor4D[mesh.mNumVertices]; });
    for (unsigned v = 0; v < from.mNumVertices; ++v) {
        from.mColors[0][v] = colorOf(v);
        Body().mColors[0][v] = colorOf(from.mFaces[v / 3].mIndices[v % 3]);
    }
    Match();
    EXPECT_THAT(Edits(), IsEmpty());
    EXPECT_THAT(warnings, ElementsAre("colors-from-template"));
}

TEST_F(utMatchTemplate, transfersWeightsAndMorphsFromTheNearestPointOfATriangle) {
    const aiMesh &from = *original->mMeshes[0];
    const Corners triangles = CornersOf(from);
    const auto [a, b, c] = *std::find_if(triangles.begin(), triangles.end(), [&](const auto &corners) {
        return from.mAnimMeshes[0]->mVertices[corners[0]] != from.mVertices[corners[0]];
    });
    const std::array shares{ 0.5F, 0.3F, 0.2F };
    const auto blend = [&, a = a, b = b, c = c](const aiVector3D *values) {
        return values[a] * shares[0] + values[b] * shares[1] + values[c] * shares[2];
    };
    Remove(Body().mBones, Body().mNumBones);
    Remove(Body().mAnimMeshes, Body().mNumAnimMeshes);
    const aiVector3D up = ((from.mVertices[b] - from.mVertices[a]) ^ (from.mVertices[c] - from.mVertices[a])).Normalize();
    Body().mVertices[0] = blend(from.mVertices) + up * 1e-4F;
    Body().mTextureCoords[0][0].x = 7;
    SetFaces(Body(), { { 0, 200, 300 } });
    Match();
    const size_t v = parts[0].indices[0];
    ASSERT_EQ(parts[0].morphs.size(), 1U);
    EXPECT_TRUE(IsNear(parts[0].morphs[0].positions[v], blend(from.mAnimMeshes[0]->mVertices) - blend(from.mVertices)));
    std::map<uint16_t, float> expected;
    for (size_t corner = 0; corner < 3; ++corner) {
        const Weights &slots = originals[0].weights[std::array{ a, b, c }[corner]];
        for (size_t slot = 0; slot < slots.Count(); ++slot) {
            expected[slots.joints[slot]] += shares[corner] * slots.weights[slot];
        }
    }
    ASSERT_EQ(parts[0].weights[v].Count(), expected.size());
    for (size_t slot = 0; slot < expected.size(); ++slot) {
        EXPECT_NEAR(parts[0].weights[v].weights[slot], expected.at(parts[0].weights[v].joints[slot]), 1e-4);
    }
    EXPECT_THAT(warnings, ElementsAre("weights-transferred", "morphs-transferred"));

    properties.SetPropertyBool(AI_CONFIG_EXPORT_GAME_TRANSFER, false);
    Match();
    EXPECT_THAT(parts[0].morphs, IsEmpty());
    EXPECT_THAT(UsedJoints(parts[0]), testing::SizeIs(1));
    EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(utMatchTemplate, givesSingleVerticesTheirWeightsBack) {
    std::for_each_n(Body().mBones, Body().mNumBones, [](aiBone *bone) {
        std::for_each_n(bone->mWeights, bone->mNumWeights, [](aiVertexWeight &entry) { entry.mWeight *= entry.mVertexId % 9 == 0 ? 0 : 1; });
    });
    Match();
    EXPECT_THAT(Edits(), IsEmpty());
    EXPECT_THAT(warnings, ElementsAre("weights-transferred"));
    properties.SetPropertyBool(AI_CONFIG_EXPORT_GAME_TRANSFER, false);
    Match();
    EXPECT_THAT(Differences(parts[0].weights, originals[0].weights), testing::SizeIs(39));
    EXPECT_THAT(warnings, ElementsAre("weights-missing"));
}

TEST_F(utMatchTemplate, warnsOfATemplateThatMatchesNothing) {
    scene = std::make_unique<aiScene>();
    scene->mRootNode = new aiNode("stone");
    scene->mRootNode->mMeshes = new unsigned[scene->mRootNode->mNumMeshes = 1]{ 0 };
    scene->mMeshes = new aiMesh *[scene->mNumMeshes = 1] { new aiMesh() };
    Body().mVertices = new aiVector3D[Body().mNumVertices = 3]{ { 0, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0 } };
    SetFaces(Body(), { { 0, 1, 2 } });
    Match();
    EXPECT_THAT(warnings, testing::Contains("template-unrelated"));
}

TEST_F(utMatchTemplate, copesWithAMeshThatLiesInOnePoint) {
    InBothBodies([](aiMesh &mesh) {
        std::fill_n(mesh.mVertices, mesh.mNumVertices, aiVector3D());
        std::fill_n(mesh.mTextureCoords[0], mesh.mNumVertices, aiVector3D());
    });
    Scramble(Body());
    Match();
    EXPECT_EQ(parts[0].TriangleCount(), 480U);
    EXPECT_THAT(parts[0].positions, Each(aiVector3D()));
}

TEST(utNearestSurface, findsTheFaceTheEdgeAndTheCorner) {
    Part part;
    part.positions = { { 0, 0, 0 }, { 4, 0, 0 }, { 0, 4, 0 }, { 9, 9, 9 } };
    part.indices = { 3, 3, 3, 0, 1, 2 };
    const NearestSurface surface({ &part });
    EXPECT_THAT(surface.Find({ 1, 2, 3 }).shares, ElementsAre(0.25F, 0.25F, 0.5F));
    EXPECT_THAT(surface.Find({ 1, -2, 3 }).shares, ElementsAre(0.75F, 0.25F, 0));
    EXPECT_THAT(surface.Find({ -1, 6, 0 }).shares, ElementsAre(0, 0, 1));
    EXPECT_THAT(surface.Find({ 8, 8, 8 }).vertices, Each(3U));
}

} // namespace Assimp::GameTest
