#include "Writers/Fbx/FbxMeshes.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Export/BuildPart.h"
#include "AssetLib/GameCommon/Export/ColorCurves.h"

namespace Assimp::Fbx {

namespace {

/// The first `Width` numbers of each item.
template <unsigned Width, class Item>
auto Components(const Item *items, size_t count) {
    return MakeArray<double>(Width * count, [=](auto put) {
        for (const Item *item = items; item != items + count; ++item) {
            for (unsigned i = 0; i < Width; ++i) {
                put((*item)[i]);
            }
        }
    });
}

std::string NumberedName(const char *name, unsigned number) {
    return number == 0 ? name : Game::Concat(name, ".00", number);
}

class LayerWriter {
public:
    LayerWriter(Document &document, const aiMesh &mesh) :
            mDocument(document), mMesh(mesh) {}

    void Write(bool withWhiteSet) {
        PerVertex<3>("LayerElementNormal", 0, "", "Normals", mMesh.mNormals);
        if (mMesh.HasTangentsAndBitangents()) {
            PerVertex<3>("LayerElementBinormal", 0, UvSetName(0), "Binormals", mMesh.mBitangents);
            PerVertex<3>("LayerElementTangent", 0, UvSetName(0), "Tangents", mMesh.mTangents);
        }
        WriteColors(withWhiteSet);
        for (unsigned set = 0; mMesh.HasTextureCoords(set); ++set) {
            PerVertex<2>("LayerElementUV", set, UvSetName(set), "UV", mMesh.mTextureCoords[set]);
        }
        OpenElement("LayerElementMaterial", 0, "", "AllSame", "IndexToDirect");
        mDocument.Leaf("Materials", ArrayOf<int32_t>(std::array{ 0 }));
        mDocument.Close();
        ListLayers();
    }

private:
    void WriteColors(bool withWhiteSet) {
        unsigned layer = 0;
        const auto add = [&](const aiColor4D *colors) {
            PerVertex<4>("LayerElementColor", layer, NumberedName("Col", layer), "Colors", colors);
            ++layer;
        };
        if (withWhiteSet) {
            add(std::vector(mMesh.mNumVertices, aiColor4D(1, 1, 1, Game::kAlphaOfFbxWhiteSet)).data());
        }
        for (unsigned set = 0; mMesh.HasVertexColors(set); ++set) {
            add(mMesh.mColors[set]);
        }
    }

    void OpenElement(const char *type, unsigned layer, std::string_view name, const char *mapping, const char *reference) {
        mLayers.resize(std::max<size_t>(mLayers.size(), layer + 1));
        mLayers[layer].push_back(type);
        mDocument.Open(type, static_cast<int32_t>(layer));
        mDocument.Leaf("Version", 101);
        mDocument.Leaf("Name", name);
        mDocument.Leaf("MappingInformationType", mapping);
        mDocument.Leaf("ReferenceInformationType", reference);
    }

    template <unsigned Width, class Item>
    void PerVertex(const char *type, unsigned layer, std::string_view name, const char *record, const Item *items) {
        if (items != nullptr) {
            OpenElement(type, layer, name, "ByVertice", "Direct");
            mDocument.Leaf(record, Components<Width>(items, mMesh.mNumVertices));
            mDocument.Close();
        }
    }

    void ListLayers() {
        for (int32_t layer = 0; layer < static_cast<int32_t>(mLayers.size()); ++layer) {
            mDocument.Open("Layer", layer);
            mDocument.Leaf("Version", 100);
            for (const char *type : mLayers[layer]) {
                mDocument.Open("LayerElement");
                mDocument.Leaf("Type", type);
                mDocument.Leaf("TypedIndex", layer);
                mDocument.Close();
            }
            mDocument.Close();
        }
    }

