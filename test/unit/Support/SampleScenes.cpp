#include "Support/SampleScenes.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/Metadata.h"
#include "Support/SampleFamilies.h"
#include "Support/SceneArrays.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/GltfMaterial.h>

namespace Assimp::GameTest {

namespace {

template <class T>
T &AppendTo(T **&array, unsigned &count, T *item) {
    T **const longer = new T *[count + 1];
    std::copy_n(array, count, longer);
    delete[] std::exchange(array, longer);
    return *(array[count++] = item);
}

aiQuaternion Turn(ai_real x, ai_real y, ai_real z) {
    return Game::FromEuler(aiVector3D(x, y, z) * ai_real(AI_MATH_PI / 180));
}

aiNode &AddChild(aiNode &parent, const std::string &name, const aiVector3D &position = {}, const aiQuaternion &rotation = {}) {
    aiNode &node = AppendTo(parent.mChildren, parent.mNumChildren, new aiNode(name));
    node.mParent = &parent;
    node.mTransformation = Game::Pose{ rotation, position }.Matrix();
    return node;
}

Game::Metadata FamilyMetadata(const Game::Family &family) {
    Game::Metadata metadata;
    metadata.SetText(AI_METADATA_GAME_FAMILY, family.name);
    metadata.SetReal(AI_METADATA_GAME_METRES_PER_UNIT, family.metresPerUnit);
    return metadata;
}

/// Gives the scene a new root, and returns the model node.
aiNode &StartModel(aiScene &scene, const Game::Family &family) {
    scene.mRootNode = new aiNode("<root>");
    scene.mMetaData = FamilyMetadata(family).Make();
    aiNode &model = AddChild(*scene.mRootNode, "model");
    model.mTransformation = family.ToScene();
    model.mMetaData = FamilyMetadata(family).Make();
    return model;
}

aiMaterial &AddNamedMaterial(aiScene &scene, const std::string &name) {
    aiMaterial &material = AppendTo(scene.mMaterials, scene.mNumMaterials, new aiMaterial);
    const aiString text(name);
    material.AddProperty(&text, AI_MATKEY_NAME);
    return material;
}

/// A strip of 6 vertices, 1 wide and 2 high, with normals and UVs. It has the last material.
aiMesh &AddStrip(aiScene &scene, aiNode &node, std::vector<std::vector<unsigned>> faces = {}) {
    node.mMeshes = new unsigned[1]{ scene.mNumMeshes };
    node.mNumMeshes = 1;
    aiMesh &mesh = AppendTo(scene.mMeshes, scene.mNumMeshes, new aiMesh);
    mesh.mName = node.mName;
    mesh.mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
    mesh.mMaterialIndex = scene.mNumMaterials - 1;
    mesh.mNumVertices = 6;
    mesh.mVertices = CopyOf<aiVector3D>({ { 0, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0 }, { 1, 1, 0 }, { 0, 2, 0 }, { 1, 2, 0 } });
    mesh.mNormals = CopyOf(std::vector<aiVector3D>(6, { 0, 0, 1 }));
    mesh.mTextureCoords[0] = CopyOf<aiVector3D>({ { 0, 0, 0 }, { 1, 0, 0 }, { 0, 0.25F, 0 }, { 1, 0.25F, 0 }, { 0, 1, 0 }, { 1, 1, 0 } });
    mesh.mNumUVComponents[0] = 2;
    faces.insert(faces.begin(), { { 0, 1, 3 }, { 0, 3, 2 }, { 2, 3, 5 }, { 2, 5, 4 } });
    mesh.mFaces = new aiFace[faces.size()];
    for (const std::vector<unsigned> &indices : faces) {
        mesh.mFaces[mesh.mNumFaces].mIndices = CopyOf(indices);
        mesh.mFaces[mesh.mNumFaces++].mNumIndices = 3;
    }
    return mesh;
}

void AddWeights(aiMesh &mesh, const aiNode &meshNode, const aiNode &joint, const std::vector<aiVertexWeight> &weights) {
    aiBone &bone = AppendTo(mesh.mBones, mesh.mNumBones, new aiBone);
    bone.mName = joint.mName;
    bone.mOffsetMatrix = WorldOf(joint).Inverse() * WorldOf(meshNode);
    bone.mWeights = CopyOf(weights);
    bone.mNumWeights = static_cast<unsigned>(weights.size());
}

void AddShiftMorph(aiMesh &mesh, const std::string &name, const std::vector<unsigned> &vertices, const aiVector3D &shift) {
    aiAnimMesh &morph = AppendTo(mesh.mAnimMeshes, mesh.mNumAnimMeshes, new aiAnimMesh);
    morph.mName = name;
    morph.mNumVertices = mesh.mNumVertices;
    morph.mVertices = CopyOf<aiVector3D>({ mesh.mVertices, mesh.mVertices + mesh.mNumVertices });
    morph.mNormals = CopyOf<aiVector3D>({ mesh.mNormals, mesh.mNormals + mesh.mNumVertices });
    for (const unsigned vertex : vertices) {
        morph.mVertices[vertex] += shift;
        morph.mNormals[vertex] = { 1, 0, 0 };
    }
}

aiAnimation &AddEmptyClip(aiScene &scene, const std::string &name, double frames, double rate) {
    aiAnimation &clip = AppendTo(scene.mAnimations, scene.mNumAnimations, new aiAnimation);
    clip.mName = name;
    clip.mDuration = frames - 1;
    clip.mTicksPerSecond = rate;
    return clip;
}

/// No keys stand for the rest pose.
void AddKeys(aiAnimation &clip, const aiNode &node, std::vector<aiVectorKey> positions, std::vector<aiQuatKey> rotations) {
    Game::Pose rest;
    node.mTransformation.DecomposeNoScaling(rest.rotation, rest.position);
    positions.resize(std::max<size_t>(positions.size(), 1), { 0, rest.position });
    rotations.resize(std::max<size_t>(rotations.size(), 1), { 0, rest.rotation });
    aiNodeAnim &channel = AppendTo(clip.mChannels, clip.mNumChannels, new aiNodeAnim);
    channel.mNodeName = node.mName;
    channel.mPositionKeys = CopyOf(positions);
    channel.mNumPositionKeys = static_cast<unsigned>(positions.size());
    channel.mRotationKeys = CopyOf(rotations);
    channel.mNumRotationKeys = static_cast<unsigned>(rotations.size());
    channel.mScalingKeys = CopyOf<aiVectorKey>({ { 0, { 1, 1, 1 } } });
    channel.mNumScalingKeys = 1;
}

/// The morph goes from 0 to 1 over the clip.
void AddMorphRamp(aiAnimation &clip, const aiNode &node, unsigned morph) {
    aiMeshMorphAnim &channel = AppendTo(clip.mMorphMeshChannels, clip.mNumMorphMeshChannels, new aiMeshMorphAnim);
    channel.mName = node.mName;
    channel.mNumKeys = 2;
    channel.mKeys = new aiMeshMorphKey[2];
    for (unsigned i = 0; i < 2; ++i) {
        channel.mKeys[i].mTime = i * clip.mDuration;
        channel.mKeys[i].mNumValuesAndWeights = 1;
        channel.mKeys[i].mValues = new unsigned[1]{ morph };
        channel.mKeys[i].mWeights = new double[1]{ double(i) };
    }
}

void AddOddCloth(aiScene &scene, aiNode &node) {
    aiMesh &mesh = AddStrip(scene, node, { { 0, 0, 1 } });
    mesh.mNormals[1] = {};
    mesh.mTangents = CopyOf(std::vector<aiVector3D>(6, { 1, 0, 0 }));
    mesh.mBitangents = CopyOf(std::vector<aiVector3D>(6, { 0, -1, 0 }));
    mesh.mTangents[2] = mesh.mBitangents[2] = {};
    for (unsigned set = 1; set < 8; ++set) {
        mesh.mNumUVComponents[set] = 2;
        mesh.mTextureCoords[set] = new aiVector3D[6];
        for (unsigned v = 0; v < 6; ++v) {
            mesh.mTextureCoords[set][v] = { ai_real(set == 7 ? 16777210 + v : set), ai_real(v), 0 };
        }
    }
    const auto weigh = [&](const char *joint, const std::vector<aiVertexWeight> &weights) {
        AddWeights(mesh, node, NodeNamed(scene, joint), weights);
    };
    weigh("root", { { 1, 1 }, { 2, 0.5F }, { 5, 0.05F } });
    weigh("spine", { { 2, 0.5F }, { 3, 1 }, { 5, 0.1F } });
    weigh("neck", { { 4, 1 }, { 5, 0.15F } });
    weigh("0", { { 5, 0.2F } });
    weigh(kAwkwardName, { { 5, 0.2F } });
    weigh("tail", { { 5, 0.3F } });
    AddShiftMorph(mesh, "zip", { 4 }, { 0, 0, 0.5F });
    AddShiftMorph(mesh, "idle", {}, {});
    AddShiftMorph(mesh, kAwkwardName, { 0, 1, 2, 3, 4 }, { 0.25F, 0, 0 });
}

void AddOddClips(aiScene &scene) {
    const auto node = [&](const char *name) -> const aiNode & { return NodeNamed(scene, name); };
    aiAnimation &swing = AddEmptyClip(scene, "swing", 31, 30);
    std::vector<aiQuatKey> overThePole;
    for (int frame = 0; frame <= 30; ++frame) {
        overThePole.emplace_back(frame, Turn(10, ai_real(15 * frame), 0));
    }
    AddKeys(swing, node("root"), {}, overThePole);
    AddKeys(swing, node("spine"), { { 0, { 0, 1, 0 } }, { 30, { 0.5F, 2, 0 } } }, { { 0, {} }, { 30, Turn(80, 70, 60) } });
    AddKeys(swing, node("neck"), { { 0, { 0, 1, 0 } }, { 15, { 0, 3, 0 } } }, {});
    AddMorphRamp(swing, node("cloth"), 2);
    aiAnimation &slow = AddEmptyClip(scene, "slow", 4, 10);
    AddKeys(slow, node("spine"), {}, { { 0, {} }, { 1, Turn(0, 0, 20) }, { 2, Turn(0, 0, 50) }, { 3, Turn(0, 0, 90) } });
    AddKeys(slow, node("0"), { { 0, { 2, 0, 0 } }, { 3, { 2, 0, 3 } } }, {});
    AddKeys(AddEmptyClip(scene, "pose", 1, 30), node("tail"), {}, { { 0, Turn(0, 90, 0) } });
    AddKeys(AddEmptyClip(scene, "wait", 16, 30), node("root"), {}, {});
}

void AddPropTexture(aiScene &scene, const std::string &name) {
    aiTexture &texture = AppendTo(scene.mTextures, scene.mNumTextures, new aiTexture);
    texture.mFilename = name;
    texture.mWidth = texture.mHeight = 2;
    texture.pcData = new aiTexel[4];
    for (size_t i = 0; i < 4; ++i) {
        texture.pcData[i] = { kPropTexels[4 * i + 2], kPropTexels[4 * i + 1], kPropTexels[4 * i], kPropTexels[4 * i + 3] };
    }
}

void SetText(aiMaterial &material, const std::string &text, const char *key, unsigned type, unsigned index) {
    const aiString value(text);
    material.AddProperty(&value, key, type, index);
}

template <class T>
void SetValue(aiMaterial &material, T value, const char *key, unsigned type, unsigned index) {
    material.AddProperty(&value, 1, key, type, index);
}

} // namespace

ScenePointer MakeGameFigure(const Game::Family &family, const FigureShape &shape) {
    ScenePointer scene = MakeFigure(shape);
    const std::unique_ptr<aiNode> oldRoot(scene->mRootNode);
    aiNode &model = StartModel(*scene, family);
    model.addChildren(std::exchange(oldRoot->mNumChildren, 0), oldRoot->mChildren);
    return scene;
}

ScenePointer MakeOddRig() {
    auto scene = std::make_unique<aiScene>();
    aiNode &model = StartModel(*scene, kInchesZUp);
    AddNamedMaterial(*scene, kAwkwardName);
    aiNode &root = AddChild(model, "root", { 0, 0, 1 }), &spine = AddChild(root, "spine", { 0, 1, 0 }),
           &neck = AddChild(spine, "neck", { 0, 1, 0 });
    aiNode &second = AddChild(model, "0", { 2, 0, 0 }, Turn(0, 90, 0));
    AddChild(AddChild(AddChild(second, "weightless", { 1, 0, 0 }), kAwkwardName, { 0, 0, 1 }, Turn(30, 40, 50)), "tail", { 1, 1, 0 });
    AddChild(second, "leaf", { 0, 0, -1 });

    Game::Metadata metadata;
    metadata.SetBool(AI_METADATA_GAME_ATTACHMENT, true);
    metadata.SetInteger("COUNT", -7);
    metadata.SetReal("LENGTH", 1.5F);
    metadata.SetText("NOTE", kAwkwardName);
    AddChild(neck, "muzzle", { 0, 0, 2 }).mMetaData = metadata.Make();
    AddStrip(*scene, AddChild(neck, "hat", { 0, 0, 3 }, Turn(0, 0, 45)));
    AddOddCloth(*scene, AddChild(AddChild(model, "group"), "cloth"));
    AddOddClips(*scene);
    return scene;
}

ScenePointer MakeMachine() {
    auto scene = std::make_unique<aiScene>();
    aiNode &base = AddChild(StartModel(*scene, kMetricZUp), "base", { 0, 0, 1 });
    AddNamedMaterial(*scene, "steel");
    aiNode &arm = AddChild(base, "arm", { 1, 0, 0 }), &wheel = AddChild(arm, "wheel", { 0, 0, 2 });
    AddStrip(*scene, AddChild(base, "stand"));
    AddStrip(*scene, AddChild(arm, "lever"));
    AddStrip(*scene, wheel);
    aiAnimation &run = AddEmptyClip(*scene, "run", 3, 15);
    AddKeys(run, arm, {}, { { 0, {} }, { 1, Turn(40, 0, 0) }, { 2, Turn(90, 0, 0) } });
    AddKeys(run, wheel, { { 0, { 0, 0, 2 } }, { 2, { 0, 1, 2 } } }, { { 0, {} }, { 1, Turn(0, 0, 100) }, { 2, Turn(0, 0, 200) } });
    return scene;
}

ScenePointer MakeBareSkeleton() {
    auto scene = std::make_unique<aiScene>();
    scene->mFlags = AI_SCENE_FLAGS_INCOMPLETE;
    aiNode &neck = AddChild(AddChild(StartModel(*scene, kOtherInchesZUp), "hips", { 0, 0, 30 }), "neck", { 0, 0, 20 });
    AddChild(neck, "head", { 0, 0, 10 });
    AddKeys(AddEmptyClip(*scene, "nod", 2, 20), neck, {}, { { 0, {} }, { 1, Turn(0, 90, 0) } });
    return scene;
}

ScenePointer MakeProps() {
    auto scene = std::make_unique<aiScene>();
    aiNode &group = AddChild(StartModel(*scene, kMetricYUp), "group", { 0, 1, 0 });
    const auto addProp = [&](const std::string &name, const std::string &texture) -> aiMaterial & {
        aiMaterial &material = AddNamedMaterial(*scene, name);
        SetText(material, texture, AI_MATKEY_TEXTURE_DIFFUSE(0));
        aiMesh &mesh = AddStrip(*scene, AddChild(group, name, { ai_real(2 * scene->mNumMeshes), 0, 0 }));
        mesh.mColors[0] = CopyOf(std::vector<aiColor4D>(6, { 0, 1, 0, 0.2F }));
        return material;
    };
    AddPropTexture(*scene, "../paint/leaves.dds");
    AddPropTexture(*scene, "bumps");

    aiMaterial &masked = addProp("masked", "*0");
    SetText(masked, "MASK", AI_MATKEY_GLTF_ALPHAMODE);
    SetValue(masked, 0.25F, AI_MATKEY_GLTF_ALPHACUTOFF);
    SetValue(masked, 1, AI_MATKEY_TWOSIDED);
    SetValue<int>(masked, aiTextureMapMode_Clamp, AI_MATKEY_MAPPINGMODE_U_DIFFUSE(0));
    SetText(masked, "*1", AI_MATKEY_TEXTURE_NORMALS(0));

    aiMaterial &solid = addProp("solid", "*0");
    SetText(solid, "*1", AI_MATKEY_TEXTURE_HEIGHT(0));
    SetText(solid, "*1", AI_MATKEY_TEXTURE_SPECULAR(0));
    SetValue(solid, 30.0F, AI_MATKEY_SHININESS);

    aiMaterial &glass = addProp("glass", "*0");
    SetValue(glass, 0.5F, AI_MATKEY_OPACITY);
    SetValue(glass, aiColor3D(0.25F, 0.5F, 1), AI_MATKEY_COLOR_DIFFUSE);

    addProp("missing", "props/gone.vtf");
    return scene;
}

} // namespace Assimp::GameTest
