#include "AssetLib/Sims/Sims2/Sims2Samples.h"

#include <assimp/SceneCombiner.h>

namespace Assimp::GameTest::TS2 {

namespace {

/// 24 vertices with normals and UVs, in a linkage of their own.
void AddBox(Gmdc &gmdc, const std::string &group, const Float3 &low, const Float3 &high) {
    std::vector<float> positions, normals, uvs;
    Numbers indices;
    for (uint32_t side = 0; side < 6; ++side) {
        const uint32_t axis = side / 2, isHigh = side % 2, u = (axis + 2 - isHigh) % 3, v = (axis + 1 + isHigh) % 3;
        for (const uint32_t corner : { 0, 1, 2, 3 }) {
            Float3 position{}, normal{};
            position[axis] = (isHigh != 0 ? high : low)[axis];
            position[u] = (corner % 2 != 0 ? high : low)[u];
            position[v] = (corner / 2 != 0 ? high : low)[v];
            normal[axis] = isHigh != 0 ? 1 : -1;
            positions.insert(positions.end(), position.begin(), position.end());
            normals.insert(normals.end(), normal.begin(), normal.end());
            uvs.insert(uvs.end(), { float(corner % 2), corner < 2 ? 1.F : 0.F });
        }
        indices.insert(indices.end(), { 4 * side, 4 * side + 1, 4 * side + 3, 4 * side, 4 * side + 3, 4 * side + 2 });
    }
    gmdc.groups.push_back({ group, uint32_t(gmdc.linkages.size()), indices });
    gmdc.linkages.push_back({ {}, 24 });
    gmdc.AddFloats(kPosition, 0, 3, positions);
    gmdc.AddFloats(kNormal, 0, 3, normals);
    gmdc.AddFloats(kUv, 0, 2, uvs);
}

void PinLastBox(Gmdc &gmdc, uint32_t joint) {
    Bytes bones(4 * 24, 255);
    for (size_t v = 0; v < 24; ++v) {
        bones[4 * v] = 0;
    }
    gmdc.AddBytes(kBones, 0, bones);
    gmdc.AddFloats(kWeights, 0, 1, std::vector<float>(24, 1));
    gmdc.groups.back().joints = { joint };
}

Gmdc ChestBody() {
    Gmdc body;
    body.binds = { {}, { { 0, 0, 0, 1 }, { 0, 0.25, -0.5 } } };
    body.morphs = { { "chestblends", "bulge" } };
    AddBox(body, "box", { -0.5, -0.25, 0 }, { 0.5, 0.25, 0.5 });
    PinLastBox(body, 0);
    AddBox(body, "lid", { -0.5, -0.25, 0.5 }, { 0.5, 0.25, 0.625 });
    PinLastBox(body, 1);
    std::vector<float> deltas = body.Find(body.groups.back(), kPosition)->Floats();
    for (size_t i = 0; i < deltas.size(); ++i) {
        deltas[i] = i % 3 == 2 ? deltas[i] - 0.5F : 0;
    }
    body.AddFloats(kDeltas, 0, 3, deltas);
    body.AddBytes(kMorphMap, 0, Bytes(4 * 24));
    return body;
}

void ForgetNode(aiNode &node) {
    delete std::exchange(node.mMetaData, nullptr);
    std::for_each_n(node.mChildren, node.mNumChildren, [](aiNode *child) { ForgetNode(*child); });
}

} // namespace

Gmdc SkinnedTriangle() {
    Gmdc gmdc = OneTriangle();
    gmdc.binds = { {}, { { 0, 0, 0, 1 }, { 0, 0, -3 } }, { { 0, 0, kHalfRoot, kHalfRoot }, { 0, -1, 0 } } };
    gmdc.groups[0].joints = { 2, 0 };
    gmdc.AddBytes(kBones, 0, { 0, 255, 255, 255, 0, 1, 255, 255, 1, 255, 255, 255 });
    gmdc.AddFloats(kWeights, 0, 1, { 1, 0.75, 1 });
    return gmdc;
}

Gmdc SimTriangle() {
    Gmdc gmdc = SkinnedTriangle();
    gmdc.groups[0].joints = { 43, 43 };
    gmdc.binds.assign(65, {});
    for (size_t id = 0; id < 65; ++id) {
        gmdc.binds[id].translation[2] = -0.01F * float(id);
    }
    gmdc.binds[1] = { { 0, -kHalfRoot, -kHalfRoot, 0 }, { 0, -0.01F, 0 } };
    return gmdc;
}

void Package::Put(uint32_t type, const std::string &name, Bytes bytes) {
    Remove(type, name);
    resources.push_back({ KeyOf(type, name), std::move(bytes) });
}

void Package::Remove(uint32_t type, const std::string &name) {
    const auto isIt = [&](const PackedResource &resource) { return resource.key == KeyOf(type, name); };
    resources.erase(std::remove_if(resources.begin(), resources.end(), isIt), resources.end());
}

void Package::PutShape(const std::string &stem, Gmdc gmdc, const TextPairs &parts) {
    gmdc.name = stem + "_gmdc";
    Put(kGmdc, gmdc.name, gmdc.Make());
    Put(kGmnd, stem + "_gmnd", MakeGmnd(gmdc.name));
    Put(kShpe, stem + "_shpe", MakeShpe({ { 0, stem + "_gmnd" } }, parts));
}

Package Chest() {
    Package package;
    package.PutShape("body", ChestBody(), { { "box", "wood" }, { "lid", "wood" } });
    package.resources.front().packing = Packing::RefPack;
    Gmdc handle;
    AddBox(handle, "handle", { 0, -0.125, 0 }, { 0.0625, 0.125, 0.0625 });
    AddBox(handle, "spare", { 2, 2, 2 }, { 3, 3, 3 });
    package.PutShape("handle", handle, { { "handle", "brass" } });
    package.Put(kCres, "chest_cres",
            MakeCres("chest_cres", { { "chest", -1, {}, 0 }, { "hinge", 0, { 0, -0.25, 0.5 }, 1 },
                                           { "body_shape", -1, {}, kNoId, { "body_shpe" } },
                                           { "handle_shape", -1, { 0, 0.25, 0.25 }, kNoId, { "handle_shpe" },
                                                   { 0, 0, kHalfRoot, kHalfRoot } } }));
    package.Put(kTxmt, "wood_txmt",
            MakeTxmt({ { "stdMatBaseTextureEnabled", "true" }, { "stdMatBaseTextureName", "planks" },
                    { "stdMatDiffCoef", "0.8,0.8,0.8" } }));
    package.Put(kTxmt, "brass_txmt", MakeTxmt({ { "stdMatDiffCoef", "0.75,0.5,0.125" }, { "stdMatSpecPower", "1e+002" } }));
    package.Put(kTxtr, "planks_txtr", MakeTxtr(2, 2, { { { 30, 80, 140 } }, { {}, "planks0_lifo" } }));
    package.Put(kLifo, "planks0_lifo", MakeLifo(2, { 40, 100, 170, 20, 60, 110, 20, 60, 110, 40, 100, 170 }));
    Anim open;
    open.name = "chest-open_anim";
    open.targets = { { "chest", 1, { { "hinge", 0, { Degrees({ 0, 30, 60, 90 }), Degrees({ 0 }), Degrees({ 0 }) } } } },
        { "chestblends", 7, { { "bulge", 2, { Shares({ 0, 0.5, 1, 0 }) } } } } };
    package.Put(kAnim, open.name, open.Make());
    return package;
}

aiVector3D PlaceOf(const aiScene &scene, const std::string &node, const Moment &moment) {
    const aiMatrix4x4 world = WorldOf(NodeNamed(scene, node), moment);
    return { -world.a4, world.c4, world.b4 };
}

std::unique_ptr<aiScene> CopyOf(const aiScene &scene) {
    aiScene *copy = nullptr;
    SceneCombiner::CopyScene(&copy, &scene);
    return std::unique_ptr<aiScene>(copy);
}

void Forget(aiScene &scene) {
    delete std::exchange(scene.mMetaData, nullptr);
    ForgetNode(*scene.mRootNode);
}

} // namespace Assimp::GameTest::TS2
