#include "AssetLib/GameCommon/Import/SceneBuilder.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"

#include <assimp/config.h>

#include <algorithm>
#include <utility>

namespace Assimp::Game {

namespace {

constexpr WarningKind kNumbersMended{ "numbers-mended", Severity::Note };

void Adopt(aiNode &parent, std::unique_ptr<aiNode> child) {
    child->mParent = &parent;
    parent.mChildren[parent.mNumChildren++] = child.release();
}

/// Calls `visit(a, b, c)` with each corner of each triangle as `a`.
template <class Visit>
void ForEachCorner(const aiMesh &mesh, Visit visit) {
    std::for_each_n(mesh.mFaces, mesh.mNumFaces, [&](const aiFace &face) {
        const unsigned a = face.mIndices[0], b = face.mIndices[1], c = face.mIndices[2];
        visit(a, b, c), visit(b, c, a), visit(c, a, b);
    });
}

/// A bad one gets the mean of the sound ones in its triangles. The z of a sum counts its terms.
void MendUvs(const aiMesh &mesh, aiVector3D *uvs) {
    std::vector<aiVector3D> sums(mesh.mNumVertices);
    const auto term = [&](unsigned v) { return IsUsable(uvs + v, 1) ? aiVector3D(uvs[v].x, uvs[v].y, 1) : aiVector3D(); };
    ForEachCorner(mesh, [&](unsigned a, unsigned b, unsigned c) { sums[a] += term(b) + term(c); });
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
        uvs[v] = IsUsable(uvs + v, 1) ? uvs[v] : aiVector3D(sums[v].x, sums[v].y, 0) / std::max(sums[v].z, ai_real(1));
    }
}

/// A bad tangent follows u, and its bitangent v. Tools divide by zero where a triangle has no area in UV space.
void MendTangents(const aiMesh &mesh) {
    std::vector<aiVector3D> alongU(mesh.mNumVertices), alongV(mesh.mNumVertices);
    ForEachCorner(mesh, [&, uvs = mesh.mTextureCoords[0], points = mesh.mVertices](unsigned a, unsigned b, unsigned c) {
        const aiVector3D s = uvs != nullptr ? uvs[b] - uvs[a] : aiVector3D(), t = uvs != nullptr ? uvs[c] - uvs[a] : aiVector3D();
        alongU[a] += ((points[b] - points[a]) * t.y - (points[c] - points[a]) * s.y) * (s ^ t).z;
        alongV[a] += ((points[c] - points[a]) * s.x - (points[b] - points[a]) * t.x) * (s ^ t).z;
    });
    for (unsigned v = 0; mesh.mTangents != nullptr && v < mesh.mNumVertices; ++v) {
        aiVector3D &normal = mesh.mNormals[v], &tangent = mesh.mTangents[v], &bitangent = mesh.mBitangents[v];
        if (!IsUsable(&tangent, 1) || !IsUsable(&bitangent, 1) || bitangent == aiVector3D()) {
            tangent = UnitOr(tangent, UnitOr(alongU[v] - normal * (normal * alongU[v]), AnyPerpendicular(normal)));
            bitangent = (normal ^ tangent) * ai_real((normal ^ tangent) * alongV[v] < 0 ? -1 : 1);
        }
    }
}

/// The bad weights of a vertex share what its sound ones lack of 1.
void MendWeights(const aiMesh &mesh) {
    std::vector<ai_real> lacks(mesh.mNumVertices, 1), shares(mesh.mNumVertices);
    const auto forEachWeight = [&](auto visit) {
        std::for_each_n(mesh.mBones, mesh.mNumBones, [&](aiBone *bone) { std::for_each_n(bone->mWeights, bone->mNumWeights, visit); });
    };
    forEachWeight([&](const aiVertexWeight &one) {
        lacks[one.mVertexId] -= IsBadWeight(one.mWeight) ? 0 : one.mWeight;
        shares[one.mVertexId] += IsBadWeight(one.mWeight) ? 1 : 0;
    });
    forEachWeight([&](aiVertexWeight &one) {
        one.mWeight = IsBadWeight(one.mWeight) ? std::max(lacks[one.mVertexId], ai_real(0)) / shares[one.mVertexId] : one.mWeight;
    });
}

/// Makes anew what follows from the rest of the mesh. Positions do not.
void MendNumbers(ImportContext &context, const aiMesh &mesh) {
    const size_t count = mesh.mNumVertices;
    const auto needs = [&](bool hasBad, const char *what) {
        if (hasBad) {
            context.Warn(kNumbersMended, Concat(what, " of ", mesh.mName), "some ", what, " of mesh \"", mesh.mName,
                    "\" are not finite numbers of a usable size, and are made anew");
        }
        return hasBad;
    };
    for (aiVector3D *uvs : mesh.mTextureCoords) {
        if (needs(!IsUsable(uvs, count), "UVs")) {
            MendUvs(mesh, uvs);
        }
    }
    const bool hasBadNormals = needs(!IsUsable(mesh.mNormals, count), "normals");
    if (needs(!IsUsable(mesh.mTangents, count) || (!hasBadNormals && !IsUsable(mesh.mBitangents, count)), "tangents") || hasBadNormals) {
        MendNormals(mesh, mesh.mNormals, { 0, 0, 1 });
        MendTangents(mesh);
    }
    for (unsigned m = 0; hasBadNormals && m < mesh.mNumAnimMeshes; ++m) {
        if (aiVector3D *const normals = mesh.mAnimMeshes[m]->mNormals) {
            std::transform(normals, normals + count, mesh.mNormals, normals, UnitOr);
        }
    }
    const auto isBad = [](const aiVertexWeight &weight) { return IsBadWeight(weight.mWeight); };
    const auto hasBadWeight = [&](const aiBone *bone) { return std::count_if(bone->mWeights, bone->mWeights + bone->mNumWeights, isBad); };
    if (needs(std::any_of(mesh.mBones, mesh.mBones + mesh.mNumBones, hasBadWeight), "weights")) {
        MendWeights(mesh);
    }
}

/// Sizes this near count as the same, so that post-processing may drop some vertices.
bool AreSizesAlike(double a, double b) {
    constexpr double kFactor = 1.25;
    return a < b * kFactor && b < a * kFactor;
}

ai_real LongestOffset(const aiNode &node) {
    ai_real longest = Column(node.mTransformation, 3).Length();
    for (unsigned i = 0; i < node.mNumChildren; ++i) {
        longest = std::max(longest, LongestOffset(*node.mChildren[i]));
    }
    return longest;
}

ai_real ReachOf(const aiScene &scene) {
    ai_real square = 0;
    for (unsigned m = 0; m < scene.mNumMeshes; ++m) {
        const aiMesh &mesh = *scene.mMeshes[m];
        for (unsigned v = 0; mesh.mVertices != nullptr && v < mesh.mNumVertices; ++v) {
            square = std::max(square, mesh.mVertices[v].SquareLength());
        }
    }
    return scene.mNumMeshes > 0 ? std::sqrt(square) : LongestOffset(*scene.mRootNode);
}

} // namespace