    Document &mDocument;
    const aiMesh &mMesh;
    /// The types of element in each layer.
    std::vector<std::vector<const char *>> mLayers;
};

Id WriteMorph(Document &document, const Interchange::MorphDeltas &morph) {
    constexpr double kPercent = 100;
    const Id shape = document.OpenObject(ObjectKind::Geometry, morph.name, "Geometry", "Shape");
    document.Leaf("Version", 100);
    document.Leaf("Indexes", ArrayOf<int32_t>(morph.vertices));
    document.Leaf("Vertices", Components<3>(morph.positions.data(), morph.positions.size()));
    document.Leaf("Normals", Components<3>(morph.normals.data(), morph.normals.size()));
    document.Close();

    const Id channel = document.OpenObject(ObjectKind::Deformer, morph.name, "SubDeformer", "BlendShapeChannel");
    document.Leaf("Version", 100);
    document.OpenProperties();
    document.Number("DeformPercent", kPercent * morph.weight);
    document.Close();
    document.Leaf("DeformPercent", kPercent * morph.weight);
    document.Leaf("FullWeights", ArrayOf<double>(std::array{ kPercent }));
    document.Close();
    document.Connect(shape, channel);
    return channel;
}

// Blender welds a bone to its parent if it sits on the parent's tail, which points along Y, and then ignores its translation keys.
// A shift of a few rounding errors keeps it free.
std::vector<aiVector3D> ShiftsOffTails(const Interchange::Hierarchy &hierarchy, const Interchange::ClipReader &clips) {
    constexpr ai_real kShift = ai_real(4e-6);
    std::vector<aiVector3D> shifts(hierarchy.Nodes().size());
    for (const int index : hierarchy.Joints()) {
        const Interchange::WrittenNode &node = hierarchy[index], &parent = hierarchy[node.parent];
        const aiVector3D &position = node.pose.position;
        const ai_real shift = kShift * (Game::Column(node.world, 3).Length() + position.y);
        const bool isOnAxis = parent.joint >= 0 && position.y > 0 && std::abs(position.x) < shift / 2 && std::abs(position.z) < shift / 2;
        if (isOnAxis && clips.Moves(index, Interchange::TrackTarget::Translation)) {
            const aiVector3D side = Game::UnitOr(Game::Column(parent.world, 0), { 1, 0, 0 });
            shifts[index] = side * (side * shifts[node.parent] > 0 ? -shift : shift);
        }
    }
    return shifts;
}

} // namespace

std::string UvSetName(unsigned set) {
    return NumberedName("UVMap", set);
}

Id WriteGeometry(Game::ExportContext &context, Document &document, std::string_view name, const aiMesh &mesh) {
    const std::vector<uint32_t> indices = Game::TrianglesOf(context, mesh, Game::ToView(mesh.mName));
    const Id geometry = document.OpenObject(ObjectKind::Geometry, name, "Geometry", "Mesh");
    document.Leaf("GeometryVersion", 124);
    document.Leaf("Vertices", Components<3>(mesh.mVertices, mesh.mNumVertices));
    document.Leaf("PolygonVertexIndex", MakeArray<int32_t>(indices.size(), [&](auto put) {
        for (size_t i = 0; i < indices.size(); i += 3) {
            put(indices[i]);
            put(indices[i + 1]);
            put(~indices[i + 2]); // ends the polygon
        }
    }));
    LayerWriter(document, mesh).Write(Interchange::NeedsWhiteColorSet(context.scene, mesh));
    document.Close();
    return geometry;
}

std::vector<Id> WriteMorphs(Game::ExportContext &context, Document &document, std::string_view name, const aiMesh &mesh, Id geometry) {
    std::vector<Id> channels;
    if (mesh.mNumAnimMeshes != 0) {
        const Id blendShape = document.OpenObject(ObjectKind::Deformer, name, "Deformer", "BlendShape");
        document.Leaf("Version", 100);
        document.Close();
        document.Connect(blendShape, geometry);
        for (unsigned morph = 0; morph < mesh.mNumAnimMeshes; ++morph) {
            channels.push_back(WriteMorph(document, Interchange::DeltasOf(context, mesh, morph)));
            document.Connect(channels.back(), blendShape);
        }
    }
    return channels;
}

SkeletonWriter::SkeletonWriter(Document &document, const Interchange::Hierarchy &hierarchy, const Interchange::ClipReader &clips,
        const std::vector<Id> &models) :
        mDocument(document), mHierarchy(hierarchy), mModels(models), mShifts(ShiftsOffTails(hierarchy, clips)) {
    for (const Interchange::WrittenNode &node : hierarchy.Nodes()) {
        mWorlds.push_back(node.world);
    }
}

aiMatrix4x4 SkeletonWriter::BindWorld(size_t node) const {
    aiMatrix4x4 world = mWorlds[node];
    for (unsigned axis = 0; axis < 3; ++axis) {
        world[axis][3] += mShifts[node][axis];
    }
    return world;
}

void SkeletonWriter::WriteSkin(size_t meshNode, const Interchange::Binding &binding, Id geometry) {
    if (binding.bones.empty()) {
        return;
    }
    mWorlds[meshNode] = binding.world;
    const Id skin = mDocument.OpenObject(ObjectKind::Deformer, mHierarchy[meshNode].name, "Deformer", "Skin");
    mDocument.Leaf("Version", 101);
    mDocument.Leaf("Link_DeformAcuracy", 50.0);
    mDocument.Close();
    mDocument.Connect(skin, geometry);
    for (const Interchange::Binding::Bone &bone : binding.bones) {
        const Id cluster = WriteCluster(bone, binding.world);
        mDocument.Connect(cluster, skin);
        mDocument.Connect(mModels[bone.node], cluster);
    }
}

Id SkeletonWriter::WriteCluster(const Interchange::Binding::Bone &bone, const aiMatrix4x4 &meshWorld) {
    const aiVertexWeight *const first = bone.bone->mWeights, *const end = first + bone.bone->mNumWeights;
    const auto count = static_cast<size_t>(std::count_if(first, end, Interchange::Counts));
    const auto each = [&](auto field) {
        return [=](auto put) {
            for (const aiVertexWeight *weight = first; weight != end; ++weight) {
                if (Interchange::Counts(*weight)) {
                    put(weight->*field);
                }
            }
        };
    };
    mWorlds[bone.node] = meshWorld * Interchange::InverseOrIdentity(bone.bone->mOffsetMatrix);
    const Id cluster = mDocument.OpenObject(ObjectKind::Deformer, mHierarchy[bone.node].name, "SubDeformer", "Cluster");
    mDocument.Leaf("Version", 100);
    mDocument.Leaf("UserData", "", "");
    if (count != 0) {
        mDocument.Leaf("Indexes", MakeArray<int32_t>(count, each(&aiVertexWeight::mVertexId)));
        mDocument.Leaf("Weights", MakeArray<double>(count, each(&aiVertexWeight::mWeight)));
    }
    mDocument.Matrix("Transform", bone.bone->mOffsetMatrix);
    mDocument.Matrix("TransformLink", BindWorld(bone.node));
    mDocument.Matrix("TransformAssociateModel", mWorlds[0]);
    mDocument.Close();
    return cluster;
}

void SkeletonWriter::WriteBindPose() {
    if (mHierarchy.Joints().empty()) {
        return;
    }
    mDocument.OpenObject(ObjectKind::Pose, mHierarchy[0].name, "Pose", "BindPose");
    mDocument.Leaf("Type", "BindPose");
    mDocument.Leaf("Version", 100);
    mDocument.Leaf("NbPoseNodes", static_cast<int32_t>(mWorlds.size()));
    for (size_t node = 0; node < mWorlds.size(); ++node) {
        mDocument.Open("PoseNode");
        mDocument.Leaf("Node", mModels[node]);
        mDocument.Matrix("Matrix", BindWorld(node));
        mDocument.Close();
    }
    mDocument.Close();
}

} // namespace Assimp::Fbx
