#include "Writers/Fbx/FbxMeshesSkeleton.h"

#include "AssetLib/GameCommon/Core/MathsDirections.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"

namespace Assimp::Fbx {

namespace {

// Blender welds a bone to its parent if it sits on the parent's tail, which points along Y, and then ignores its translation keys.
// A shift of a few rounding errors keeps it free.
std::vector<aiVector3D> ShiftsOffTails(const Interchange::Hierarchy &hierarchy, const Interchange::ClipReader &clips) {
    constexpr ai_real kShift = ai_real(4e-6);
    std::vector<aiVector3D> shifts(hierarchy.Nodes().size());
    for (const int index : hierarchy.Joints()) {
        const Interchange::Node &node = hierarchy[index], &parent = hierarchy[node.parent];
        const aiVector3D &position = node.pose.position;
        const ai_real shift = kShift * (Game::Column(node.world, 3).Length() + position.y);
        const bool isOnAxis = parent.joint >= 0 && position.y > 0 && std::abs(position.x) < shift / 2 && std::abs(position.z) < shift / 2;
        if (isOnAxis && clips.Moves(index, Interchange::Property::Translation)) {
            const aiVector3D side = Game::UnitOr(Game::Column(parent.world, 0), { 1, 0, 0 });
            shifts[index] = side * (side * shifts[node.parent] > 0 ? -shift : shift);
        }
    }
    return shifts;
}

} // namespace

SkeletonWriter::SkeletonWriter(Document &document, const Interchange::Hierarchy &hierarchy, const Interchange::ClipReader &clips,
        const std::vector<Id> &models) :
        mDocument(document), mHierarchy(hierarchy), mModels(models), mShifts(ShiftsOffTails(hierarchy, clips)) {
    for (const Interchange::Node &node : hierarchy.Nodes()) {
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
    const Id skin = mDocument.OpenObject(Kind::Deformer, mHierarchy[meshNode].name, "Deformer", "Skin");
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
    const Id cluster = mDocument.OpenObject(Kind::Deformer, mHierarchy[bone.node].name, "SubDeformer", "Cluster");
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
    mDocument.OpenObject(Kind::Pose, mHierarchy[0].name, "Pose", "BindPose");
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
