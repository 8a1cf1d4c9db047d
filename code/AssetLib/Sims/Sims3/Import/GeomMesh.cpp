#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/GeomMesh.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/MeshArrays.h"

#include <assimp/GameFormats/Sims3.h>

namespace Assimp::Sims3 {

namespace {

constexpr float kByteShare = 1.F / 255;
constexpr size_t kIndexableBones = 256;

/// Calls `visit(vertex, boneIndex, weight)` for all slots of the file vertices `vertexAt(0 ... count - 1)`. It does not
/// skip weights of 0, whose bone index means nothing: that branch cannot be predicted.
template <class VertexAt, class Visit>
void ForEachGeomWeight(const Geom &geom, size_t count, VertexAt vertexAt, Visit visit) {
    const Column bones = geom.Find(Usage::Bones), weights = geom.Find(Usage::Weights);
    const auto walk = [=](auto zeros, float unit) {
        for (uint32_t v = 0; v < count; ++v) {
            const auto indices = bones.At<Byte4>(vertexAt(v));
            const auto shares = weights.At<decltype(zeros)>(vertexAt(v));
            visit(v, indices[0], unit * shares[0]);
            visit(v, indices[1], unit * shares[1]);
            visit(v, indices[2], unit * shares[2]);
            visit(v, indices[3], unit * shares[3]);
        }
    };
    if (bones && weights) {
        weights.size == sizeof(Byte4) ? walk(Byte4(), kByteShare) : walk(Float4(), 1);
    }
}

int ChosenState(const Game::ImportContext &context) {
    return context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_SIMS3_GEOMETRY_STATE, 0);
}

Game::MeshArrays StartMesh(Game::SceneBuilder &builder, aiMesh &mesh, const Geom &geom) {
    const ByteView indices = ShownIndices(geom, ChosenState(builder.Context()), builder.Context().path);
    const auto start = [&](auto corners) {
        return Game::MeshArrays(builder, mesh, geom.vertexCount, corners.size() / 3, [=](size_t i) -> uint32_t { return corners[i]; });
    };
    return geom.indexSize == sizeof(uint16_t) ? start(Game::Packed<uint16_t>(indices)) : start(Game::Packed<uint32_t>(indices));
}

/// What is not finite stays so, for the scene builder to mend.
inline aiVector3D DirectionOr(const Float3 &stored, const aiVector3D &fallback) {
    const aiVector3D direction = Game::ToVector(stored);
    return direction.SquareLength() <= Game::kLargestUsable * Game::kLargestUsable ? Game::UnitOr(direction, fallback) : direction;
}

void FillDirections(Game::MeshArrays &arrays, const Geom &geom) {
    aiMesh &mesh = arrays.Mesh();
    const Column normals = geom.Find(Usage::Normal), tangents = geom.Find(Usage::Tangent);
    if (normals) {
        arrays.Fill(mesh.mNormals, [=](uint32_t v) { return DirectionOr(normals.At<Float3>(v), { 0, 1, 0 }); });
    }
    if (normals && tangents) {
        arrays.Fill(mesh.mTangents, [&](uint32_t v) {
            const aiVector3D tangent = DirectionOr(tangents.At<Float3>(v), {});
            return tangent != aiVector3D() ? tangent : Game::AnyPerpendicular(mesh.mNormals[arrays.MeshVertex(v)]);
        });
        arrays.DeriveBitangents();
    }
}

void FillUvsAndIds(Game::MeshArrays &arrays, const Geom &geom) {
    const std::vector<Column> sets = geom.Columns(Usage::Uv);
    for (const Column &uvs : sets) {
        arrays.AddUvSet([=](uint32_t v) { return uvs.At<Float2>(v); });
    }
    if (const Column ids = geom.Find(Usage::Id)) {
        // Set 0 is always taken for the texture.
        if (sets.empty()) {
            arrays.AddUvSet([](uint32_t /*vertex*/) { return Float2(); });
        }
        arrays.AddUvSet([=](uint32_t v) { return IdToUv(ids.At<uint32_t>(v)); });
    }
}

void FillColors(Game::MeshArrays &arrays, const Geom &geom) {
    const std::vector<Column> sets = geom.Columns(Usage::Color);
    for (size_t set = 0; set < std::min<size_t>(sets.size(), AI_MAX_NUMBER_OF_COLOR_SETS); ++set) {
        arrays.Fill(arrays.Mesh().mColors[set], [colors = sets[set]](uint32_t v) { return Game::FromBgra(colors.At<Byte4>(v)); });
    }
}

void FillWeights(Game::MeshArrays &arrays, const Geom &geom, BoneNodes &boneNodes) {
    if (boneNodes.IsEmpty()) {
        return;
    }
    // An index that leads to no node has only weights of 0, so any node serves it.
    std::array<size_t, kIndexableBones> nodes{};
    for (size_t i = 0; i < std::min(geom.bones.size(), nodes.size()); ++i) {
        nodes[i] = static_cast<size_t>(std::max(boneNodes.Find(geom.bones[i]), 0));
    }
    const std::vector<uint32_t> &vertices = arrays.FileVertices();
    Game::SkinBuilder &skin = boneNodes.Skin();
    const auto vertexAt = [first = vertices.data()](uint32_t v) { return first[v]; };
    ForEachGeomWeight(geom, vertices.size(), vertexAt, [&](uint32_t v, uint8_t bone, float weight) { skin.Add(v, nodes[bone], weight); });
    skin.Finish(arrays.Mesh());
}

void FillMorph(Game::MeshArrays &arrays, std::string_view name, const std::vector<Delta> &deltas) {
    aiAnimMesh &morph = arrays.AddMorph(name, true);
    for (unsigned v = 0; v < morph.mNumVertices; ++v) {
        const Delta &delta = deltas[arrays.FileVertices()[v]];
        morph.mVertices[v] += Game::ToVector(delta.position);
        if (morph.mNormals != nullptr) {
            morph.mNormals[v] = Game::UnitOr(morph.mNormals[v] + Game::ToVector(delta.normal), morph.mNormals[v]);
        }
    }
}

Bytes WriteAnchors(const Geom &geom) {
    ByteWriter out;
    for (const Anchor &anchor : AnchorsOf(geom)) {
        out.U32(anchor.vertex);
        out.Write(anchor.position);
        out.Write(anchor.uv);
    }
    return out.Release();
}

void StoreGeom(const Geom &geom, Game::Metadata &metadata) {
    Geom hollow = geom;
    hollow.vertexCount = 0;
    hollow.vertices = hollow.indices = hollow.tail = hollow.rcol.padding = {};
    hollow.CorrectSizes();
    metadata.SetBytes(AI_METADATA_SIMS3_GEOM, WriteGeom(hollow));
    metadata.SetInteger(AI_METADATA_SIMS3_VERTEX_COUNT, static_cast<int32_t>(geom.vertexCount));
    if (const Bytes anchors = geom.IsSims4() ? WriteAnchors(geom) : Bytes(); !anchors.empty()) {
        metadata.SetBytes(AI_METADATA_SIMS3_ANCHORS, anchors);
    }
}

} // namespace