SceneBuilder::SceneBuilder(ImportContext &context, const Family &family, std::string_view modelName) :
        mContext(context), mFamily(family), mModelName(modelName.empty() || modelName.front() == '$' ? "model" : modelName) {
    mModelMetadata.SetText(AI_METADATA_GAME_FAMILY, family.name);
    mModelMetadata.SetReal(AI_METADATA_GAME_METRES_PER_UNIT, family.metresPerUnit);
}

int SceneBuilder::AddNode(std::string_view name, int parent, const aiMatrix4x4 &local) {
    const bool isTop = parent == kModelNode;
    const unsigned depth = isTop ? 1 : mNodes[parent].depth + 1;
    mContext.budget.Check(mContext.path, mNodes.size() + 1, Limits::kNodes);
    mContext.budget.Check(mContext.path, depth, Limits::kNesting);
    auto node = std::make_unique<aiNode>(mNodeNames.Take(name.empty() || name.front() == '\0' ? "node" : name));
    node->mTransformation = local;
    mNodes.push_back({ std::move(node), parent, depth, isTop ? local : mNodes[parent].world * local, {} });
    return static_cast<int>(mNodes.size()) - 1;
}

aiMaterial &SceneBuilder::AddMaterial(std::string_view name) {
    constexpr uint64_t kUsualProperties = 16;
    Spend(1, kUsualProperties * sizeof(aiMaterialProperty), "material");
    aiMaterial &material = *mMaterials.emplace_back(std::make_unique<aiMaterial>());
    const aiString unique(mMaterialNames.Take(name.empty() ? AI_DEFAULT_MATERIAL_NAME : name));
    material.AddProperty(&unique, AI_MATKEY_NAME);
    return material;
}

unsigned SceneBuilder::AddTexture(std::unique_ptr<aiTexture> texture) {
    mTextures.push_back(std::move(texture));
    return static_cast<unsigned>(mTextures.size()) - 1;
}

