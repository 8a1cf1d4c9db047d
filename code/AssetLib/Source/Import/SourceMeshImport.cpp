#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceMeshImport.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Format/AnimationData.h"
#include "AssetLib/Source/Import/MeshChoice.h"
#include "AssetLib/Source/Import/SourceMaterialImport.h"

#include <assimp/GameFormats/Source.h>

#include <map>
#include <unordered_map>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kBodyBlank{ "body-blank", Game::Severity::Note };
constexpr Game::WarningKind kWrinklesDropped{ "wrinkles-dropped", Game::Severity::Loss,
    "an export with " AI_CONFIG_EXPORT_GAME_TEMPLATE " keeps them" };

/// The file's bitangent follows v downwards, the scene's upwards.
inline aiVector3D BitangentOf(const aiVector3D &normal, const aiVector3D &tangent, const uint8_t *stored) {
    return (normal ^ tangent) * ai_real(std::copysign(1.F, -Game::Load<float>(stored + sizeof(Game::Float3))));
}

void MendDirections(Game::MeshArrays &arrays, VertexRange range) {
    aiMesh &mesh = arrays.Mesh();
    Game::MendNormals(mesh, mesh.mNormals, { 0, 0, 1 });
    for (unsigned v = 0; mesh.mTangents != nullptr && v < mesh.mNumVertices; ++v) {
        mesh.mTangents[v] = Game::UnitOr(mesh.mTangents[v], Game::AnyPerpendicular(mesh.mNormals[v]));
        mesh.mBitangents[v] = BitangentOf(mesh.mNormals[v], mesh.mTangents[v], range.Tangent(arrays.FileVertices()[v]));
    }
}

/// Returns whether all normals and tangents have unit length.
template <RestTurn Turn>
bool CopyVertices(const aiMesh &mesh, const uint32_t *vertices, VertexRange range) {
    const auto vectorAt = [](const uint8_t *place) { return Turned(Turn, Game::ToVector(Game::Load<Game::Float3>(place))); };
    aiVector3D *const positions = mesh.mVertices, *const normals = mesh.mNormals, *const uvs = mesh.mTextureCoords[0];
    aiVector3D *const tangents = mesh.mTangents, *const bitangents = mesh.mBitangents;
    const auto isUnit = [](const aiVector3D &v) { return std::abs(v.SquareLength() - 1) < ai_real(1e-3); };
    bool areUnits = true;
    for (size_t v = 0, count = mesh.mNumVertices; v < count; ++v) {
        const uint8_t *record = range.Vertex(vertices[v]), *storedTangent = tangents != nullptr ? range.Tangent(vertices[v]) : nullptr;
        const aiVector3D normal = vectorAt(record + VertexField::kNormal);
        normals[v] = normal;
        positions[v] = vectorAt(record + VertexField::kPosition);
        uvs[v] = Game::ToSceneUv(Game::Load<Game::Float2>(record + VertexField::kUv));
        areUnits &= isUnit(normal);
        if (tangents != nullptr) {
            const aiVector3D tangent = vectorAt(storedTangent);
            tangents[v] = tangent;
            bitangents[v] = BitangentOf(normal, tangent, storedTangent);
            areUnits &= isUnit(tangent);
        }
    }
    return areUnits;
}

/// Positions, normals, UVs and tangents. A normal or a tangent without a direction gets one.
void FillVertices(Game::MeshArrays &arrays, VertexRange range, RestTurn turn) {
    aiMesh &mesh = arrays.Mesh();
    arrays.Allocate(mesh.mVertices);
    arrays.Allocate(mesh.mNormals);
    arrays.Allocate(mesh.mTextureCoords[0]);
    mesh.mNumUVComponents[0] = 2;
    if (range.tangents != nullptr) {
        arrays.Allocate(mesh.mTangents);
        arrays.Allocate(mesh.mBitangents);
    }
    constexpr std::array kCopiers{ CopyVertices<RestTurn::None>, CopyVertices<RestTurn::FromFacingMinusY>,
        CopyVertices<RestTurn::FromYUp> };
    const bool areUnits = kCopiers[static_cast<size_t>(turn)](mesh, arrays.FileVertices().data(), range);
    // The scene builder mends what is not finite, and warns of it.
    if (!areUnits && Game::IsUsable(mesh.mNormals, mesh.mNumVertices) && Game::IsUsable(mesh.mTangents, mesh.mNumVertices)) {
        MendDirections(arrays, range);
    }
}