void RequireMesh(const Geom &geom, std::string_view file) {
    if (geom.IsMorph()) {
        Game::Fail<UnsupportedFileError>(file,
                "this GEOM is a morph, which holds only deltas: open its base mesh, and it is loaded with that");
    }
    if (geom.TriangleCount() == 0 || geom.vertexCount == 0) {
        Game::Fail(file, "the mesh has no triangles");
    }
}

ByteView ShownIndices(const Geom &geom, int chosen, std::string_view file) {
    if (geom.states.empty()) {
        return geom.indices;
    }
    if (chosen < 0 || static_cast<size_t>(chosen) >= geom.states.size()) {
        Game::Fail(file, "there is no geometry state ", chosen, "; the mesh has 0 to ", geom.states.size() - 1);
    }
    const GeometryState &state = geom.states[static_cast<size_t>(chosen)];
    if (state.triangleCount == 0) {
        Game::Fail(file, "geometry state ", chosen, " is empty; choose another with " AI_CONFIG_IMPORT_SIMS3_GEOMETRY_STATE);
    }
    return IndicesOf(geom, state, file);
}

void CollectBones(const Geom &geom, std::string_view file, std::set<uint32_t> &bones) {
    // The upper half takes the slots without weight, which saves a branch.
    std::array<bool, 2 * kIndexableBones> isUsed{};
    const auto sameVertex = [](uint32_t v) { return v; };
    ForEachGeomWeight(geom, geom.vertexCount, sameVertex, [&](uint32_t /*vertex*/, uint8_t bone, float weight) {
        isUsed[bone + (weight <= 0 ? kIndexableBones : 0)] = true;
    });
    for (size_t bone = 0; bone < kIndexableBones; ++bone) {
        if (isUsed[bone] && bone >= geom.bones.size()) {
            Game::Fail<DamagedFileError>(file, "a vertex has a weight for bone ", bone, ", but the mesh lists ", geom.bones.size());
        }
        if (isUsed[bone]) {
            bones.insert(geom.bones[bone]);
        }
    }
}

