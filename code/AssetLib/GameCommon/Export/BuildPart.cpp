#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BuildPart.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/ColorCurves.h"
#include "AssetLib/GameCommon/Export/EditorHabits.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Export/Tangents.h"
#include "AssetLib/GameCommon/Export/VertexWeights.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace Assimp::Game {

namespace {

constexpr WarningKind kLinesDropped{ "lines-dropped", Severity::Loss };
constexpr WarningKind kColorsMissing{ "colors-missing", Severity::Note,
    "name the original file in " AI_CONFIG_EXPORT_GAME_TEMPLATE ", or save as FBX" };

/// Takes a mesh's vertices to the bind pose: all by one matrix, or each by its bones.
class VertexMover {
public:
    VertexMover(const BindPose &bind, const Placement &placement);

    aiVector3D Point(size_t vertex, const aiVector3D &point) const { return mIsIdentity ? point : mMatrices[Slot(vertex)] * point; }
    aiVector3D Vector(size_t vertex, const aiVector3D &vector) const {
        return mIsIdentity ? vector : aiMatrix3x3(mMatrices[Slot(vertex)]) * vector;
    }

    /// Of unit length, or zero.
    aiVector3D Normal(size_t vertex, const aiVector3D &normal) const {
        return UnitOr(mIsIdentity ? normal : mNormalMatrices[Slot(vertex)] * normal, {});
    }

private:
    size_t Slot(size_t vertex) const { return mMatrices.size() == 1 ? 0 : vertex; }

    void BlendMatrices(const BindPose &bind, const Placement &placement);

    std::vector<aiMatrix4x4> mMatrices;
    std::vector<aiMatrix3x3> mNormalMatrices;
    bool mIsIdentity;
};

VertexMover::VertexMover(const BindPose &bind, const Placement &placement) :
        mMatrices{ placement.matrix }, mIsIdentity(!placement.needsSkinning && placement.matrix == aiMatrix4x4()) {
    if (placement.needsSkinning) {
        BlendMatrices(bind, placement);
    }
    for (const aiMatrix4x4 &matrix : mMatrices) {
        aiMatrix3x3 linear(matrix);
        // Without its scale, the inverse stays within a float's range.
        const ai_real scale = std::max({ Column(matrix, 0).Length(), Column(matrix, 1).Length(), Column(matrix, 2).Length() });
        linear *= aiMatrix3x3(1 / scale, 0, 0, 0, 1 / scale, 0, 0, 0, 1 / scale);
        mNormalMatrices.push_back(linear.Inverse().Transpose());
    }
}

void VertexMover::BlendMatrices(const BindPose &bind, const Placement &placement) {
    const aiMesh &mesh = *placement.mesh;
    mMatrices.assign(mesh.mNumVertices, placement.matrix);
    std::vector<ai_real> totals(mesh.mNumVertices);
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        for (unsigned w = 0; placement.boneNodes[b] >= 0 && w < bone.mNumWeights; ++w) {
            const auto [vertex, weight] = bone.mWeights[w];
            if (weight > 0 && vertex < mesh.mNumVertices) {
                const ai_real share = weight / (totals[vertex] += weight);
                mMatrices[vertex] = mMatrices[vertex] * (1 - share) + bind.worlds[placement.boneNodes[b]] * placement.Offset(b) * share;
            }
        }
    }
}

class PartBuilder {
public:
    PartBuilder(ExportContext &context, const FormatRules &rules, const SceneTree &tree, const BindPose &bind, const Placement &placement) :
            mContext(context), mRules(rules), mTree(tree), mPlacement(placement), mMesh(*placement.mesh), mMover(bind, placement) {}

