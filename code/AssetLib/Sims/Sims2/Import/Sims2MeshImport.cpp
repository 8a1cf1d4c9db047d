#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Sims2MeshImport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/GameCommon/Import/MeshArrays.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <assimp/GameFormats/Sims2.h>

namespace Assimp::Sims2 {

namespace {

/// For AI_METADATA_SIMS2_RAW_NAMES; empty for a name that a scene can hold as it is.
std::string RawNameLine(std::string_view name) {
    return Game::ToUtf8(name) == name ? "" : Game::Concat(name, "\n");
}

aiVector3D VectorAt(const VertexArray &array, uint32_t vertex) {
    return Game::ToVector(array.At<Game::Float3>(vertex));
}

/// By the GMDC's index; null for a morph that the mesh has not.
using MorphTargets = std::array<aiAnimMesh *, kMostMorphs>;

/// What the groups of one placed GMDC share.
struct GroupSource {
    const Geometry &geometry;
    Game::SkinBuilder skin;
    std::vector<std::string> morphNames;
};

class GroupImporter {
public:
    GroupImporter(Game::SceneBuilder &builder, aiMesh &mesh, GroupSource &source, const Group &group, const VertexBuffer &vertices) :
            mSource(source),
            mGroup(group),
            mVertices(vertices),
            mMesh(mesh),
            mArrays(builder, mesh, vertices.count, group.TriangleCount(),
                    [this, indices = group.indices, count = vertices.count](size_t i) {
                        const uint32_t vertex = indices[i];
                        if (vertex >= count) {
                            Fail("uses vertex ", vertex, ", but its linkage has ", count);
                        }
                        return vertex;
                    }) {}

    void AddVertexData() {
        FillVectors(mMesh.mVertices, mVertices.positions);
        FillVectors(mMesh.mNormals, mVertices.normals);
        for (const VertexArray uvs : mVertices.uvs) {
            if (uvs) {
                mArrays.AddUvSet([uvs](uint32_t vertex) { return uvs.At<Game::Float2>(vertex); });
            }
        }
        for (const VertexArray colors : mVertices.colors) {
            if (colors) {
                const auto colorAt = [colors](uint32_t vertex) { return Game::FromBgra(colors.At<Game::Byte4>(vertex)); };
                mArrays.Fill(mMesh.mColors[mMesh.GetNumColorChannels()], colorAt);
            }
        }
        if (mVertices.tangents && mVertices.normals) {
            FillVectors(mMesh.mTangents, mVertices.tangents);
            mArrays.DeriveBitangents();
        }
    }

    void AddWeights() {
        const size_t jointCount = mSource.geometry.binds.size();
        uint32_t meshVertex = 0;
        for (const uint32_t vertex : mArrays.FileVertices()) {
            ForEachWeight(mVertices, vertex, [&](uint8_t bone, float weight) {
                if (const uint32_t joint = mGroup.JointOf(bone); joint < jointCount) {
                    mSource.skin.Add(meshVertex, joint, weight);
                } else if (weight > 0) {
                    FailOnBone(bone, joint);
                }
            });
            ++meshVertex;
        }
        mSource.skin.Finish(mMesh);
    }

    std::vector<uint8_t> AddMorphs() {
        const auto isThere = [](const VertexArray &array) { return bool(array); };
        const bool hasNormals = mVertices.normals && std::any_of(mVertices.normalDeltas.begin(), mVertices.normalDeltas.end(), isThere);
        MorphTargets targets{};
        for (size_t slot = 0; slot < kMorphSlots; ++slot) {
            ForEachDelta(mVertices.positionDeltas, slot, [&](size_t vertex, uint8_t morph, const aiVector3D &delta) {
                if (targets[morph] == nullptr) {
                    targets[morph] = &mArrays.AddMorph(NameOfMorph(morph), hasNormals);
                }
                targets[morph]->mVertices[vertex] += delta;
            });
        }
        if (hasNormals) {
            BendNormals(targets);
        }
        mArrays.FinishMorphs();
        // They were made in the order of their first vertices.
        std::vector<uint8_t> made;
        for (size_t morph = 0; morph < kMostMorphs; ++morph) {
            if (targets[morph] != nullptr) {
                mMesh.mAnimMeshes[made.size()] = targets[morph];
                made.push_back(static_cast<uint8_t>(morph));
            }
        }
        return made;
    }

private:
    template <class... Parts>
    [[noreturn]] void Fail(const Parts &...cause) const {
        Game::Fail<DamagedFileError>(mSource.geometry.file, "group \"", mGroup.name, "\" ", cause...);
    }