void FillMesh(Game::SceneBuilder &builder, const Game::SceneBuilder::AddedMesh &added, const Geom &geom, BoneNodes &boneNodes,
        std::vector<MorphSource> &morphs) {
    Game::ImportContext &context = builder.Context();
    Game::MeshArrays arrays = StartMesh(builder, added.mesh, geom);
    arrays.Fill(
            added.mesh.mVertices, [positions = geom.Find(Usage::Position)](uint32_t v) { return Game::ToVector(positions.At<Float3>(v)); });
    FillUvsAndIds(arrays, geom);
    FillDirections(arrays, geom);
    FillColors(arrays, geom);
    FillWeights(arrays, geom, boneNodes);
    for (size_t m = 0; m < morphs.size() && geom.Count(Usage::Id) > 0; ++m) {
        context.budget.Spend(context.path, geom.vertexCount, sizeof(Delta), "morph deltas");
        FillMorph(arrays, morphs[m].name, morphs[m].DeltasFor(geom));
    }
    arrays.FinishMorphs();
    StoreGeom(geom, builder.NodeMetadata(added.node));
    if (!geom.states.empty() && ChosenState(context) != 0) {
        builder.NodeMetadata(added.node).SetInteger(AI_METADATA_SIMS3_GEOMETRY_STATE, ChosenState(context));
    }
}

std::vector<Anchor> AnchorsOf(const Geom &geom) {
    std::vector<uint8_t> isNamed(geom.vertexCount);
    const auto mark = [&](uint32_t vertex) {
        if (vertex < isNamed.size()) {
            isNamed[vertex] = 1;
        }
    };
    for (const UvStitch &stitch : geom.uvStitches) {
        mark(stitch.vertex);
    }
    for (const SeamStitch &stitch : geom.seamStitches) {
        mark(stitch.vertex);
    }
    for (const SlotRay &ray : geom.slotRays) {
        std::for_each(ray.vertices.begin(), ray.vertices.end(), mark);
    }
    const Column positions = geom.Find(Usage::Position), uvs = geom.Find(Usage::Uv);
    std::vector<Anchor> anchors;
    for (uint32_t v = 0; v < isNamed.size(); ++v) {
        if (isNamed[v] != 0) {
            anchors.push_back({ v, positions.At<Float3>(v), uvs ? uvs.At<Float2>(v) : Float2() });
        }
    }
    return anchors;
}

std::vector<Anchor> LoadAnchors(const Game::Metadata &metadata) {
    const Bytes bytes = metadata.Binary(AI_METADATA_SIMS3_ANCHORS).value_or(Bytes());
    ByteReader in(bytes, AI_METADATA_SIMS3_ANCHORS);
    std::vector<Anchor> anchors;
    while (in.Remaining() >= sizeof(Anchor)) {
        const Anchor anchor{ in.U32(), in.Read<Float3>(), in.Read<Float2>() };
        const float sum = anchor.position[0] + anchor.position[1] + anchor.position[2] + anchor.uv[0] + anchor.uv[1];
        if (std::isfinite(sum) && (anchors.empty() || anchors.back().vertex < anchor.vertex)) {
            anchors.push_back(anchor);
        }
    }
    return anchors;
}

} // namespace Assimp::Sims3

#endif