    Part Build() {
        CopyNames();
        mPart.indices = TrianglesOf(mContext, mMesh, mPart.nodeName);
        mPart.positions = Map<aiVector3D>([&](size_t v) { return mMover.Point(v, mMesh.mVertices[v]); });
        RequireUsable(IsUsable(mPart.positions.data(), mPart.positions.size()), "position");
        mPart.normals =
                Map<aiVector3D>([&](size_t v) { return mMesh.mNormals != nullptr ? mMover.Normal(v, mMesh.mNormals[v]) : aiVector3D(); });
        if (mPlacement.isMirrored) {
            ReverseWinding(mPart);
        }
        CopyUvs();
        CopyColors();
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

    void CopyUvs() {
        for (size_t set = 0; set < std::clamp<size_t>(mMesh.GetNumUVChannels(), 1, mRules.uvSets); ++set) {
            const aiVector3D *uvs = mMesh.mTextureCoords[set];
            RequireUsable(IsUsable(uvs, mMesh.mNumVertices), "UV");
            mPart.uvSets.push_back(Map<Float2>([&](size_t v) { return uvs != nullptr ? ToFileUv(uvs[v]) : Float2(); }));
        }
    }

    /// Assimp gives a set of glTF that has no alpha an alpha of 0.
    bool StartsWithWhite() const {
        const aiColor4D *const colors = mMesh.mColors[0];
        const auto isWhiteWithoutAlpha = [](const aiColor4D &color) { return color == aiColor4D(1, 1, 1, 0); };
        return colors != nullptr &&
               (AreWhite(colors, mMesh.mNumVertices) ||
                       (mTree.origin == Origin::Gltf && std::all_of(colors, colors + mMesh.mNumVertices, isWhiteWithoutAlpha)));
    }

    /// The number of sets up to and with the white one of our FBX, or 0. An editor may put one of its own before it, and
    /// fills it with plain white for a mesh that is joined.
    size_t SetsUpToWhiteOfFbx() const {
        const size_t set = StartsWithWhite() ? 1 : 0;
        const aiColor4D *const colors = mMesh.mColors[set];
        const auto isMarked = [](const aiColor4D &color) { return ColorGap(color, { 1, 1, 1, kAlphaOfFbxWhiteSet }) < ai_real(1e-3); };
        const auto isWhite = [&](const aiColor4D &color) { return isMarked(color) || AreWhite(&color, 1); };
        const bool isOurs = colors != nullptr && std::all_of(colors, colors + mMesh.mNumVertices, isWhite) &&
                            std::any_of(colors, colors + mMesh.mNumVertices, isMarked);
        return isOurs ? set + 1 : 0;
    }

    /// The first set tints, so colours that are data follow a white one, except in older FBX files. An editor that opens one of
    /// FBX and glTF and saves the other converts them, and the white set tells which it opened.
    void CopyColors() {
        const size_t sets = mMesh.GetNumColorChannels();
        const bool areData = mRules.family.colors == VertexColors::AreData, isGltf = mTree.origin == Origin::Gltf;
        const bool mayBeConverted = areData && ConvertsColors(mTree) && (isGltf || mTree.origin == Origin::Fbx);
        const size_t setsOfFbx = areData && mTree.origin != Origin::Game ? SetsUpToWhiteOfFbx() : 0;
        const bool wasGltf = areData && setsOfFbx == 0 && (isGltf || (mayBeConverted && sets > 1)) && StartsWithWhite();
        const auto restore = [&](const aiColor4D &color) {
            return !mayBeConverted || wasGltf == isGltf ? color : (isGltf ? LinearToSrgb(color) : SrgbToLinear(color));
        };
        const size_t first = wasGltf ? 1 : setsOfFbx;
        if (first > 0 && first == sets && mContext.TemplatePath().empty()) {
            mContext.Warn(kColorsMissing, mPart.nodeName, "mesh \"", mPart.nodeName,
                    "\" has only a white colour set; the editor may have dropped the game's colours, which follow that");
        }
        for (size_t set = first; set < std::min(sets, first + mRules.colorSets) && mMesh.mColors[set] != nullptr; ++set) {
            RequireUsable(IsUsable(mMesh.mColors[set], mMesh.mNumVertices), "colour");
            mPart.colorSets.push_back(Map<aiColor4D>([&](size_t v) { return restore(mMesh.mColors[set][v]); }));
        }
    }

    Float4 TangentAt(size_t v) const {
        const aiVector3D tangent = UnitOr(mMover.Vector(v, mMesh.mTangents[v]), {});
        const auto [x, y, z] = ToFloat3(tangent);
        // The scene's bitangent follows v upwards, the game's downwards.
        const ai_real agreement = (mPart.normals[v] ^ tangent) * mMover.Vector(v, mMesh.mBitangents[v]);
        return { x, y, z, tangent == aiVector3D() ? 0.F : (agreement > 0 ? -1.F : 1.F) };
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
            morph.name = names.Take(source.mName.length > 0 ? std::string(PlainMorphName(mTree, source)) : Concat("morph", m));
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
            const bool isAtRest = RecomputesMorphNormals(mTree) && morph.positions[v] == aiVector3D();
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

/// Appends the n - 2 triangles of a polygon, concave or not, with its winding.
void Triangulate(const aiFace &polygon, const aiVector3D *positions, std::vector<uint32_t> &indices) {
    std::vector<uint32_t> ring(polygon.mIndices, polygon.mIndices + polygon.mNumIndices);
    aiVector3D normal;
    for (size_t i = 2; i < ring.size(); ++i) {
        normal += (positions[ring[i - 1]] - positions[ring[0]]) ^ (positions[ring[i]] - positions[ring[0]]);
    }
    const auto leftness = [&](uint32_t a, uint32_t b, uint32_t c) {
        return ((positions[b] - positions[a]) ^ (positions[c] - positions[a])) * normal;
    };
    const auto isEar = [&](uint32_t a, uint32_t b, uint32_t c) {
        const auto isInside = [&](uint32_t p) {
            const bool isCorner = positions[p] == positions[a] || positions[p] == positions[b] || positions[p] == positions[c];
            return !isCorner && leftness(a, b, p) >= 0 && leftness(b, c, p) >= 0 && leftness(c, a, p) >= 0;
        };
        return leftness(a, b, c) > 0 && std::none_of(ring.begin(), ring.end(), isInside);
    };
    // Ear clipping, which gives a fan for a convex polygon. One that crosses itself runs out of ears, and the rest is a fan too.
    for (size_t tip = 1, misses = 0; ring.size() > 3 && misses < ring.size();) {
        tip %= ring.size();
        const uint32_t before = ring[(tip + ring.size() - 1) % ring.size()], after = ring[(tip + 1) % ring.size()];
        if (isEar(before, ring[tip], after)) {
            indices.insert(indices.end(), { before, ring[tip], after });
            ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(tip));
            misses = 0;
        } else {
            ++tip;
            ++misses;
        }
    }
    for (size_t i = 2; i < ring.size(); ++i) {
        indices.insert(indices.end(), { ring[0], ring[i - 1], ring[i] });
    }
}

/// The `most` largest weights of each of the mesh's vertices; none if it has none at all. A vertex may be left without any.
void CollectWeights(ExportContext &context, const Placement &placement, const Rig &rig, size_t most, Part &part) {
    const aiMesh &mesh = *placement.mesh;
    std::vector<BoneOfJoint> bones;
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        const int joint = placement.boneNodes[b] < 0 ? -1 : rig.nearestJoints[placement.boneNodes[b]];
        if (joint < 0) {
            continue;
        }
        for (const aiVertexWeight *entry = bone.mWeights; entry != bone.mWeights + bone.mNumWeights; ++entry) {
            if (entry->mVertexId >= mesh.mNumVertices || !(entry->mWeight < 1e6F)) {
                Fail(context.path, "bone \"", bone.mName, "\" gives the weight ", entry->mWeight, " to vertex ", entry->mVertexId, " of ",
                        mesh.mNumVertices);
            }
        }
        bones.push_back({ &bone, static_cast<uint16_t>(joint) });
    }
    if (std::optional<std::vector<Weights>> few = WeightsIfAllFit(mesh.mNumVertices, bones, most)) {
        part.weights = std::move(*few);
        return;
    }
    const WeightsByVertex table(context, mesh.mNumVertices, bones);
    std::vector<Weights> &weights = part.weights;
    weights.resize(mesh.mNumVertices);
    for (size_t v = 0; v < weights.size(); ++v) {
        weights[v] = LargestWeights(table.Of(v), table.Count(v), most);
        const auto kept = weights[v].joints.begin(), keptEnd = kept + static_cast<std::ptrdiff_t>(weights[v].Count());
        std::for_each_n(table.Of(v), table.Count(v), [&](const Influence &influence) {
            if (std::find(kept, keptEnd, influence.joint) == keptEnd) {
                ++part.surplusWeights.count;
                part.surplusWeights.largest = std::max(part.surplusWeights.largest, influence.weight);
            }
        });
    }
}

} // namespace