    [[noreturn]] void FailOnBone(uint8_t bone, uint32_t joint) const {
        if (!mGroup.joints.empty() && bone >= mGroup.joints.size()) {
            Fail("uses bone ", bone, ", but lists ", mGroup.joints.size());
        }
        Fail("uses joint ", joint, ", but the GMDC has ", mSource.geometry.binds.size(), " bind transforms");
    }

    void FillVectors(aiVector3D *&target, const VertexArray &array) {
        if (array) {
            mArrays.Fill(target, [array](uint32_t vertex) { return VectorAt(array, vertex); });
        }
    }

    const std::string &NameOfMorph(uint8_t morph) const {
        if (morph >= mSource.morphNames.size()) {
            Fail("uses morph ", morph, ", but the GMDC names ", mSource.morphNames.size());
        }
        return mSource.morphNames[morph];
    }

    /// Calls `visit(meshVertex, morph, delta)` for each delta but zero, which marks an unused slot.
    template <class Visit>
    void ForEachDelta(const std::array<VertexArray, kMorphSlots> &slots, size_t slot, Visit visit) const {
        const VertexArray map = mVertices.morphMap, deltas = slots[slot];
        const uint32_t *vertices = mArrays.FileVertices().data();
        for (size_t v = 0, count = deltas ? mMesh.mNumVertices : 0; v < count; ++v) {
            if (const aiVector3D delta = VectorAt(deltas, vertices[v]); delta != aiVector3D()) {
                visit(v, map.Place(vertices[v])[slot], delta);
            }
        }
    }

    void BendNormals(const MorphTargets &targets) const {
        std::vector<std::pair<aiVector3D *, size_t>> bent;
        bent.reserve(mMesh.mNumVertices);
        for (size_t slot = 0; slot < kMorphSlots; ++slot) {
            ForEachDelta(mVertices.normalDeltas, slot, [&](size_t vertex, uint8_t morph, const aiVector3D &delta) {
                if (targets[morph] != nullptr) {
                    *bent.emplace_back(&targets[morph]->mNormals[vertex], vertex).first += delta;
                }
            });
        }
        // Only now, since a morph may hold several slots of a vertex.
        for (const auto &[normal, vertex] : bent) {
            *normal = Game::UnitOr(*normal, mMesh.mNormals[vertex]);
        }
    }