SceneBuilder::AddedMesh SceneBuilder::AddMesh(std::string_view name, unsigned material, int parent) {
    const int index = AddNode(name.empty() ? "mesh" : name, parent, {});
    aiNode &node = *mNodes.back().node;
    node.mMeshes = new unsigned[1]{ static_cast<unsigned>(mMeshes.size()) };
    node.mNumMeshes = 1;
    aiMesh &mesh = *mMeshes.emplace_back(std::make_unique<aiMesh>());
    mesh.mName = node.mName;
    mesh.mMaterialIndex = material;
    mesh.mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
    return { mesh, index };
}

void SceneBuilder::AddClip(std::unique_ptr<aiAnimation> clip) {
    mContext.budget.Check(mContext.path, mClips.size() + 1, Limits::kClips);
    mClips.push_back(std::move(clip));
}

void SceneBuilder::RecordBoneOrder() {
    std::string names;
    size_t count = 0;
    for (const PendingNode &node : mNodes) {
        if (node.node->mNumMeshes == 0) {
            names.append(count++ == 0 ? "" : "\n").append(ToView(node.node->mName));
        }
    }
    if (count > 1) {
        mModelMetadata.SetText(AI_METADATA_GAME_BONE_ORDER, names);
    }
}

void SceneBuilder::FinishNodes(aiScene &scene) {
    auto modelNode = std::make_unique<aiNode>(mNodeNames.Take(mModelName));
    aiNode &model = *modelNode;
    model.mTransformation = mFamily.ToScene();
    model.mMetaData = mModelMetadata.Make();
    scene.mRootNode = new aiNode(mNodeNames.Take("<root>"));
    scene.mRootNode->mChildren = new aiNode *[1];
    Adopt(*scene.mRootNode, std::move(modelNode));

    // Both lists have the model node first, and node N at N + 1.
    std::vector<aiNode *> nodes{ &model };
    std::vector<unsigned> childCounts(mNodes.size() + 1);
    for (const PendingNode &node : mNodes) {
        nodes.push_back(node.node.get());
        ++childCounts[node.parent + 1];
    }
    for (size_t i = 0; i < nodes.size(); ++i) {
        nodes[i]->mChildren = childCounts[i] == 0 ? nullptr : new aiNode *[childCounts[i]];
    }
    for (PendingNode &node : mNodes) {
        node.node->mMetaData = node.metadata.Make();
        Adopt(*nodes[node.parent + 1], std::move(node.node));
    }
}

void SceneBuilder::Finish(aiScene &scene) {
    RecordBoneOrder();
    if (!mClips.empty()) {
        std::vector<std::string> names(mClips.size());
        std::transform(mClips.begin(), mClips.end(), names.begin(), [](const auto &clip) { return ToView(clip->mName); });
        mModelMetadata.SetText(AI_METADATA_GAME_IMPORTED_CLIPS, Join(names, "\n"));
    }
    FinishNodes(scene);
    RequireFinite(*scene.mRootNode, mContext.path);
    for (const std::unique_ptr<aiMesh> &mesh : mMeshes) {
        MendNumbers(mContext, *mesh);
        RequireFiniteShape(*mesh, mContext.path);
    }
    MoveInto(mClips, scene.mAnimations, scene.mNumAnimations);
    MoveInto(mMeshes, scene.mMeshes, scene.mNumMeshes);
    MoveInto(mMaterials, scene.mMaterials, scene.mNumMaterials);
    MoveInto(mTextures, scene.mTextures, scene.mNumTextures);
    if (scene.mNumMeshes == 0) {
        scene.mFlags |= AI_SCENE_FLAGS_INCOMPLETE;
    }
    Metadata metadata;
    metadata.SetText(AI_METADATA_GAME_FAMILY, mFamily.name);
    metadata.SetReal(AI_METADATA_GAME_METRES_PER_UNIT, mFamily.metresPerUnit);
    metadata.SetReal(kFbxCentimetresPerUnit, 100 * mFamily.metresPerUnit);
    const ai_real scale = mFamily.metresPerUnit * mContext.properties.GetPropertyFloat(AI_CONFIG_GLOBAL_SCALE_FACTOR_KEY, 1);
    if (mFamily.metresPerUnit != 1 && !AreSizesAlike(scale, 1)) {
        metadata.SetReal(AI_METADATA_GAME_SCALED_REACH, static_cast<float>(scale * ReachOf(scene)));
    }
    scene.mMetaData = metadata.Make();
}

bool WasScaledToMetres(const aiScene &scene) {
    const std::optional<double> scaledReach = Metadata(scene.mMetaData).Real(AI_METADATA_GAME_SCALED_REACH);
    return scaledReach && AreSizesAlike(*scaledReach, ReachOf(scene));
}

} // namespace Assimp::Game
