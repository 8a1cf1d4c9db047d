#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BuildPart.h"

#include "AssetLib/GameCommon/Core/MathsDirections.h"
#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/BuildPartPartWeights.h"
#include "AssetLib/GameCommon/Export/Tangents.h"
#include "AssetLib/GameCommon/Export/BuildPartTriangles.h"
#include "AssetLib/GameCommon/Export/BuildPartVertexMover.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/TextUniqueNames.h"

namespace Assimp::Game {

namespace {

class PartBuilder {
public:
    PartBuilder(ExportContext &context, const FormatRules &rules, const SceneTree &tree, const BindPose &bind, const Placement &placement) :
            mContext(context), mRules(rules), mTree(tree), mPlacement(placement), mMesh(*placement.mesh), mMover(bind, placement) {}

    Part Build() {
        CopyNames();
        CopyTriangles();
        mPart.positions = Map<aiVector3D>([&](size_t v) { return mMover.Point(v, mMesh.mVertices[v]); });
        RequireUsable(IsUsable(mPart.positions.data(), mPart.positions.size()), "position");
        mPart.normals =
                Map<aiVector3D>([&](size_t v) { return mMesh.mNormals != nullptr ? mMover.Normal(v, mMesh.mNormals[v]) : aiVector3D(); });
        CopyUvsAndColors();
        // Other importers disagree on the sign of bitangents.
        if (mRules.hasTangents && mTree.origin == Origin::Game && mMesh.HasTangentsAndBitangents()) {
            mPart.tangents = Map<Float4>([&](size_t v) { return TangentAt(v); });
        }
        if (mRules.hasMorphs) {
            CopyMorphs();
        }
        return std::move(mPart);
    }

private:
    template <class T, class ValueAt>
    std::vector<T> Map(ValueAt valueAt) const {
        std::vector<T> values(mMesh.mVertices != nullptr ? mMesh.mNumVertices : 0);
        for (size_t v = 0; v < values.size(); ++v) {
            values[v] = valueAt(v);
        }
        return values;
    }

    void RequireUsable(bool isUsable, const char *what) const {
        if (!isUsable) {
            FailOnNumber(mContext.path, Concat("a ", what, " of mesh"), mPart.nodeName);
        }
    }

    void CopyNames() {
        const SceneTree::Node &node = mTree.nodes[mPlacement.node];
        const bool nodeTells = !node.name.empty() && (node.parent >= 0 || mMesh.mName.length == 0);
        mPart.nodeName = ToUtf8(nodeTells ? node.name : ToView(mMesh.mName));
        mPart.name = mPart.nodeName.empty() ? "mesh" : WithoutNumberSuffix(mPart.nodeName);
        mPart.material = mMesh.mMaterialIndex;
        if (aiString name; mPart.material < mTree.scene.mNumMaterials &&
                           mTree.scene.mMaterials[mPart.material]->Get(AI_MATKEY_NAME, name) == aiReturn_SUCCESS) {
            mPart.materialName = ToUtf8(ToView(name));
        }
        for (int above = mPlacement.node; above >= 0 && above != mTree.modelNode; above = mTree.nodes[above].parent) {
            Metadata outer(mTree.nodes[above].source->mMetaData);
            outer.Overlay(mPart.metadata);
            mPart.metadata = std::move(outer);
        }
    }

    void CopyTriangles() {
        mPart.indices = TrianglesOf(mContext, mMesh, mPart.nodeName);
        if (mPlacement.matrix.Determinant() < 0) {
            ReverseWinding(mPart);
        }
    }

    /// glTF's first set always tints, so colours that are data follow a white one there.
    bool StartsWithBlankColors() const {
        const auto isWhite = [](const aiColor4D &color) { return color == aiColor4D(1, 1, 1, 1); };
        return mTree.origin == Origin::Gltf && &mRules.family == &kSims3 && mMesh.mColors[0] != nullptr &&
               std::all_of(mMesh.mColors[0], mMesh.mColors[0] + mMesh.mNumVertices, isWhite);
    }

