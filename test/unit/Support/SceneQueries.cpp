#include "Support/SceneQueries.h"

#include <algorithm>

namespace Assimp::GameTest {

namespace {

template <class T>
const T &ItemNamed(T *const *items, unsigned count, std::string_view name) {
    const auto found = std::find_if(items, items + count, [&](const T *item) { return name == item->mName.C_Str(); });
    return found != items + count ? **found : throw std::runtime_error("nothing is named " + std::string(name));
}

template <class T>
std::vector<std::string> NamesOf(T *const *items, unsigned count) {
    std::vector<std::string> names(count);
    std::transform(items, items + count, names.begin(), [](const T *item) { return item->mName.C_Str(); });
    return names;
}

template <class Key>
auto ValueAt(const Key *keys, unsigned count, double tick) {
    const Key *after = std::find_if(keys, keys + count - 1, [&](const Key &key) { return key.mTime >= tick; });
    auto value = after->mValue;
    if (after != keys && after->mTime > tick) {
        const auto share = static_cast<ai_real>((tick - after[-1].mTime) / (after->mTime - after[-1].mTime));
        Interpolator<decltype(value)>()(value, after[-1].mValue, after->mValue, share);
    }
    return value;
}

aiMatrix4x4 LocalOf(const aiNode &node, const Moment &moment) {
    for (unsigned i = 0; moment.clip != nullptr && i < moment.clip->mNumChannels; ++i) {
        const aiNodeAnim &channel = *moment.clip->mChannels[i];
        if (channel.mNodeName == node.mName) {
            return { ValueAt(channel.mScalingKeys, channel.mNumScalingKeys, moment.tick),
                ValueAt(channel.mRotationKeys, channel.mNumRotationKeys, moment.tick).Normalize(),
                ValueAt(channel.mPositionKeys, channel.mNumPositionKeys, moment.tick) };
        }
    }
    return node.mTransformation;
}

std::vector<aiVector3D> PosedVertices(
        const aiScene &scene, const aiNode &node, const aiMesh &mesh, const Moment &moment, const std::string &morph) {
    const aiVector3D *rest = mesh.mVertices;
    for (unsigned i = 0; i < mesh.mNumAnimMeshes; ++i) {
        rest = !morph.empty() && morph == mesh.mAnimMeshes[i]->mName.C_Str() ? mesh.mAnimMeshes[i]->mVertices : rest;
    }
    std::vector<aiVector3D> posed(mesh.mNumVertices);
    std::vector<ai_real> totals(mesh.mNumVertices);
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        const aiMatrix4x4 skinning = WorldOf(NodeNamed(scene, bone.mName.C_Str()), moment) * bone.mOffsetMatrix;
        for (const aiVertexWeight *weight = bone.mWeights; weight != bone.mWeights + bone.mNumWeights; ++weight) {
            posed[weight->mVertexId] += skinning * rest[weight->mVertexId] * ai_real(weight->mWeight);
            totals[weight->mVertexId] += weight->mWeight;
        }
    }
    const aiMatrix4x4 world = WorldOf(node, moment);
    for (unsigned v = 0; v < mesh.mNumVertices; ++v) {
        posed[v] = totals[v] > 0 ? posed[v] / totals[v] : world * rest[v];
    }
    return posed;
}

double Gap(const Triangle &a, const Triangle &b) {
    double best = HUGE_VAL;
    for (size_t turn = 0; turn < 3; ++turn) {
        best = std::min<double>(
                best, std::max({ (a[0] - b[turn]).Length(), (a[1] - b[(turn + 1) % 3]).Length(), (a[2] - b[(turn + 2) % 3]).Length() }));
    }
    return best;
}

/// The centre's place along a slanted unit axis, which few triangles share.
double SortKey(const Triangle &triangle) {
    return (triangle[0] + triangle[1] + triangle[2]) * aiVector3D(0.48F, 0.6F, 0.64F) / 3;
}

std::string Describe(const aiVector3D &v) {
    return testing::PrintToString(std::array{ v.x, v.y, v.z });
}

} // namespace

const aiNode &NodeNamed(const aiScene &scene, std::string_view name) {
    const aiNode *node = scene.mRootNode->FindNode(std::string(name).c_str());
    return node != nullptr ? *node : throw std::runtime_error("no node is named " + std::string(name));
}

const aiMesh &MeshNamed(const aiScene &scene, std::string_view name) {
    return ItemNamed(scene.mMeshes, scene.mNumMeshes, name);
}