void AddWeights(Game::MeshArrays &arrays, VertexRange range, Game::SkinBuilder &skin, size_t bones) {
    const uint32_t *vertices = arrays.FileVertices().data();
    const uint32_t total = arrays.Mesh().mNumVertices;
    for (uint32_t vertex = 0; vertex < total; ++vertex) {
        const uint8_t *record = range.Vertex(vertices[vertex]);
        const size_t count = record[VertexField::kBoneCount];
        if (count == 0) {
            skin.Add(vertex, 0, 1.F);
        } else if (count > kBonesPerVertex) {
            Game::Fail<DamagedFileError>(range.file, "vertex ", range.Stored(vertices[vertex]), " has ", count,
                    " bones, but there is room for ", kBonesPerVertex);
        }
        for (size_t slot = 0; slot < count; ++slot) {
            const size_t bone = record[VertexField::kBones + slot];
            if (bone >= bones) {
                Game::Fail<DamagedFileError>(
                        range.file, "vertex ", range.Stored(vertices[vertex]), " follows bone ", bone, ", but the model has ", bones);
            }
            skin.Add(vertex, bone, Game::Load<float>(record + VertexField::kWeights + slot * sizeof(float)));
        }
    }
    skin.Finish(arrays.Mesh());
}

/// There is one morph for each pair of a descriptor and a ramp, in all the meshes that have it.
class MorphImport {
public:
    MorphImport(Game::ImportContext &context, const MdlFile &mdl, RestTurn turn);

    void AddMorphs(const StudioMesh &source, Game::MeshArrays &arrays) const;

    const std::vector<MorphOrigin> &Origins() const { return mOrigins; }

private:
    enum class Side {
        Both,
        Own,
        Partner
    };
    /// The ramp as bits, which can be ordered whatever they hold.
    using Key = std::pair<uint32_t, Words<4>>;

    static Key KeyOf(uint32_t descriptor, const Flex &flex);
    void NameMorphs(const BodyModel &model);
    aiVector3D Delta(const uint8_t *packed) const;
    void Apply(const Flex &flex, Side side, Game::MeshArrays &arrays, std::map<size_t, aiAnimMesh *> &morphs) const;

    Game::ImportContext &mContext;
    const MdlFile &mMdl;
    RestTurn mTurn;
    Game::UniqueNames mNames;
    std::vector<MorphOrigin> mOrigins;
    std::map<Key, size_t> mNumbers;
};

MorphImport::MorphImport(Game::ImportContext &context, const MdlFile &mdl, RestTurn turn) :
        mContext(context), mMdl(mdl), mTurn(turn) {
    // The default models choose their names first, whichever are loaded.
    for (const bool wantsDefault : { true, false }) {
        for (const BodyGroup &group : mdl.bodyGroups) {
            for (size_t model = 0; model < group.models.size(); ++model) {
                if ((model == 0) == wantsDefault) {
                    NameMorphs(group.models[model]);
                }
            }
        }
    }
}

MorphImport::Key MorphImport::KeyOf(uint32_t descriptor, const Flex &flex) {
    Key key{ descriptor, {} };
    std::memcpy(key.second.data(), flex.ramp.data(), sizeof flex.ramp);
    return key;
}

void MorphImport::NameMorphs(const BodyModel &model) {
    const auto name = [&](uint32_t descriptor, const Flex &flex) {
        if (mNumbers.emplace(KeyOf(descriptor, flex), mOrigins.size()).second) {
            mContext.budget.Check(mContext.path, mNumbers.size(), Game::Limits::kMorphs);
            const std::string &stored = mMdl.flexDescriptors[descriptor].name;
            mOrigins.push_back({ mNames.Take(stored.empty() ? "flex" : stored), descriptor, flex.ramp });
        }
    };
    for (const StudioMesh &mesh : model.meshes) {
        for (const Flex &flex : mesh.flexes) {
            name(flex.descriptor, flex);
            name(flex.partner != 0 ? flex.partner : flex.descriptor, flex);
        }
    }
}

aiVector3D MorphImport::Delta(const uint8_t *packed) const {
    if ((mMdl.flags & ModelFlag::kFixedPointFlexes) == 0) {
        return Turned(mTurn, FromVector48(Game::Load<Packed48>(packed)));
    }
    const auto [x, y, z] = Game::Load<std::array<int16_t, 3>>(packed);
    const ai_real scale = (mMdl.flags & ModelFlag::kFlexScale) != 0 ? mMdl.flexScale : kUsualFlexScale;
    return Turned(mTurn, aiVector3D(x, y, z) * scale);
}

