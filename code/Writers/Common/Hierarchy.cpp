#include "Writers/Common/Hierarchy.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"

#include <numeric>

namespace Assimp::Interchange {

namespace {

bool IsAttachment(const aiNode &node) {
    bool isAttachment = false;
    return node.mMetaData != nullptr && node.mMetaData->Get(AI_METADATA_GAME_ATTACHMENT, isAttachment) && isAttachment;
}

/// Sets the node's pose and scale. False if they cannot say all that the matrix does.
bool Decompose(const aiMatrix4x4 &local, Node &node) {
    constexpr ai_real kRounding = ai_real(1e-5), kVisibleShear = ai_real(1e-3);
    node.pose = Game::RigidPart(local);
    const aiMatrix4x4 rigid = node.pose.Matrix();
    for (unsigned axis = 0; axis < 3; ++axis) {
        const ai_real scale = Game::Column(rigid, axis) * Game::Column(local, axis);
        node.scale[axis] = std::abs(scale - 1) < kRounding ? 1 : scale;
    }
    aiMatrix4x4 scaling;
    return Game::AreNear(local, rigid * aiMatrix4x4::Scaling(node.scale, scaling), 1, kVisibleShear);
}

} // namespace

Hierarchy::Hierarchy(Game::ExportContext &context) :
        mContext(context) {
    Game::RequireFinite(*context.scene.mRootNode, context.path);
    for (unsigned m = 0; m < context.scene.mNumMeshes; ++m) {
        Game::RequireFinite(*context.scene.mMeshes[m], context.path);
    }
    ListSceneNodes();
    MarkDrivenNodes();
    const size_t top = ChooseTop();
    MarkSkeleton(top);
    mNodes.reserve(mSceneNodes.size() + 1);
    Place(mSceneNodes[top], mSceneNodes[top].isJoint ? Add("<top>", -1, {}, false) : -1);
    for (size_t i = top + 1; i < mSceneNodes.size(); ++i) {
        Place(mSceneNodes[i], mSceneNodes[mSceneNodes[i].parent].index);
    }
    if (context.scene.HasCameras() || context.scene.HasLights()) {
        Game::Warn(context.path, "cameras and lights are left out");
    }
}

int Hierarchy::Find(const aiString &name) const {
    const auto found = mSceneNodesByName.find(Game::ToView(name));
    return found == mSceneNodesByName.end() ? -1 : mSceneNodes[found->second].index;
}

std::vector<int> Hierarchy::FindMeshes(const aiString &name) const {
    const auto found = mSceneNodesByName.find(Game::ToView(name));
    if (found == mSceneNodesByName.end()) {
        return {};
    }
    std::vector<int> nodes(mSceneNodes[found->second].node->mNumMeshes);
    std::iota(nodes.begin(), nodes.end(), mSceneNodes[found->second].firstMesh);
    return nodes;
}

int Hierarchy::AddFixedJoint(std::string_view name) {
    return Add(name, 0, {}, true);
}

void Hierarchy::ListSceneNodes() {
    for (const auto [node, parent] : Game::ListNodes(mContext, mContext.scene)) {
        mSceneNodesByName.emplace(Game::ToView(node->mName), static_cast<int>(mSceneNodes.size()));
        mSceneNodes.push_back({ node, parent });
    }
}

// Whatever has weights or a channel is a joint, so that a clip is one action in Blender.
void Hierarchy::MarkDrivenNodes() {
    const auto mark = [&](const aiString &name) {
        if (const auto found = mSceneNodesByName.find(Game::ToView(name)); found != mSceneNodesByName.end()) {
            mSceneNodes[found->second].isJoint = true;
        }
    };
    const aiScene &scene = mContext.scene;
    for (unsigned m = 0; m < scene.mNumMeshes; ++m) {
        for (unsigned b = 0; b < scene.mMeshes[m]->mNumBones; ++b) {
            mark(scene.mMeshes[m]->mBones[b]->mName);
        }
    }
    for (unsigned a = 0; a < scene.mNumAnimations; ++a) {
        for (unsigned c = 0; c < scene.mAnimations[a]->mNumChannels; ++c) {
            mark(scene.mAnimations[a]->mChannels[c]->mNodeName);
        }
    }
}

// The model node, unless post-processing has given the root a job.
size_t Hierarchy::ChooseTop() const {
    const aiNode &root = *mSceneNodes[0].node;
    const bool isIdle =
            root.mNumMeshes == 0 && root.mMetaData == nullptr && root.mTransformation == aiMatrix4x4() && !mSceneNodes[0].isJoint;
    return isIdle && root.mNumChildren == 1 && !mSceneNodes[1].isJoint ? 1 : 0;
}

// A branch of the top node is skeleton if something in it is driven, or if it has no meshes and so is no mere group of them.
// There, every node without a mesh is a joint, but for attachments: editors take those better as empties.
void Hierarchy::MarkSkeleton(size_t top) {
    std::vector<bool> leadsToMesh(mSceneNodes.size());
    for (size_t i = mSceneNodes.size(); i-- > top + 1;) {
        const auto parent = static_cast<size_t>(mSceneNodes[i].parent);
        leadsToMesh[i] = leadsToMesh[i] || mSceneNodes[i].node->mNumMeshes != 0;
        leadsToMesh[parent] = leadsToMesh[parent] || leadsToMesh[i];
        mSceneNodes[parent].isJoint |= mSceneNodes[i].isJoint && parent != top;
    }
    for (size_t i = top + 1; i < mSceneNodes.size(); ++i) {
        SceneNode &own = mSceneNodes[i];
        const bool startsBranch = static_cast<size_t>(own.parent) == top;
        const bool mayJoin = startsBranch ? !leadsToMesh[i] : mSceneNodes[own.parent].isJoint;
        own.isJoint |= mayJoin && own.node->mNumMeshes == 0 && !IsAttachment(*own.node);
    }
}

void Hierarchy::Place(SceneNode &source, int parent) {
    const aiNode &node = *source.node;
    source.index = Add(Game::ToView(node.mName), parent, node.mTransformation, source.isJoint);
    mNodes.back().metadata = node.mMetaData;
    const bool holdsFirstMesh = parent >= 0 && !source.isJoint;
    source.firstMesh = source.index + (holdsFirstMesh ? 0 : 1);
    for (unsigned i = 0; i < node.mNumMeshes; ++i) {
        const aiMesh &mesh = *mContext.scene.mMeshes[node.mMeshes[i]];
        if (i > 0 || !holdsFirstMesh) {
            Add(Game::ToView(mesh.mName), source.index, {}, false);
        }
        if (std::any_of(mesh.mFaces, mesh.mFaces + mesh.mNumFaces, [](const aiFace &face) { return face.mNumIndices >= 3; })) {
            // Several nodes may show one mesh, and each writes it.
            constexpr uint64_t kUsualVertexSize = 64;
            mContext.budget.Spend(mContext.path, mesh.mNumVertices, kUsualVertexSize, "vertices");
            mNodes.back().mesh = &mesh;
        } else {
            Game::Warn(mContext.path, "mesh \"", mesh.mName, "\" has no triangles, and is left out");
        }
    }
}

int Hierarchy::Add(std::string_view name, int parent, const aiMatrix4x4 &local, bool isJoint) {
    const auto index = static_cast<int>(mNodes.size());
    Node &node = mNodes.emplace_back();
    node.name = mNames.Take(name.empty() ? "node" : name);
    node.parent = parent;
    node.world = parent < 0 ? local : mNodes[parent].world * local;
    if (!Game::IsUsable(&node.world, 1)) {
        Game::Fail(mContext.path, "the transforms down to node \"", node.name, "\" do not give finite numbers of a usable size");
    }
    if (!Decompose(local, node)) {
        Game::Warn(mContext.path, "the shear of node \"", node.name, "\" is lost");
    }
    if (isJoint) {
        node.joint = static_cast<int>(mJoints.size());
        mJoints.push_back(index);
    }
    return index;
}

Binding BindingOf(Game::ExportContext &context, const Hierarchy &hierarchy, size_t meshNode) {
    constexpr ai_real kRounding = ai_real(1e-4);
    const aiMesh &mesh = *hierarchy[meshNode].mesh;
    Binding binding{ {}, hierarchy[meshNode].world };
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        const int node = hierarchy.Find(bone.mName);
        if (node < 0) {
            Game::Fail(context.path, "bone \"", bone.mName, "\" of mesh \"", mesh.mName, "\" has no node");
        }
        context.budget.Spend(context.path, bone.mNumWeights, sizeof(aiVertexWeight), "weights");
        for (const aiVertexWeight *weight = bone.mWeights; weight != bone.mWeights + bone.mNumWeights; ++weight) {
            if (weight->mVertexId >= mesh.mNumVertices) {
                Game::Fail(context.path, "bone \"", bone.mName, "\" weights vertex ", weight->mVertexId, ", but its mesh has ",
                        mesh.mNumVertices);
            }
        }
        binding.bones.push_back({ node, &bone });
    }
    if (!binding.bones.empty()) {
        // The bones say where a skinned mesh is. Its node nearly always agrees, and has the rounder numbers.
        const aiMatrix4x4 &joint = hierarchy[binding.bones[0].node].world, byBone = joint * binding.bones[0].bone->mOffsetMatrix;
        if (!Game::AreNear(binding.world, byBone, 1 + Game::Column(joint, 3).Length(), kRounding)) {
            binding.world = byBone;
        }
    }
    return binding;
}

aiMatrix4x4 InverseOrIdentity(const aiMatrix4x4 &matrix) {
    const aiMatrix4x4 inverse = Game::Inverted(matrix);
    return Game::IsUsable(&inverse, 1) ? inverse : aiMatrix4x4();
}

} // namespace Assimp::Interchange
