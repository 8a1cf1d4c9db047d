#include "Writers/Gltf/GltfMeshes.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Export/BuildPart.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Family.h"
#include "Writers/Common/UserData.h"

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

// COLOR_0 always tints the material. The colours of The Sims 3 and 4 are control data, so they follow a white set.
void AddColors(const aiScene &scene, GltfDocument &document, const aiMesh &mesh, Json &attributes) {
    unsigned next = 0;
    const auto add = [&](auto colorAt) { attributes[Game::Concat("COLOR_", next++)] = document.AddAttribute(mesh.mNumVertices, colorAt); };
    if (mesh.HasVertexColors(0) && Interchange::IsOfFamily(scene, Sims3::kFamily)) {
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

struct SkinSlot {
    float weight = 0;
    uint16_t joint = 0;
};

/// The same number of slots for each vertex; unused ones are zero and come last.
class InfluenceTable {
public:
    InfluenceTable(Game::ExportContext &context, const Interchange::Hierarchy &hierarchy, const Binding &binding, size_t vertices) :
            mCounts(vertices) {
        ForEachWeight(hierarchy, binding, [&](unsigned vertex, SkinSlot /*influence*/) { ++mCounts[vertex]; });
        mWidth = (size_t(*std::max_element(mCounts.begin(), mCounts.end())) + kSetSize - 1) / kSetSize * kSetSize;
        context.budget.Spend(context.path, vertices, mWidth * sizeof(SkinSlot), "weights");
        mSlots.resize(vertices * mWidth);
        std::fill(mCounts.begin(), mCounts.end(), 0);
        ForEachWeight(hierarchy, binding, [&](unsigned vertex, SkinSlot influence) {
            SkinSlot *const next = Of(vertex) + mCounts[vertex];
            if (mCounts[vertex] != 0 && next[-1].joint == influence.joint) {
                next[-1].weight += influence.weight;
            } else {
                *next = influence;
                ++mCounts[vertex];
            }
        });
    }

    size_t Sets() const { return mWidth / kSetSize; }
    SkinSlot *Of(size_t vertex) { return mSlots.data() + vertex * mWidth; }

    /// Makes the vertex's weights sum to 1, with the greatest in the first set. False if it has none.
    bool Normalize(size_t vertex) {
        constexpr double kRounding = 1e-7;
        SkinSlot *const first = Of(vertex), *const end = first + mCounts[vertex];
        if (mCounts[vertex] > kSetSize) {
            std::stable_sort(first, end, [](const SkinSlot &a, const SkinSlot &b) { return a.weight > b.weight; });
        }
        const double sum =
                std::accumulate(first, end, 0.0, [](double total, const SkinSlot &influence) { return total + influence.weight; });
        if (std::abs(sum - 1) > kRounding) {
            std::for_each(first, end, [&](SkinSlot &influence) { influence.weight = static_cast<float>(influence.weight / sum); });
        }
        return first != end;
    }

    /// An accessor with one field of the four slots of a set.
    template <class Field>
    int AddSet(GltfDocument &document, size_t set, Field SkinSlot::*field) {
        return document.AddAttribute(mCounts.size(), [&](size_t vertex) {
            const SkinSlot *const slots = Of(vertex) + set * kSetSize;
            return std::array{ slots[0].*field, slots[1].*field, slots[2].*field, slots[3].*field };
        });
    }

private:
    /// Joint after joint, so that two weights of one vertex for one joint meet.
    template <class Visit>
    static void ForEachWeight(const Interchange::Hierarchy &hierarchy, const Binding &binding, Visit visit) {
        for (const auto &[node, bone] : binding.bones) {
            const auto joint = static_cast<uint16_t>(hierarchy[node].joint);
            for (const aiVertexWeight *weight = bone->mWeights; weight != bone->mWeights + bone->mNumWeights; ++weight) {
                if (Interchange::Counts(*weight)) {
                    visit(weight->mVertexId, SkinSlot{ static_cast<float>(weight->mWeight), joint });
                }
            }
        }
    }

    std::vector<uint32_t> mCounts;
    size_t mWidth;
    std::vector<SkinSlot> mSlots;
};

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
    InfluenceTable table(mContext, mHierarchy, binding, vertices);
    if (table.Sets() == 0) {
        return -1;
    }
    for (size_t vertex = 0; vertex < vertices; ++vertex) {
        if (!table.Normalize(vertex)) {
            *table.Of(vertex) = { 1, NeutralJoint() };
        }
    }
    for (size_t set = 0; set < table.Sets(); ++set) {
        attributes[Game::Concat("JOINTS_", set)] = table.AddSet(mDocument, set, &SkinSlot::joint);
        attributes[Game::Concat("WEIGHTS_", set)] = table.AddSet(mDocument, set, &SkinSlot::weight);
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
