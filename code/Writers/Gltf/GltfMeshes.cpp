#include "Writers/Gltf/GltfMeshes.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Export/BuildPart.h"
#include "AssetLib/GameCommon/Export/VertexWeights.h"

#include <limits>
#include <numeric>

namespace Assimp::Gltf {

namespace {

template <class Index>
int AddIndices(GltfDocument &document, const std::vector<uint32_t> &indices) {
    return document.AddAccessor(
            indices.size(), ViewTarget::ElementArrayBuffer, [&](size_t i) { return std::array{ static_cast<Index>(indices[i]) }; });
}

Game::Float4 SignedTangent(const aiVector3D &normal, const aiVector3D &tangent, const aiVector3D &bitangent) {
    aiVector3D unit = Game::UnitOr(tangent, {});
    if (unit == aiVector3D()) {
        unit = Game::AnyPerpendicular(normal);
    }
    const Game::Float3 direction = Game::ToFloat3(unit);
    return { direction[0], direction[1], direction[2], (normal ^ unit) * bitangent < 0 ? -1.0F : 1.0F };
}

void AddShading(GltfDocument &document, const aiMesh &mesh, Json &attributes) {
    // glTF takes no normal of length 0.
    std::vector<aiVector3D> normals(mesh.mNormals, mesh.mNormals + mesh.mNumVertices);
    Game::MendNormals(mesh, normals.data(), { 0, 1, 0 });
    attributes["NORMAL"] = document.AddAttribute(normals.size(), [&](size_t v) { return Game::ToFloat3(normals[v]); });
    if (mesh.HasTangentsAndBitangents()) {
        const auto tangentAt = [&](size_t v) { return SignedTangent(normals[v], mesh.mTangents[v], mesh.mBitangents[v]); };
        attributes["TANGENT"] = document.AddAttribute(normals.size(), tangentAt);
    }
}

Game::Float4 Clamped(const aiColor4D &color) {
    const auto clamped = [](ai_real value) { return value > 0 ? std::min(static_cast<float>(value), 1.0F) : 0; };
    return { clamped(color.r), clamped(color.g), clamped(color.b), clamped(color.a) };
}

void AddColors(const aiScene &scene, GltfDocument &document, const aiMesh &mesh, Json &attributes) {
    unsigned next = 0;
    const auto add = [&](auto colorAt) { attributes[Game::Concat("COLOR_", next++)] = document.AddAttribute(mesh.mNumVertices, colorAt); };
    if (Interchange::NeedsWhiteColorSet(scene, mesh)) {
        add([](size_t /*vertex*/) { return Game::Float4{ 1, 1, 1, 1 }; });
    }
    for (unsigned set = 0; mesh.HasVertexColors(set); ++set) {
        add([&](size_t v) { return Clamped(mesh.mColors[set][v]); });
    }
}

void AddMorphs(Game::ExportContext &context, GltfDocument &document, const aiMesh &source, Json &mesh) {
    for (unsigned i = 0; i < source.mNumAnimMeshes; ++i) {
        const Interchange::MorphDeltas morph = Interchange::DeltasOf(context, source, i);
        Json &target = mesh["primitives"][0]["targets"].emplace_back();
        target["POSITION"] = document.AddDeltas(source.mNumVertices, morph.vertices, morph.positions, MinMax::Stated);
        if (morph.hasNormals) {
            target["NORMAL"] = document.AddDeltas(source.mNumVertices, morph.vertices, morph.normals, MinMax::Omitted);
        }
        mesh["weights"].push_back(morph.weight);
        mesh["extras"]["targetNames"].push_back(morph.name);
    }
}

using Interchange::Binding;

constexpr size_t kSetSize = 4;

/// Makes a vertex's weights sum to 1, with the greatest in the first set.
void NormalizeWeights(Game::Influence *first, size_t count) {
    constexpr double kRounding = 1e-7;
    Game::Influence *const end = first + count;
    if (count > kSetSize) {
        std::stable_sort(first, end, [](const Game::Influence &a, const Game::Influence &b) { return a.weight > b.weight; });
    }
    const double sum = std::accumulate(first, end, 0.0, [](double total, const Game::Influence &next) { return total + next.weight; });
    if (std::abs(sum - 1) > kRounding) {
        std::for_each(first, end, [&](Game::Influence &influence) { influence.weight = static_cast<float>(influence.weight / sum); });
    }
}

/// One field of the four influences of a set. Unused slots are zero. A vertex without weights has the one influence `neutral`.
template <class Field>
std::array<Field, kSetSize> SetOf(
        const Game::WeightsByVertex &weights, size_t vertex, size_t set, const Game::Influence &neutral, Field Game::Influence::*field) {
    const size_t count = weights.Count(vertex);
    const Game::Influence *const first = count != 0 ? weights.Of(vertex) : &neutral;
    std::array<Field, kSetSize> slots{};
    for (size_t slot = 0; slot < kSetSize && set * kSetSize + slot < std::max<size_t>(count, 1); ++slot) {
        slots[slot] = first[set * kSetSize + slot].*field;
    }
    return slots;
}

/// By columns, with the exact last row that glTF demands.
std::array<float, 16> ToAffineColumns(const aiMatrix4x4 &matrix) {
    std::array<float, 16> columns{};
    for (unsigned column = 0; column < 4; ++column) {
        std::copy_n(Game::ToFloat3(Game::Column(matrix, column)).begin(), 3, &columns[size_t(4) * column]);
    }
    columns.back() = 1;
    return columns;
}

} // namespace

Json MakeMesh(Game::ExportContext &context, GltfDocument &document, const aiMesh &mesh) {
    constexpr int kTriangles = 4;
    const std::vector<uint32_t> indices = Game::TrianglesOf(context, mesh, Game::ToView(mesh.mName));
    Json result;
    Json &primitive = result["primitives"][0];
    primitive["mode"] = kTriangles;
    // The greatest index of a type is reserved.
    const bool isSmall = mesh.mNumVertices <= std::numeric_limits<uint16_t>::max();
    primitive["indices"] = isSmall ? AddIndices<uint16_t>(document, indices) : AddIndices<uint32_t>(document, indices);
    Json &attributes = primitive["attributes"];
    attributes["POSITION"] = document.AddAttribute(
            mesh.mNumVertices, [&](size_t v) { return Game::ToFloat3(mesh.mVertices[v]); }, MinMax::Stated);
    if (mesh.HasNormals()) {
        AddShading(document, mesh, attributes);
    }
    for (unsigned set = 0; mesh.HasTextureCoords(set); ++set) {
        const aiVector3D *const uvs = mesh.mTextureCoords[set];
        attributes[Game::Concat("TEXCOORD_", set)] =
                document.AddAttribute(mesh.mNumVertices, [&](size_t v) { return Game::ToFileUv(uvs[v]); });
    }
    AddColors(context.scene, document, mesh, attributes);
    AddMorphs(context, document, mesh, result);
    return result;
}

int SkinWriter::Bind(size_t meshNode, Json &attributes) {
    Binding binding = Interchange::BindingOf(mContext, mHierarchy, meshNode);
    if (binding.bones.empty()) {
        return -1;
    }
    Game::RequireAtMost(mContext, mHierarchy.Joints().size(), std::numeric_limits<uint16_t>::max(), "joints", "glTF");
    std::stable_sort(
            binding.bones.begin(), binding.bones.end(), [](const Binding::Bone &a, const Binding::Bone &b) { return a.node < b.node; });
    const size_t vertices = mHierarchy[meshNode].mesh->mNumVertices;
    std::vector<Game::BoneOfJoint> bones;
    for (const auto &[node, bone] : binding.bones) {
        bones.push_back({ bone, static_cast<uint16_t>(mHierarchy[node].joint) });
    }
    Game::WeightsByVertex weights(mContext, vertices, bones);
    const size_t sets = (weights.Most() + kSetSize - 1) / kSetSize;
    if (sets == 0) {
        return -1;
    }
    mContext.budget.Spend(mContext.path, vertices, sets * kSetSize * sizeof(Game::Influence), "weights");
    Game::Influence neutral{ 1, 0 };
    for (size_t vertex = 0; vertex < vertices; ++vertex) {
        NormalizeWeights(weights.Of(vertex), weights.Count(vertex));
        neutral.joint = weights.Count(vertex) == 0 ? NeutralJoint() : neutral.joint;
    }
    for (size_t set = 0; set < sets; ++set) {
        const auto add = [&](auto field) {
            return mDocument.AddAttribute(vertices, [&](size_t vertex) { return SetOf(weights, vertex, set, neutral, field); });
        };
        attributes[Game::Concat("JOINTS_", set)] = add(&Game::Influence::joint);
        attributes[Game::Concat("WEIGHTS_", set)] = add(&Game::Influence::weight);
    }
    return ChooseSkin(binding);
}

// glTF has no vertex without weights. Blender's exporter gives such vertices a joint of this name.
uint16_t SkinWriter::NeutralJoint() {
    if (!mNeutralJoint) {
        mNeutralJoint = static_cast<uint16_t>(mHierarchy[mHierarchy.AddFixedJoint("neutral_bone")].joint);
    }
    return *mNeutralJoint;
}

bool SkinWriter::Fits(const Skin &skin, const Binding &binding) {
    return skin.world == binding.world && std::all_of(binding.bones.begin(), binding.bones.end(), [&](const Binding::Bone &bone) {
        const auto stated = skin.offsets.find(bone.node);
        return stated == skin.offsets.end() || *stated->second == bone.bone->mOffsetMatrix;
    });
}

int SkinWriter::ChooseSkin(const Binding &binding) {
    if (mSkins.empty() || !Fits(mSkins.back(), binding)) {
        mContext.budget.Spend(mContext.path, mHierarchy.Joints().size(), 2 * sizeof(aiMatrix4x4), "skins");
        mSkins.push_back({ binding.world, {} });
    }
    for (const Binding::Bone &bone : binding.bones) {
        mSkins.back().offsets.emplace(bone.node, &bone.bone->mOffsetMatrix);
    }
    return static_cast<int>(mSkins.size()) - 1;
}

void SkinWriter::Finish() {
    const std::vector<int> &joints = mHierarchy.Joints();
    if (mSkins.empty() && !joints.empty()) {
        mSkins.push_back({ mHierarchy[0].world, {} });
    }
    for (const Skin &skin : mSkins) {
        const int matrices = mDocument.AddAccessor(joints.size(), ViewTarget::None, [&](size_t joint) {
            const auto stated = skin.offsets.find(joints[joint]);
            if (stated != skin.offsets.end()) {
                return ToAffineColumns(*stated->second);
            }
            return ToAffineColumns(Interchange::InverseOrIdentity(mHierarchy[joints[joint]].world) * skin.world);
        });
        mDocument.AddItem("skins", { { "name", mHierarchy[0].name }, { "joints", joints }, { "inverseBindMatrices", matrices } });
    }
}

} // namespace Assimp::Gltf