void MorphImport::Apply(const Flex &flex, Side side, Game::MeshArrays &arrays, std::map<size_t, aiAnimMesh *> &morphs) const {
    const size_t number = mNumbers.find(KeyOf(side == Side::Partner ? flex.partner : flex.descriptor, flex))->second;
    aiAnimMesh *&morph = morphs[number];
    mContext.budget.Spend(mContext.path, flex.vertices.size, 1, "bytes of flexes");
    for (const uint8_t *record = flex.vertices.begin(); record != flex.vertices.end(); record += flex.VertexSize()) {
        const uint32_t vertex = arrays.MeshVertex(Game::Load<uint16_t>(record));
        const ai_real partnersShare = ai_real(record[Flex::kSideAt]) / 255;
        const ai_real share = side == Side::Both ? 1 : (side == Side::Partner ? partnersShare : 1 - partnersShare);
        const aiVector3D shift = Delta(record + Flex::kPositionAt) * share, bend = Delta(record + Flex::kNormalAt) * share;
        if (vertex == Game::MeshArrays::kUnused || (shift == aiVector3D() && bend == aiVector3D())) {
            continue;
        }
        morph = morph != nullptr ? morph : &arrays.AddMorph(mOrigins[number].name, true);
        morph->mVertices[vertex] += shift;
        morph->mNormals[vertex] = Game::UnitOr(morph->mNormals[vertex] + bend, morph->mNormals[vertex]);
    }
}

void MorphImport::AddMorphs(const StudioMesh &source, Game::MeshArrays &arrays) const {
    const auto hasWrinkles = [](const Flex &flex) { return flex.hasWrinkles == 1; };
    if (std::any_of(source.flexes.begin(), source.flexes.end(), hasWrinkles)) {
        mContext.Warn(
                kWrinklesDropped, arrays.Mesh().mName.C_Str(), "the wrinkle weights of mesh \"", arrays.Mesh().mName, "\" are left out");
    }
    std::map<size_t, aiAnimMesh *> morphs;
    mContext.budget.Spend(mContext.path, source.flexes.size(), sizeof(Flex), "flexes");
    for (const Flex &flex : source.flexes) {
        Apply(flex, flex.partner == 0 ? Side::Both : Side::Own, arrays, morphs);
        if (flex.partner != 0) {
            Apply(flex, Side::Partner, arrays, morphs);
        }
    }
    arrays.FinishMorphs();
}

class MeshImport {
public:
    MeshImport(Game::SceneBuilder &builder, StudioFiles &files, RestTurn turn, Game::SkinBuilder &skin) :
            mBuilder(builder),
            mFiles(files),
            mMdl(files.Mdl()),
            mVvd(files.Vvd()),
            mVtx(files.Vtx()),
            mTurn(turn),
            mSkin(skin),
            mChoice(ChooseMeshes(builder.Context(), mMdl, mVtx)),
            mGroupNames(NameGroups(mMdl)),
            mMaterials(builder, files.Paths(), NamesIn(mMdl.materialFolders)),
            mMorphs(builder.Context(), mMdl, turn) {}

    void Run(GameData &data) {
        if (mChoice.models.empty()) {
            mBuilder.Context().Warn(kBodyBlank, "", "the chosen body models have no triangles at this level of detail");
        }
        for (size_t lod = mChoice.firstLod; lod < mChoice.firstLod + mChoice.lodCount; ++lod) {
            mReplacements.clear();
            for (const MaterialReplacement &replacement : mVtx.replacements[lod].items) {
                mReplacements.emplace(replacement.material, replacement.name);
            }
            for (const MeshChoice::Model &model : mChoice.models) {
                AddModel(model, lod);
            }
        }
        mMaterials.NoteKeysLeftOut();
        data.morphs = mMorphs.Origins();
        data.lodCount = mVtx.lodCount;
        data.notes.firstLod = static_cast<uint32_t>(mChoice.firstLod);
        data.notes.restBox = mRest.ToBox();
        for (const std::vector<MeshChoice::Model> &models : { mChoice.models, mChoice.blanks }) {
            for (const MeshChoice::Model &model : models) {
                data.notes.models.push_back({ mGroupNames[model.group], static_cast<uint32_t>(model.number) });
            }
        }
        if (mChoice.lodCount > 1) {
            RecordSwitchPoints();
        }
    }

private:
    void AddModel(const MeshChoice::Model &chosen, size_t lod) {
        const BodyModel &model = mMdl.bodyGroups[chosen.group].models[chosen.number];
        const VtxLod &triangles = mVtx.bodyGroups[chosen.group].items[chosen.number].items[lod];
        for (size_t i = 0; i < model.meshes.size(); ++i) {
            const std::vector<uint16_t> corners = ReadCorners(triangles.meshes[i], mFiles.VtxPath(), mBuilder.Context().budget);
            if (corners.empty()) {
                continue;
            }
            const StudioMesh &source = model.meshes[i];
            const VertexRange range = mVvd.Range(uint64_t(model.vertexOffset / kVertexSize) + source.firstVertex, source.vertexCount);
            const unsigned material = MaterialOf(source, EyeOf(chosen, source, range, corners));
            Game::MeshArrays arrays(mBuilder, AddMeshNode(chosen, lod, source, i, material), source.vertexCount, corners.size() / 3,
                    [first = corners.data()](size_t k) { return first[k]; });
            FillVertices(arrays, range, mTurn);
            mRest.Add(arrays.Mesh().mVertices, arrays.Mesh().mNumVertices);
            if (!mMdl.bones.empty()) {
                AddWeights(arrays, range, mSkin, mMdl.bones.size());
            }
            mMorphs.AddMorphs(source, arrays);
        }
    }