Part BuildPart(ExportContext &context, const FormatRules &rules, const SceneTree &tree, const BindPose &bind, const Rig &rig,
        const Placement &placement) {
    const aiMesh &mesh = *placement.mesh;
    constexpr uint64_t kBytesAVertex = 96;
    context.budget.Spend(context.path, mesh.mNumVertices, kBytesAVertex + 2 * sizeof(aiVector3D) * mesh.mNumAnimMeshes, "vertices");
    Part part = PartBuilder(context, rules, tree, bind, placement).Build();
    CollectWeights(context, placement, rig, rules.weightsPerVertex, part);
    part.parentJoint = rig.nearestJoints[placement.node];
    DropUnusedVertices(part);
    CompleteNormals(part);
    return part;
}

std::vector<uint32_t> TrianglesOf(ExportContext &context, const aiMesh &mesh, std::string_view name) {
    context.budget.Spend(context.path, mesh.mNumFaces, 3 * sizeof(uint32_t), "triangles");
    const size_t vertices = mesh.mVertices != nullptr ? mesh.mNumVertices : 0;
    // The usual faces come first, in a loop that takes half the time of the general one.
    std::vector<uint32_t> indices(size_t(3) * mesh.mNumFaces);
    const aiFace *face = mesh.mFaces, *const end = face + mesh.mNumFaces;
    for (uint32_t *out = indices.data(); face != end && face->mNumIndices == 3; ++face, out += 3) {
        const unsigned *const in = face->mIndices;
        if (std::max({ out[0] = in[0], out[1] = in[1], out[2] = in[2] }) >= vertices) {
            break;
        }
    }
    indices.resize(size_t(3) * static_cast<size_t>(face - mesh.mFaces));
    size_t leftOut = 0;
    for (; face != end; ++face) {
        for (const unsigned *corner = face->mIndices; corner != face->mIndices + face->mNumIndices; ++corner) {
            if (*corner >= vertices) {
                Fail(context.path, "mesh \"", name, "\" uses vertex ", *corner, ", but has ", vertices);
            }
            if (face->mNumIndices == 3) {
                indices.push_back(*corner);
            }
        }
        if (face->mNumIndices > 3) {
            // Each ear is tested against all corners.
            context.budget.Spend(context.path, face->mNumIndices, face->mNumIndices, "corners of a polygon");
            Triangulate(*face, mesh.mVertices, indices);
        }
        leftOut += face->mNumIndices < 3;
    }
    if (leftOut > 0) {
        context.Warn(kLinesDropped, name, leftOut, " points and lines of mesh \"", name, "\" are left out");
    }
    return indices;
}

} // namespace Assimp::Game

#endif