    GroupSource &mSource;
    const Group &mGroup;
    const VertexBuffer &mVertices;
    aiMesh &mMesh;
    Game::MeshArrays mArrays;
};

/// Returns the GMDC's index of each morph that the mesh was given.
std::vector<uint8_t> FillMesh(Game::SceneBuilder &builder, aiMesh &mesh, GroupSource &source, const Group &group,
        const VertexBuffer &vertices) {
    GroupImporter importer(builder, mesh, source, group, vertices);
    importer.AddVertexData();
    if (vertices.boneIndices) {
        builder.Context().budget.Spend(source.geometry.file, source.geometry.binds.size(), sizeof(uint64_t), "joints of a group");
        importer.AddWeights();
    }
    if (!vertices.morphMap && vertices.positionDeltas.front()) {
        builder.Context().report.Warn(Game::kMorphDropped, source.geometry.file, group.name, "the deltas of group \"", group.name,
                "\" have no morph indices, and are left out");
    }
    return vertices.morphMap ? importer.AddMorphs() : std::vector<uint8_t>();
}

/// The image of a lot's roofs is a view from above of the largest lot.
void ProjectFromAbove(aiMesh &mesh) {
    constexpr ai_real kLargestLotSide = 64;
    if (mesh.mTextureCoords[0] == nullptr) {
        mesh.mTextureCoords[0] = new aiVector3D[mesh.mNumVertices];
        mesh.mNumUVComponents[0] = 2;
    }
    std::transform(mesh.mVertices, mesh.mVertices + mesh.mNumVertices, mesh.mTextureCoords[0],
            [&](const aiVector3D &place) { return aiVector3D(place.x / kLargestLotSide, place.y / kLargestLotSide, 0); });
}

/// A shadow or a pool of light has its whole shape in its image, and without that would be a box or a square.
void HideIfDecal(aiMaterial &material, const Group &group, std::string_view materialName) {
    // A "shadowbox" is no shadow.
    const bool isSurelyShadow = Game::MatchesPattern(group.name, "*shadow") || Game::MatchesPattern(group.name, "*shadows") ||
                                (IsShadow(group.name) && group.drawOrder != kSolid);
    const bool isLight = Game::MatchesPattern(group.name, "*lightpattern*") || Game::MatchesPattern(materialName, "*lightpattern*");
    if (isSurelyShadow || isLight) {
        const aiColor3D black(0);
        const ai_real opacity = 0;
        material.AddProperty(&black, 1, AI_MATKEY_COLOR_DIFFUSE);
        material.AddProperty(&opacity, 1, AI_MATKEY_OPACITY);
        // Editors would show their stand-in for a missing image.
        material.RemoveProperty(AI_MATKEY_TEXTURE_DIFFUSE(0));
        Game::SetSurface(material, { isLight ? Game::AlphaMode::Additive : Game::AlphaMode::Blended });
    }
}

} // namespace

ModelImporter::ModelImporter(Game::SceneBuilder &builder, MaterialFiller fillMaterial) :
        mBuilder(builder), mFillMaterial(std::move(fillMaterial)) {}

AddedModel ModelImporter::Add(const Assembly &assembly) {
    AddedModel model{ assembly, Sims2Skeleton(mBuilder, assembly), {} };
    for (const PlacedGeometry &placement : assembly.placements) {
        AddGroups(placement, model);
        if (mBuilder.Context().properties.GetPropertyBool(AI_CONFIG_IMPORT_SIMS2_HULLS, false)) {
            AddHulls(placement, model.skeleton);
        }
        ++mPlacement;
    }
    return model;
}

ModelImporter::AddedMaterial ModelImporter::MaterialOf(const DrawnGroup &drawn, const Group &group) {
    const std::string_view definition = drawn.material, fallbackName = group.name;
    const bool isDefined = !definition.empty();
    const auto [entry, isNew] = mMaterials.try_emplace({ isDefined, Game::ToLower(isDefined ? definition : fallbackName) },
            AddedMaterial{ static_cast<unsigned>(mBuilder.MaterialCount()), UvSource::Mesh });
    if (isNew) {
        aiMaterial &material = mBuilder.AddMaterial(isDefined ? WithoutGroupPrefix(definition) : fallbackName);
        material.AddProperty(&kUsualGrey, 1, AI_MATKEY_COLOR_DIFFUSE);
        const FilledMaterial filled = isDefined ? mFillMaterial(material, drawn) : FilledMaterial();
        entry->second.uvs = filled.uvs;
        if (filled.isIncomplete) {
            HideIfDecal(material, group, definition);
        }
    }
    return entry->second;
}

Game::SceneBuilder::AddedMesh ModelImporter::AddMesh(const Geometry &geometry, std::string_view name, unsigned material, int parent) {
    mBuilder.Context().budget.Spend(geometry.file, geometry.name.text.size() + name.size(), 4, "bytes of names");
    const Game::SceneBuilder::AddedMesh added = mBuilder.AddMesh(name, material, parent);
    mBuilder.NodeMetadata(added.node).SetText(AI_METADATA_SIMS2_RESOURCE_NAME, geometry.name.text);
    mBuilder.NodeMetadata(added.node).SetInteger(AI_METADATA_SIMS2_PLACEMENT, mPlacement);
    return added;
}

void ModelImporter::AddGroups(const PlacedGeometry &placement, AddedModel &model) {
    Game::Budget &budget = mBuilder.Context().budget;
    const Geometry &geometry = placement.source->geometry;
    const std::string pairs = PairsToText(geometry.morphs);
    GroupSource source{ geometry, Game::SkinBuilder(mBuilder, model.skeleton.BonesOf(placement)), MorphNames(geometry.morphs) };
    std::string rawNames = RawNameLine(geometry.name.text);
    for (const MorphPair &pair : geometry.morphs) {
        rawNames += RawNameLine(pair.group) + RawNameLine(pair.channel);
    }
    std::map<uint32_t, VertexBuffer> buffers;
    for (const DrawnGroup &drawn : placement.groups) {
        const Group &group = geometry.groups[drawn.index];
        budget.Spend(geometry.file, pairs.size() + drawn.material.size(), 8, "bytes of names");
        const auto [buffer, isNew] = buffers.try_emplace(group.linkage);
        if (isNew) {
            budget.Spend(geometry.file, geometry.linkages[group.linkage].elements.size(), sizeof(VertexArray), "elements");
            buffer->second = ResolveLinkage(geometry, group.linkage);
        }
        const AddedMaterial material = MaterialOf(drawn, group);
        const auto [mesh, node] = AddMesh(geometry, group.name, material.index, model.skeleton.SceneNode(placement.node));
        Game::Metadata &metadata = mBuilder.NodeMetadata(node);
        metadata.SetText(AI_METADATA_SIMS2_GROUP, group.name);
        metadata.SetInteger(AI_METADATA_SIMS2_DRAW_ORDER, group.drawOrder);
        if (drawn.isRecolored) {
            metadata.SetText(AI_METADATA_SIMS2_RECOLOR_MATERIAL, drawn.material);
        }
        if (const std::string raw = rawNames + RawNameLine(group.name); !raw.empty()) {
            metadata.SetBytes(AI_METADATA_SIMS2_RAW_NAMES, Game::ByteView(raw));
        }
        if (!pairs.empty()) {
            metadata.SetText(AI_METADATA_SIMS2_MORPHS, pairs);
        }
        MorphedMesh morphed{ node, {} };
        for (const uint8_t morph : FillMesh(mBuilder, mesh, source, group, buffer->second)) {
            morphed.morphs.push_back(geometry.morphs[morph]);
        }
        if (material.uvs == UvSource::PlaceOnLot) {
            ProjectFromAbove(mesh);
        }
        if (!morphed.morphs.empty()) {
            model.morphedMeshes.push_back(std::move(morphed));
        }
    }
}

void ModelImporter::AddHulls(const PlacedGeometry &placement, const Sims2Skeleton &skeleton) {
    const Geometry &geometry = placement.source->geometry;
    AddHull(geometry, geometry.staticHull, kStaticHullName, skeleton.SceneNode(placement.node));
    for (size_t id = 0; id < std::min(geometry.jointHulls.size(), geometry.binds.size()); ++id) {
        AddHull(geometry, geometry.jointHulls[id], Game::Concat(NumberedJointName(id), kHullSuffix), skeleton.JointNode(id));
    }
}

void ModelImporter::AddHull(const Geometry &geometry, const Hull &hull, std::string_view name, int parent) {
    if (const size_t triangles = hull.indices.size() / 3; triangles > 0) {
        Group group;
        group.name = "hull";
        aiMesh &mesh = AddMesh(geometry, name, MaterialOf({ 0, "" }, group).index, parent).mesh;
        Game::MeshArrays arrays(mBuilder, mesh, hull.points.size(), triangles, [&](size_t i) { return hull.indices[i]; });
        arrays.Fill(mesh.mVertices, [&](uint32_t point) { return Game::ToVector(hull.points[point]); });
    }
}

} // namespace Assimp::Sims2

#endif
