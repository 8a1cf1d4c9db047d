#include "Writers/Gltf/GltfMeshesMeshes.h"

#include "AssetLib/GameCommon/Core/MathsDirections.h"
#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Export/BuildPartTriangles.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/MathsPose.h"
#include "Writers/Common/MorphDeltas.h"
#include "Writers/Common/UserData.h"

#include <limits>

namespace Assimp::Gltf {

namespace {

using Attributes = std::map<std::string, int>;

template <class Index>
int AddIndices(Buffer &buffer, const std::vector<uint32_t> &indices) {
    return buffer.Add(
            indices.size(), TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER, [&](size_t i) { return std::array{ static_cast<Index>(indices[i]) }; });
}

Game::Float4 SignedTangent(const aiVector3D &normal, const aiVector3D &tangent, const aiVector3D &bitangent) {
    aiVector3D unit = Game::UnitOr(tangent, {});
    if (unit == aiVector3D()) {
        unit = Game::AnyPerpendicular(normal);
    }
    const Game::Float3 direction = Game::ToFloat3(unit);
    return { direction[0], direction[1], direction[2], (normal ^ unit) * bitangent < 0 ? -1.0F : 1.0F };
}

void AddShading(Buffer &buffer, const aiMesh &mesh, Attributes &attributes) {
    // glTF takes no normal of length 0.
    std::vector<aiVector3D> normals(mesh.mNormals, mesh.mNormals + mesh.mNumVertices);
    Game::MendNormals(mesh, normals.data(), { 0, 1, 0 });
    attributes["NORMAL"] = buffer.AddAttribute(normals.size(), [&](size_t v) { return Game::ToFloat3(normals[v]); });
    if (mesh.HasTangentsAndBitangents()) {
        const auto tangentAt = [&](size_t v) { return SignedTangent(normals[v], mesh.mTangents[v], mesh.mBitangents[v]); };
        attributes["TANGENT"] = buffer.AddAttribute(normals.size(), tangentAt);
    }
}

Game::Float4 Clamped(const aiColor4D &color) {
    const auto clamped = [](ai_real value) { return value > 0 ? std::min(static_cast<float>(value), 1.0F) : 0; };
    return { clamped(color.r), clamped(color.g), clamped(color.b), clamped(color.a) };
}

// COLOR_0 always tints the material. The colours of The Sims 3 and 4 are control data, so they follow a white set.
void AddColors(const aiScene &scene, Buffer &buffer, const aiMesh &mesh, Attributes &attributes) {
    unsigned next = 0;
    const auto add = [&](auto colorAt) { attributes[Game::Concat("COLOR_", next++)] = buffer.AddAttribute(mesh.mNumVertices, colorAt); };
    if (mesh.HasVertexColors(0) && Interchange::IsOfFamily(scene, Game::kSims3)) {
        add([](size_t /*vertex*/) { return Game::Float4{ 1, 1, 1, 1 }; });
    }
    for (unsigned set = 0; mesh.HasVertexColors(set); ++set) {
        add([&](size_t v) { return Clamped(mesh.mColors[set][v]); });
    }
}

void AddMorphs(Game::ExportContext &context, Buffer &buffer, const aiMesh &source, tinygltf::Mesh &mesh) {
    tinygltf::Value::Array names;
    for (unsigned i = 0; i < source.mNumAnimMeshes; ++i) {
        const Interchange::MorphDeltas morph = Interchange::DeltasOf(context, source, i);
        Attributes &target = mesh.primitives[0].targets.emplace_back();
        target["POSITION"] = buffer.AddDeltas(source.mNumVertices, morph.vertices, morph.positions, Bounds::Stated);
        if (morph.hasNormals) {
            target["NORMAL"] = buffer.AddDeltas(source.mNumVertices, morph.vertices, morph.normals, Bounds::Omitted);
        }
        mesh.weights.push_back(morph.weight);
        names.emplace_back(morph.name);
    }
    if (!names.empty()) {
        mesh.extras = tinygltf::Value(tinygltf::Value::Object{ { "targetNames", tinygltf::Value(std::move(names)) } });
    }
}

} // namespace

tinygltf::Mesh MakeMesh(Game::ExportContext &context, Buffer &buffer, const aiMesh &mesh) {
    const std::vector<uint32_t> indices = Game::TrianglesOf(context, mesh, Game::ToView(mesh.mName));
    tinygltf::Mesh result;
    tinygltf::Primitive &primitive = result.primitives.emplace_back();
    primitive.mode = TINYGLTF_MODE_TRIANGLES;
    // The greatest index of a type is reserved.
    const bool isSmall = mesh.mNumVertices <= std::numeric_limits<uint16_t>::max();
    primitive.indices = isSmall ? AddIndices<uint16_t>(buffer, indices) : AddIndices<uint32_t>(buffer, indices);
    Attributes &attributes = primitive.attributes;
    attributes["POSITION"] = buffer.AddAttribute(
            mesh.mNumVertices, [&](size_t v) { return Game::ToFloat3(mesh.mVertices[v]); }, Bounds::Stated);
    if (mesh.HasNormals()) {
        AddShading(buffer, mesh, attributes);
    }
    for (unsigned set = 0; mesh.HasTextureCoords(set); ++set) {
        const aiVector3D *const uvs = mesh.mTextureCoords[set];
        attributes[Game::Concat("TEXCOORD_", set)] =
                buffer.AddAttribute(mesh.mNumVertices, [&](size_t v) { return Game::ToFileUv(uvs[v]); });
    }
    AddColors(context.scene, buffer, mesh, attributes);
    AddMorphs(context, buffer, mesh, result);
    return result;
}

} // namespace Assimp::Gltf
