#if !defined(ASSIMP_BUILD_NO_SKM_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SKM_EXPORTER)

#include "AssetLib/SKM/Export/SkmMeshExport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/SKM/Format/SkmFiles.h"

#include <set>

namespace Assimp::SKM {

namespace {

// The engines skin into arrays of these sizes without a check.
constexpr Game::PartLimits kDrawable{ 4096, 8192 };
constexpr size_t kMostMeshes = 32;

std::vector<Game::Part> SplitToDrawable(std::vector<Game::Part> parts) {
    std::vector<Game::Part> pieces;
    for (Game::Part &part : parts) {
        for (Game::Part &piece : Game::SplitPart(std::move(part), kDrawable)) {
            pieces.push_back(std::move(piece));
        }
    }
    return pieces;
}

std::vector<Game::Part> JoinByMaterial(std::vector<Game::Part> parts) {
    std::vector<Game::Part> joined;
    std::map<unsigned, size_t> places;
    for (Game::Part &part : parts) {
        if (const auto [place, isNew] = places.emplace(part.material, joined.size()); isNew) {
            joined.push_back(std::move(part));
        } else {
            Game::AppendPart(joined[place->second], part);
        }
    }
    return joined;
}

/// A word that a .skin file can hold.
std::string ToSkinWord(std::string_view name) {
    std::string word(Game::CutUtf8(name, kNameSize - 1));
    std::replace(word.begin(), word.end(), '\\', '/');
    std::replace_if(
            word.begin(), word.end(), [](unsigned char c) { return c <= ' ' || c == ',' || c == '"'; }, '_');
    return word;
}

/// The game looks for an image of the shader's name, so a material that names an image file lends that name.
std::string ShaderOf(Game::ExportContext &context, const Game::Model &model, const Game::Part &part) {
    std::string_view name = part.materialName;
    aiString image;
    if (model.metadata.HasText(AI_METADATA_GAME_FAMILY)) {
        name = Game::WithoutNumberSuffix(name);
    } else if (name.find('/') == std::string_view::npos && part.material < context.scene.mNumMaterials &&
               context.scene.mMaterials[part.material]->GetTexture(aiTextureType_DIFFUSE, 0, &image) == aiReturn_SUCCESS &&
               image.length > 0 && image.data[0] != '*' && context.scene.mNumTextures == 0) {
        name = Game::StemOf(Game::ToView(image));
    }
    if (name.size() >= kNameSize) {
        context.Warn(Game::kNameChanged, name, "SKM holds names of ", kNameSize - 1, " bytes: shader \"", name, "\" is cut");
    }
    return ToSkinWord(name.empty() ? "default" : Game::ToUtf8(name));
}

/// The parts' own names if a skin can tell them apart, else their indices.
std::vector<std::string> MeshNamesOf(const std::vector<Game::Part> &parts) {
    std::vector<std::string> names;
    std::set<std::string> asQfusionReadsThem;
    for (const Game::Part &part : parts) {
        const std::string name = Game::ToLower(names.emplace_back(ToSkinWord(part.name)));
        const bool losesSuffix = Game::MatchesPattern(name, "?*_?") && (name.back() < '4' || name.back() > '9');
        asQfusionReadsThem.insert(name.substr(0, name.size() - (losesSuffix ? 2 : 0)));
    }
    for (size_t i = 0; asQfusionReadsThem.size() < names.size() && i < names.size(); ++i) {
        names[i] = Game::Concat(i);
    }
    return names;
}

struct MeshBlocks {
    std::string shader;
    Game::ByteWriter vertices, uvs, indices, references;
};

void WriteVertices(Game::ByteWriter &writer, const Game::Part &part, const SkpBoneTable &table, const std::vector<aiMatrix4x4> &inverseBinds) {
    writer.Reserve(part.positions.size() * (sizeof(uint32_t) + 2 * SkmBoneVertex::kSize));
    for (size_t v = 0; v < part.positions.size(); ++v) {
        const Game::Weights &slots = part.weights[v];
        const size_t count = slots.Count();
        writer.U32(count);
        for (size_t slot = 0; slot < count; ++slot) {
            const aiMatrix4x4 &toBone = inverseBinds[slots.joints[slot]];
            const ai_real weight = slots.weights[slot];
            const aiVector3D position = toBone * part.positions[v] * weight, normal = aiMatrix3x3(toBone) * part.normals[v] * weight;
            WriteInfluence(writer,
                    { Game::ToFloat3(position), slots.weights[slot], Game::ToFloat3(normal), table.boneOfJoint[slots.joints[slot]] });
        }
    }
}

/// Qfusion builds the matrices of listed bones only, each from its parent's.
void WriteReferences(Game::ByteWriter &writer, const Game::Part &part, const SkpBoneTable &table) {
    std::vector<bool> isListed(table.bones.size());
    for (const uint16_t joint : Game::UsedJoints(part)) {
        for (auto bone = static_cast<int32_t>(table.boneOfJoint[joint]); bone >= 0 && !isListed[bone]; bone = table.bones[bone].parent) {
            isListed[bone] = true;
        }
    }
    for (size_t bone = 0; bone < isListed.size(); ++bone) {
        if (isListed[bone]) {
            writer.U32(bone);
        }
    }
}

} // namespace

Game::Bytes MakeMeshFile(Game::ExportContext &context, Game::Model &model, const SkpBoneTable &table) {
    std::vector<Game::Part> parts = SplitToDrawable(std::move(model.parts));
    if (parts.size() > kMostMeshes) {
        parts = SplitToDrawable(JoinByMaterial(std::move(parts)));
    }
    Game::RequireAtMost(context, parts.size(), kMostMeshes, "meshes of one material, 4096 vertices and 8192 triangles each", "SKM");

    std::vector<aiMatrix4x4> inverseBinds;
    for (const Game::Joint &joint : model.joints) {
        inverseBinds.push_back(joint.world.Inverse().Matrix());
    }
    const std::vector<std::string> names = MeshNamesOf(parts);
    std::vector<MeshBlocks> blocks(parts.size());
    MeshFile file{ static_cast<uint32_t>(table.bones.size()), {} };
    for (size_t i = 0; i < parts.size(); ++i) {
        MeshBlocks &own = blocks[i];
        own.shader = ShaderOf(context, model, parts[i]);
        WriteVertices(own.vertices, parts[i], table, inverseBinds);
        own.uvs.WriteAll(parts[i].uvSets.front());
        own.indices.WriteAll(parts[i].indices);
        WriteReferences(own.references, parts[i], table);
        file.meshes.push_back({ own.shader, names[i], own.vertices.View(), {}, Game::Packed<Game::Float2>(own.uvs.View()),
                Game::Packed<uint32_t>(own.indices.View()), Game::Packed<uint32_t>(own.references.View()) });
    }
    return WriteMeshFile(file);
}

} // namespace Assimp::SKM

#endif