const aiAnimation &ClipNamed(const aiScene &scene, std::string_view name) {
    return ItemNamed(scene.mAnimations, scene.mNumAnimations, name);
}

const aiAnimMesh &MorphNamed(const aiMesh &mesh, std::string_view name) {
    return ItemNamed(mesh.mAnimMeshes, mesh.mNumAnimMeshes, name);
}

std::vector<std::string> MeshNames(const aiScene &scene) {
    return NamesOf(scene.mMeshes, scene.mNumMeshes);
}

std::vector<std::string> ClipNames(const aiScene &scene) {
    return NamesOf(scene.mAnimations, scene.mNumAnimations);
}

std::vector<std::string> MorphNames(const aiMesh &mesh) {
    return NamesOf(mesh.mAnimMeshes, mesh.mNumAnimMeshes);
}

std::map<std::string, float> WeightsOf(const aiMesh &mesh, unsigned vertex) {
    std::map<std::string, float> weights;
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        for (const aiVertexWeight *weight = bone.mWeights; weight != bone.mWeights + bone.mNumWeights; ++weight) {
            if (weight->mVertexId == vertex && weight->mWeight > 0) {
                weights[bone.mName.C_Str()] += static_cast<float>(weight->mWeight);
            }
        }
    }
    return weights;
}

aiMatrix4x4 WorldOf(const aiNode &node, const Moment &moment) {
    return node.mParent == nullptr ? LocalOf(node, moment) : WorldOf(*node.mParent, moment) * LocalOf(node, moment);
}

std::vector<Triangle> PosedTriangles(const aiScene &scene, const Moment &moment, const std::string &morph) {
    std::vector<Triangle> triangles;
    std::vector<const aiNode *> nodes{ scene.mRootNode };
    for (size_t next = 0; next < nodes.size(); ++next) {
        const aiNode &node = *nodes[next];
        nodes.insert(nodes.end(), node.mChildren, node.mChildren + node.mNumChildren);
        for (unsigned m = 0; m < node.mNumMeshes; ++m) {
            const aiMesh &mesh = *scene.mMeshes[node.mMeshes[m]];
            const std::vector<aiVector3D> posed = PosedVertices(scene, node, mesh, moment, morph);
            for (const aiFace *face = mesh.mFaces; face != mesh.mFaces + mesh.mNumFaces; ++face) {
                for (unsigned c = 2; c < face->mNumIndices; ++c) {
                    triangles.push_back({ posed[face->mIndices[0]], posed[face->mIndices[c - 1]], posed[face->mIndices[c]] });
                }
            }
        }
    }
    return triangles;
}

testing::AssertionResult IsNear(const aiVector3D &found, const aiVector3D &expected, double tolerance) {
    return testing::AssertionResult((found - expected).Length() <= tolerance) << Describe(found) << " against " << Describe(expected);
}

testing::AssertionResult IsNear(const aiMatrix4x4 &found, const aiMatrix4x4 &expected, double tolerance) {
    for (unsigned i = 0; i < 16; ++i) {
        if (!(std::abs(found[i / 4][i % 4] - expected[i / 4][i % 4]) <= tolerance)) {
            return testing::AssertionFailure() << "row " << i / 4 << ", column " << i % 4 << ": " << found[i / 4][i % 4] << " against "
                                               << expected[i / 4][i % 4];
        }
    }
    return testing::AssertionSuccess();
}

testing::AssertionResult AreSameTriangles(const std::vector<Triangle> &found, const std::vector<Triangle> &expected, double tolerance) {
    if (found.size() != expected.size()) {
        return testing::AssertionFailure() << found.size() << " triangles against " << expected.size();
    }
    std::multimap<double, const Triangle *> unmatched;
    for (const Triangle &triangle : found) {
        unmatched.emplace(SortKey(triangle), &triangle);
    }
    for (const Triangle &wanted : expected) {
        const double key = SortKey(wanted), reach = tolerance + 1e-5 * (1 + std::abs(key));
        const auto last = unmatched.upper_bound(key + reach);
        const auto best = std::min_element(unmatched.lower_bound(key - reach), last,
                [&](const auto &a, const auto &b) { return Gap(*a.second, wanted) < Gap(*b.second, wanted); });
        if (best == last || Gap(*best->second, wanted) > tolerance) {
            return testing::AssertionFailure() << "no triangle at " << Describe(wanted[0]) << Describe(wanted[1]) << Describe(wanted[2]);
        }
        unmatched.erase(best);
    }
    return testing::AssertionSuccess();
}

} // namespace Assimp::GameTest
