#include "Writers/Fbx/FbxWriter.h"

#include "Writers/Fbx/FbxAnimation.h"
#include "Writers/Fbx/FbxMaterials.h"
#include "Writers/Fbx/FbxMeshes.h"

namespace Assimp::Fbx {

namespace {

void WriteTransformProperty(Document &document, const char *name, const aiVector3D &value) {
    document.Triple(name, name, value.x, value.y, value.z);
}

Id WriteModel(const Interchange::WrittenUnits &units, Document &document, const Interchange::WrittenNode &node) {
    constexpr int32_t kInheritAsMatrices = 1;
    const char *const type = node.mesh != nullptr ? "Mesh" : (node.joint >= 0 ? "LimbNode" : "Null");
    const Id model = document.OpenObject(ObjectKind::Model, node.name, "Model", type);
    document.Leaf("Version", 232);
    document.OpenProperties();
    WriteTransformProperty(document, "Lcl Translation", node.pose.position);
    WriteTransformProperty(document, "Lcl Rotation", ToDegrees(node.pose.rotation));
    WriteTransformProperty(document, "Lcl Scaling", node.scale);
    document.Integer("DefaultAttributeIndex", 0);
    document.Choice("InheritType", kInheritAsMatrices);
    document.UserProperties(units.DataOf(node.metadata));
    document.Close();
    document.Leaf("Shading", true);
    document.Leaf("Culling", "CullingOff");
    document.Close();
    if (node.mesh == nullptr) {
        document.Connect(document.OpenObject(ObjectKind::NodeAttribute, node.name, "NodeAttribute", type), model);
        document.Leaf("TypeFlags", node.joint >= 0 ? "Skeleton" : "Null");
        document.Close();
    }
    return model;
}

} // namespace

void WriteFbx(Game::ExportContext &context) {
    const aiScene &scene = context.scene;
    const Interchange::WrittenUnits units(context, Interchange::WrittenUnits::Format::StatesItsUnit);
    Interchange::Hierarchy hierarchy(context);
    hierarchy.Scale(units.Scale());
    Interchange::ClipReader clips(context, hierarchy);
    Document document(context, CommonFrameRate(scene));

    Targets targets;
    for (const Interchange::WrittenNode &node : hierarchy.Nodes()) {
        targets.models.push_back(WriteModel(units, document, node));
        document.Connect(targets.models.back(), node.parent < 0 ? kSceneRoot : targets.models[node.parent]);
    }
    const std::vector<Id> materials = WriteMaterials(context, document);

    SkeletonWriter skeleton(document, hierarchy, clips, targets.models);
    targets.morphChannels.resize(targets.models.size());
    for (size_t i = 0; i < targets.models.size(); ++i) {
        if (const aiMesh *mesh = hierarchy[i].mesh) {
            const Id geometry = WriteGeometry(context, document, hierarchy[i].name, *mesh);
            document.Connect(geometry, targets.models[i]);
            document.Connect(materials[mesh->mMaterialIndex], targets.models[i]);
            skeleton.WriteSkin(i, Interchange::BindingOf(context, hierarchy, i), geometry);
            targets.morphChannels[i] = WriteMorphs(context, document, hierarchy[i].name, *mesh, geometry);
        }
    }
    skeleton.WriteBindPose();

    for (unsigned i = 0; i < scene.mNumAnimations; ++i) {
        WriteClip(context, document, hierarchy, targets, clips.Read(*scene.mAnimations[i]));
    }
    const auto file = std::make_shared<Interchange::Blocks>(document.FinishDocument());
    context.output.AddStreamed(context.path, [file](const Game::OutputFiles::Sink &sink) { file->WriteTo(sink); });
}

} // namespace Assimp::Fbx
