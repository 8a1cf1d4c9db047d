#if !defined(ASSIMP_BUILD_NO_SKM_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SKM_EXPORTER)

#include "AssetLib/SKM/Export/SkmMeshExport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Import/SceneBuilder.h"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <utility>

namespace Assimp::SKM {

namespace {

// The engines skin into arrays of these sizes without a check.
constexpr Game::PartLimits kDrawable{ 4096, 8192 };
constexpr size_t kMostMeshes = 32;

std::vector<Game::Part> SplitToDrawable(std::vector<Game::Part> parts) {
    std::vector<Game::Part> pieces;
    for (Game::Part &part : parts) {
        if (part.keepsTopology) {
            pieces.push_back(std::move(part));
            continue;
        }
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
            joined[place->second].keepsTopology = false;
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

/// Qfusion ignores the case of a mesh's name, and a final `_` and one character, unless that is 4 to 9.
std::string AsSkinsSeeIt(std::string_view name) {
    const bool losesSuffix = Game::MatchesPattern(name, "?*_?") && (name.back() < '4' || name.back() > '9');
    return Game::ToLower(name.substr(0, name.size() - (losesSuffix ? 2 : 0)));
}

/// The vertices of a mesh that its triangles use, ascending. They are those of its part.
std::vector<uint32_t> UsedVertices(const SkmMesh &mesh) {
    std::vector<uint32_t> used(mesh.vertices.size(), Game::kNoVertex);
    for (size_t i = 0; i < mesh.indices.size(); ++i) {
        used.at(mesh.indices[i]) = mesh.indices[i];
    }
    used.erase(std::remove(used.begin(), used.end(), Game::kNoVertex), used.end());
    return used;
}

class SkmMeshWriter {
public:
    SkmMeshWriter(Game::ExportContext &context, const Game::Model &model, const SkpBoneTable &table, const SkmTemplate *old) :
            mContext(context), mModel(model), mTable(table), mOld(old) {
        for (size_t bone = 0; bone < table.bones.size(); ++bone) {
            const Game::Joint &joint = model.joints[table.jointOfBone[bone]];
            const int32_t parent = table.bones[bone].parent;
            mInverseBinds.push_back(joint.world.Inverse().Matrix());
            mIsInPlace.push_back(table.oldOfBone[bone] >= 0 && !joint.isEdited && (parent < 0 || mIsInPlace[parent]));
        }
    }

    Game::Bytes Write(const std::vector<Game::Part> &parts) {
        MeshFile file{ static_cast<uint32_t>(mTable.bones.size()), {}, mOld != nullptr ? mOld->Meshes().end : FileEnd() };
        const std::vector<NameField> names = NamesOf(parts);
        for (size_t i = 0; i < parts.size(); ++i) {
            SkmMesh &mesh = file.meshes.emplace_back(parts[i].keepsTopology ? LayOverOldMesh(parts[i]) : MakeMesh(parts[i]));
            mesh.shader = ShaderOf(parts[i]);
            mesh.name = names[i];
        }
        // No scene can hold a mesh without triangles.
        for (size_t i = 0; mTable.keepsOldTree && i < mOld->Meshes().meshes.size(); ++i) {
            if (const SkmMesh &mesh = mOld->Meshes().meshes[i]; mesh.indices.empty() && file.meshes.size() < kMostMeshes) {
                file.meshes.insert(file.meshes.begin() + static_cast<ptrdiff_t>(std::min(i, file.meshes.size())), mesh);
            }
        }
        return WriteMeshFile(file);
    }

private:
    using BoneVertices = std::vector<SkmBoneVertex>;
    /// By bone, 1 for one that a mesh needs.
    using BoneMarks = std::vector<uint8_t>;

    const SkmMesh &OldMeshOf(const Game::Part &part) const { return mOld->Meshes().meshes[mOld->MeshOfPart(part.original)]; }

    /// The game looks for an image of the shader's name, so a foreign material that names an image file gives that name.
    NameField ShaderOf(const Game::Part &part) const {
        for (size_t i = 0; mOld != nullptr && i < mOld->model.parts.size(); ++i) {
            // The part's own mesh first.
            const size_t other = (i + static_cast<size_t>(std::max(part.original, 0))) % mOld->model.parts.size();
            const std::string &oldName = mOld->model.parts[other].materialName;
            if (oldName == part.materialName || oldName == Game::WithoutNumberSuffix(part.materialName)) {
                return mOld->Meshes().meshes[mOld->MeshOfPart(static_cast<int>(other))].shader;
            }
        }
        const aiScene &scene = mContext.scene;
        std::string_view name = part.materialName;
        aiString image;
        if (mModel.metadata.HasText(AI_METADATA_GAME_FAMILY)) {
            name = Game::WithoutNumberSuffix(name);
        } else if (name.find('/') == std::string_view::npos && part.material < scene.mNumMaterials &&
                   scene.mMaterials[part.material]->GetTexture(aiTextureType_DIFFUSE, 0, &image) == aiReturn_SUCCESS && image.length > 0 &&
                   image.data[0] != '*' && scene.mNumTextures == 0) {
            name = Game::StemOf(Game::ToView(image));
        }
        if (name.size() >= kNameSize) {
            mContext.Warn(Game::kNameChanged, name, "SKM holds names of ", kNameSize - 1, " bytes: shader \"", name, "\" is cut");
        }
        return ToNameField(mModel, ToSkinWord(name.empty() ? "default" : Game::ToUtf8(name)));
    }

    /// Those of the template stay, as skins refer to them. The others are the parts' own if a skin can tell all apart, else numbers.
    std::vector<NameField> NamesOf(const std::vector<Game::Part> &parts) const {
        std::vector<NameField> names;
        std::vector<size_t> added;
        std::set<int> originals;
        std::set<std::string> kept;
        for (const Game::Part &part : parts) {
            if (part.original >= 0 && part.name == mOld->model.parts[part.original].name && originals.insert(part.original).second) {
                kept.insert(AsSkinsSeeIt(names.emplace_back(OldMeshOf(part).name).Text()));
            } else {
                added.push_back(names.size());
                names.push_back(ToNameField(mModel, ToSkinWord(part.name)));
            }
        }
        std::set<std::string> all = kept;
        if (!std::all_of(added.begin(), added.end(), [&](size_t i) { return all.insert(AsSkinsSeeIt(names[i].Text())).second; })) {
            for (const size_t i : added) {
                size_t number = i;
                while (!kept.insert(Game::Concat(number)).second) {
                    ++number;
                }
                names[i] = NameField(Game::Concat(number));
            }
        }
        return names;
    }

    SkmBoneVertex InSpaceOfBone(const Game::Part &part, size_t v, uint32_t bone, float weight) const {
        const aiMatrix4x4 &toBone = mInverseBinds[bone];
        return { Game::ToFloat3(toBone * part.positions[v] * ai_real(weight)), weight,
            Game::ToFloat3(aiMatrix3x3(toBone) * part.normals[v] * ai_real(weight)), bone };
    }

    void MakeVertex(const Game::Part &part, size_t v, BoneVertices &vertex) const {
        const Game::Weights &slots = part.weights[v];
        vertex.resize(slots.Count());
        for (size_t slot = 0; slot < vertex.size(); ++slot) {
            vertex[slot] = InSpaceOfBone(part, v, mTable.boneOfJoint[slots.joints[slot]], slots.weights[slot]);
        }
    }

    /// With the new numbers of its bones. Empty if one that has weight is gone.
    BoneVertices Renumbered(VertexView old) const {
        BoneVertices vertex;
        for (uint32_t i = 0; i < old.size(); ++i) {
            if (const int bone = mTable.boneOfOld[old[i].bone]; bone >= 0) {
                vertex.emplace_back(old[i]).bone = static_cast<uint32_t>(bone);
            } else if (old[i].weight > 0 || Game::IsBadWeight(old[i].weight)) {
                return {};
            }
        }
        return vertex;
    }

    bool KeepsWeights(const Game::Weights &now, const Game::Weights &before) const {
        const auto isSameJoint = [&](uint16_t joint, uint16_t oldJoint) { return mModel.joints[joint].original == oldJoint; };
        return now.weights == before.weights &&
               std::equal(now.joints.begin(), now.joints.begin() + now.Count(), before.joints.begin(), isSameJoint);
    }

    /// The influences stay in number, order and weight, though a scene has four at most. Only what was edited changes.
    /// Empty if that cannot be.
    BoneVertices LayOverOldVertex(const Game::Part &part, size_t v, VertexView old) const {
        const Game::Part &before = mOld->model.parts[part.original];
        BoneVertices vertex = KeepsWeights(part.weights[v], before.weights[v]) ? Renumbered(old) : BoneVertices();
        const aiVector3D shift = part.positions[v] - before.positions[v];
        bool hasWeight = false;
        for (SkmBoneVertex &influence : vertex) {
            if (influence.weight <= 0) {
                continue;
            }
            if (Game::IsBadWeight(influence.weight) &&
                    (!mIsInPlace[influence.bone] || shift != aiVector3D() || part.normals[v] != before.normals[v])) {
                return {};
            }
            hasWeight = true;
            const SkmBoneVertex made = InSpaceOfBone(part, v, influence.bone, influence.weight);
            if (!mIsInPlace[influence.bone]) {
                influence = made;
                continue;
            }
            if (shift != aiVector3D()) {
                const aiVector3D inBone = aiMatrix3x3(mInverseBinds[influence.bone]) * shift * ai_real(influence.weight);
                influence.position = Game::ToFloat3(Game::ToVector(influence.position) + inBone);
            }
            influence.normal = part.normals[v] != before.normals[v] ? made.normal : influence.normal;
        }
        return hasWeight || shift == aiVector3D() ? vertex : BoneVertices();
    }

    SkmMesh LayOverOldMesh(const Game::Part &part) {
        SkmMesh mesh = OldMeshOf(part);
        const std::vector<uint32_t> used = UsedVertices(mesh);
        if (used.size() != part.positions.size()) {
            return MakeMesh(part);
        }
        const std::vector<Game::Float2> &newUvs = part.uvSets.front(), &oldUvs = mOld->model.parts[part.original].uvSets.front();
        Game::ByteWriter &vertices = mBlocks.emplace_back(), &uvs = mBlocks.emplace_back();
        BoneMarks bones(mTable.bones.size());
        bool keepsBones = mTable.keepsOldTree;
        for (size_t fileVertex = 0, v = 0; fileVertex < mesh.vertices.size(); ++fileVertex) {
            const bool isUsed = v < used.size() && used[v] == fileVertex;
            BoneVertices vertex = isUsed ? LayOverOldVertex(part, v, mesh.vertices[fileVertex]) : Renumbered(mesh.vertices[fileVertex]);
            if (vertex.empty()) {
                MakeVertex(part, isUsed ? v : 0, vertex);
                keepsBones = false;
            }
            WriteVertex(vertices, vertex);
            uvs.Write(isUsed && newUvs[v] != oldUvs[v] ? newUvs[v] : mesh.uvs[fileVertex]);
            AddBonesOf(vertex, bones);
            v += isUsed;
        }
        mesh.vertexData = vertices.View();
        mesh.uvs = Game::Packed<Game::Float2>(uvs.View());
        mesh.references = keepsBones ? mesh.references : KeepNumbers(bones);
        return mesh;
    }

    SkmMesh MakeMesh(const Game::Part &part) {
        Game::ByteWriter &vertices = mBlocks.emplace_back();
        BoneMarks bones(mTable.bones.size());
        BoneVertices vertex;
        for (size_t v = 0; v < part.positions.size(); ++v) {
            MakeVertex(part, v, vertex);
            WriteVertex(vertices, vertex);
            AddBonesOf(vertex, bones);
        }
        SkmMesh mesh;
        mesh.vertexData = vertices.View();
        mesh.uvs = Keep(part.uvSets.front());
        mesh.indices = Keep(part.indices);
        mesh.references = KeepNumbers(bones);
        return mesh;
    }

    /// With their ancestors: Qfusion builds the matrices of a mesh's references only, each from its parent's.
    void AddBonesOf(const BoneVertices &vertex, BoneMarks &bones) const {
        for (const SkmBoneVertex &influence : vertex) {
            for (auto bone = static_cast<int32_t>(influence.bone); bone >= 0 && !std::exchange(bones[bone], 1);) {
                bone = mTable.bones[bone].parent;
            }
        }
    }

    Game::Packed<uint32_t> KeepNumbers(const BoneMarks &bones) {
        std::vector<uint32_t> numbers;
        for (uint32_t bone = 0; bone < bones.size(); ++bone) {
            numbers.insert(numbers.end(), bones[bone], bone);
        }
        return Keep(numbers);
    }

    template <class T>
    Game::Packed<T> Keep(const std::vector<T> &values) {
        mBlocks.emplace_back().WriteAll(values);
        return Game::Packed<T>(mBlocks.back().View());
    }

    Game::ExportContext &mContext;
    const Game::Model &mModel;
    const SkpBoneTable &mTable;
    const SkmTemplate *mOld;
    // By bone.
    std::vector<aiMatrix4x4> mInverseBinds;
    std::vector<bool> mIsInPlace;
    /// The new bytes that the meshes view.
    std::deque<Game::ByteWriter> mBlocks;
};

} // namespace

Game::Bytes MakeMeshFile(Game::ExportContext &context, Game::Model &model, const SkpBoneTable &table, const SkmTemplate *old) {
    std::vector<Game::Part> parts = SplitToDrawable(std::move(model.parts));
    if (parts.size() > kMostMeshes) {
        parts = SplitToDrawable(JoinByMaterial(std::move(parts)));
    }
    Game::RequireAtMost(context, parts.size(), kMostMeshes, "meshes of one material, 4096 vertices and 8192 triangles each", "SKM");
    return SkmMeshWriter(context, model, table, old).Write(parts);
}

} // namespace Assimp::SKM

#endif