    const std::string &MaterialName(const StudioMesh &mesh, size_t skin) const {
        const std::string *name = mMdl.skinTable.NameAt(skin, mesh.skinSlot);
        if (name == nullptr) {
            Game::Fail<DamagedFileError>(mFiles.Model().file.path, "skin ", skin, " has no material for slot ", mesh.skinSlot);
        }
        return *name;
    }

    /// Nothing if the mesh is no eye, or if its eyeball or that one's bone is missing.
    std::optional<EyeMesh> EyeOf(
            const MeshChoice::Model &chosen, const StudioMesh &mesh, VertexRange range, const std::vector<uint16_t> &corners) const {
        const std::vector<GroupTraits> &groups = mFiles.Model().tables.bodyGroups;
        if (mesh.isEye != 1 || chosen.group >= groups.size() || chosen.number >= groups[chosen.group].models.size()) {
            return std::nullopt;
        }
        const std::vector<Eyeball> &eyeballs = groups[chosen.group].models[chosen.number].eyeballs;
        const auto number = static_cast<size_t>(mesh.eyeball);
        if (number >= eyeballs.size() || eyeballs[number].bone >= mMdl.bones.size()) {
            return std::nullopt;
        }
        return EyeMesh{ eyeballs[number], mMdl.bones[eyeballs[number].bone].poseToBone, range, mesh.vertexCount, corners };
    }

    unsigned MaterialOf(const StudioMesh &mesh, const std::optional<EyeMesh> &eye) {
        const std::string &name = MaterialName(mesh, mChoice.skin);
        const auto replacement = mReplacements.find(mMdl.skinTable.cells[mChoice.skin * mMdl.skinTable.slots + mesh.skinSlot]);
        return mMaterials.MaterialOf(replacement != mReplacements.end() ? replacement->second : name, eye ? &*eye : nullptr);
    }

    aiMesh &AddMeshNode(const MeshChoice::Model &chosen, size_t lod, const StudioMesh &source, size_t number, unsigned material) {
        const std::string &group = mGroupNames[chosen.group];
        const MeshPlace place{ group, chosen.number, lod - mChoice.firstLod };
        const auto [mesh, node] = mBuilder.AddMesh(NameMesh(MaterialName(source, 0), place), material);
        Game::Metadata &metadata = mBuilder.NodeMetadata(node);
        metadata.SetText(AI_METADATA_SOURCE_BODY_GROUP, group);
        metadata.SetInteger(AI_METADATA_SOURCE_BODY_MODEL, static_cast<int32_t>(place.model));
        metadata.SetInteger(AI_METADATA_SOURCE_MESH, static_cast<int32_t>(number));
        metadata.SetInteger(AI_METADATA_SOURCE_LOD, static_cast<int32_t>(place.lod));
        metadata.SetInteger(AI_METADATA_SOURCE_SKIN_SLOT, static_cast<int32_t>(source.skinSlot));
        if (source.isEye == 1) {
            metadata.SetInteger(AI_METADATA_SOURCE_EYEBALL, source.eyeball);
        }
        return mesh;
    }

    void RecordSwitchPoints() {
        std::vector<std::string> points;
        for (size_t lod = 0; !mChoice.models.empty() && lod < mChoice.lodCount; ++lod) {
            points.push_back(
                    Game::Concat(mVtx.bodyGroups[mChoice.models[0].group].items[mChoice.models[0].number].items[lod].switchPoint));
        }
        mBuilder.NodeMetadata(Game::SceneBuilder::kModelNode).SetText(AI_METADATA_SOURCE_LOD_SWITCHES, Game::Join(points, " "));
    }

    Game::SceneBuilder &mBuilder;
    const StudioFiles &mFiles;
    const MdlFile &mMdl;
    const VvdFile &mVvd;
    const VtxFile &mVtx;
    RestTurn mTurn;
    Game::SkinBuilder &mSkin;
    MeshChoice mChoice;
    std::vector<std::string> mGroupNames;
    MaterialLoader mMaterials;
    MorphImport mMorphs;
    Extent mRest;
    /// Those of the current LOD, by material.
    std::unordered_map<uint16_t, std::string_view> mReplacements;
};

} // namespace

void AddMeshes(Game::SceneBuilder &builder, StudioFiles &files, RestTurn turn, Game::SkinBuilder &skin, GameData &data) {
    MeshImport(builder, files, turn, skin).Run(data);
}

} // namespace Assimp::Source

#endif