    void CopyUvsAndColors() {
        const size_t uvSets = mMesh.GetNumUVChannels(), colorSets = mMesh.GetNumColorChannels();
        for (size_t set = 0; set < std::clamp<size_t>(uvSets, 1, mRules.uvSets); ++set) {
            const aiVector3D *uvs = mMesh.mTextureCoords[set];
            RequireUsable(IsUsable(uvs, mMesh.mNumVertices), "UV");
            mPart.uvSets.push_back(Map<Float2>([&](size_t v) { return uvs != nullptr ? ToFileUv(uvs[v]) : Float2(); }));
        }
        const size_t first = StartsWithBlankColors() ? 1 : 0;
        for (size_t set = first; set < std::min(colorSets, first + mRules.colorSets) && mMesh.mColors[set] != nullptr; ++set) {
            RequireUsable(IsUsable(mMesh.mColors[set], mMesh.mNumVertices), "colour");
            mPart.colorSets.push_back(Map<aiColor4D>([&](size_t v) { return mMesh.mColors[set][v]; }));
        }
    }

    Float4 TangentAt(size_t v) const {
        const aiVector3D tangent = UnitOr(mMover.Vector(v, mMesh.mTangents[v]), {});
        const auto [x, y, z] = ToFloat3(tangent);
        // The scene's bitangent follows v upwards, the game's downwards.
        const ai_real agreement = (mPart.normals[v] ^ tangent) * mMover.Vector(v, mMesh.mBitangents[v]);
        return { x, y, z, tangent == aiVector3D() ? 0.F : (agreement > 0 ? -1.F : 1.F) };
    }

    std::string_view MorphName(const aiAnimMesh &source) const {
        // Newer Assimp calls an FBX shape CHANNEL.SHAPE, and Blender gives both one name.
        const std::string_view name = ToView(source.mName), half = name.substr(0, name.size() / 2);
        return mTree.origin == Origin::Fbx && name == Concat(half, ".", half) ? half : name;
    }

    void CopyMorphs() {
        UniqueNames names;
        for (unsigned m = 0; m < mMesh.mNumAnimMeshes; ++m) {
            const aiAnimMesh &source = *mMesh.mAnimMeshes[m];
            if (source.mNumVertices != mMesh.mNumVertices) {
                Fail(mContext.path, "morph \"", source.mName, "\" has ", source.mNumVertices, " vertices, but its mesh has ",
                        mMesh.mNumVertices);
            }
            Morph &morph = mPart.morphs.emplace_back();
            morph.name = names.Take(source.mName.length > 0 ? std::string(MorphName(source)) : Concat("morph", m));
            const aiVector3D *targets = source.mVertices != nullptr ? source.mVertices : mMesh.mVertices;
            morph.positions = Map<aiVector3D>([&](size_t v) { return mMover.Vector(v, targets[v] - mMesh.mVertices[v]); });
            RequireUsable(IsUsable(morph.positions.data(), morph.positions.size()), "morph delta");
            if (source.mNormals != nullptr && mMesh.mNormals != nullptr) {
                CopyMorphNormals(source, morph);
            }
        }
    }

    void CopyMorphNormals(const aiAnimMesh &source, Morph &morph) const {
        bool bends = false;
        morph.normals = Map<aiVector3D>([&](size_t v) {
            const aiVector3D target = source.mNormals[v] == mMesh.mNormals[v] ? aiVector3D() : mMover.Normal(v, source.mNormals[v]);
            const aiVector3D delta = target - mPart.normals[v];
            // Blender's glTF files recompute all normals of a shape, so that those of vertices at rest seem to change too.
            const bool isAtRest = mTree.origin == Origin::Gltf && mTree.modelNode < 0 && morph.positions[v] == aiVector3D();
            const bool isNoise =
                    target == aiVector3D() || mPart.normals[v] == aiVector3D() || delta.SquareLength() < ai_real(1e-11) || isAtRest;
            bends |= !isNoise;
            return isNoise ? aiVector3D() : delta;
        });
        if (!bends && mTree.origin != Origin::Game) {
            morph.normals.clear();
        }
    }

    ExportContext &mContext;
    const FormatRules &mRules;
    const SceneTree &mTree;
    const Placement &mPlacement;
    const aiMesh &mMesh;
    VertexMover mMover;
    Part mPart;
};

} // namespace

Part BuildPart(ExportContext &context, const FormatRules &rules, const SceneTree &tree, const BindPose &bind, const Rig &rig,
        const Placement &placement) {
    const aiMesh &mesh = *placement.mesh;
    constexpr uint64_t kBytesAVertex = 96;
    context.budget.Spend(context.path, mesh.mNumVertices, kBytesAVertex + 2 * sizeof(aiVector3D) * mesh.mNumAnimMeshes, "vertices");
    Part part = PartBuilder(context, rules, tree, bind, placement).Build();
    part.weights = CollectWeights(context, placement, rig, rules.weightsPerVertex);
    DropUnusedVertices(part);
    CompleteNormals(part);
    return part;
}

} // namespace Assimp::Game

#endif
