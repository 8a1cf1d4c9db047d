#include "Plugin/Gltf/GltfWriter.h"

#include "Plugin/Gltf/Meshes.h"
#include "Plugin/Gltf/Shading.h"
#include "Plugin/Gltf/Skins.h"
#include "Plugin/Interchange/Clips.h"
#include "Plugin/Interchange/UserData.h"

#include <limits>
#include <memory>
#include <ostream>

namespace Assimp::Gltf {

namespace {

tinygltf::Value ToExtras(const aiScene &scene, const aiMetadata *metadata) {
    tinygltf::Value::Object extras;
    for (const auto &[key, value] : Interchange::ReadUserData(scene, metadata)) {
        extras.emplace(key, std::visit([](const auto &plain) { return tinygltf::Value(plain); }, value));
    }
    return extras.empty() ? tinygltf::Value() : tinygltf::Value(std::move(extras));
}

void AddNodes(const aiScene &scene, const Interchange::Hierarchy &hierarchy, tinygltf::Model &model) {
    model.nodes.resize(hierarchy.Nodes().size());
    for (size_t i = 0; i < model.nodes.size(); ++i) {
        const Interchange::Node &source = hierarchy[i];
        const auto &[rotation, position] = source.pose;
        tinygltf::Node &node = model.nodes[i];
        node.name = source.name;
        node.extras = ToExtras(scene, source.metadata);
        if (position != aiVector3D()) {
            node.translation = { position.x, position.y, position.z };
        }
        if (rotation != aiQuaternion()) {
            const aiQuaternion unit = aiQuaternion(rotation).Normalize();
            node.rotation = { unit.x, unit.y, unit.z, unit.w };
        }
        if (source.scale != aiVector3D(1)) {
            node.scale = { source.scale.x, source.scale.y, source.scale.z };
        }
        if (source.parent >= 0) {
            model.nodes[source.parent].children.push_back(static_cast<int>(i));
        }
    }
    tinygltf::Scene &result = model.scenes.emplace_back();
    result.name = hierarchy[0].name;
    result.nodes = { 0 };
    result.extras = ToExtras(scene, scene.mMetaData);
    model.defaultScene = 0;
}

void AddMeshes(Game::ExportContext &context, Interchange::Hierarchy &hierarchy, Buffer &buffer, tinygltf::Model &model) {
    MaterialWriter materials(context, model, buffer);
    SkinWriter skins(context, hierarchy, buffer);
    model.nodes.reserve(hierarchy.Nodes().size() + 1);
    model.nodes.resize(hierarchy.Nodes().size());
    for (size_t i = 0; i < model.nodes.size(); ++i) {
        if (const aiMesh *source = hierarchy[i].mesh) {
            model.nodes[i].mesh = static_cast<int>(model.meshes.size());
            tinygltf::Mesh &mesh = model.meshes.emplace_back(MakeMesh(context, buffer, *source));
            mesh.name = hierarchy[i].name;
            mesh.primitives[0].material = materials.MaterialFor(*source);
            model.nodes[i].skin = skins.Bind(i, mesh.primitives[0]);
        }
    }
    model.skins = skins.Finish();
}

void AddClip(const Interchange::Clip &clip, Buffer &buffer, tinygltf::Model &model) {
    constexpr std::array<const char *, 4> kPaths{ "translation", "rotation", "scale", "weights" };
    tinygltf::Animation &animation = model.animations.emplace_back();
    animation.name = clip.name;
    animation.channels.reserve(clip.tracks.size());
    animation.samplers.reserve(clip.tracks.size());
    std::vector<float> times;
    for (const Interchange::Track &track : clip.tracks) {
        tinygltf::AnimationChannel &channel = animation.channels.emplace_back();
        channel.sampler = static_cast<int>(animation.samplers.size());
        channel.target_node = track.node;
        channel.target_path = kPaths[static_cast<size_t>(track.property)];
        tinygltf::AnimationSampler &sampler = animation.samplers.emplace_back();
        times.assign(track.seconds.begin(), track.seconds.end());
        sampler.input = buffer.AddKeys(times, 1, Bounds::Stated);
        sampler.output = buffer.AddKeys(track.values, track.property == Interchange::Property::MorphWeights ? 1 : track.Width(), Bounds::Omitted);
    }
}

std::shared_ptr<tinygltf::Model> MakeModel(Game::ExportContext &context) {
    auto model = std::make_shared<tinygltf::Model>();
    model->asset.generator = "assimp-game-formats";
    Buffer buffer(*model);
    Interchange::Hierarchy hierarchy(context);
    AddMeshes(context, hierarchy, buffer, *model);
    AddNodes(context.scene, hierarchy, *model);
    Interchange::ClipReader clips(context, hierarchy);
    for (unsigned i = 0; i < context.scene.mNumAnimations; ++i) {
        if (const Interchange::Clip clip = clips.Read(*context.scene.mAnimations[i]); !clip.tracks.empty()) {
            AddClip(clip, buffer, *model);
        }
    }
    buffer.Finish();
    // tinygltf writes offsets as int.
    Game::RequireAtMost(context, model->buffers.empty() ? 0 : model->buffers[0].data.size(), std::numeric_limits<int>::max(), "bytes", "glTF");
    return model;
}

class SinkBuffer : public std::streambuf {
public:
    explicit SinkBuffer(const Game::OutputFiles::Sink &sink) :
            mSink(sink) {}

protected:
    std::streamsize xsputn(const char *text, std::streamsize size) override {
        mSink(Game::ByteView(std::string_view(text, static_cast<size_t>(size))));
        return size;
    }

    int_type overflow(int_type character) override {
        const char text = traits_type::to_char_type(character);
        xsputn(&text, 1);
        return traits_type::not_eof(character);
    }

private:
    const Game::OutputFiles::Sink &mSink;
};

void Write(Game::ExportContext &context, bool isBinary) {
    context.output.AddStreamed(context.path, [model = MakeModel(context), isBinary](const Game::OutputFiles::Sink &sink) {
        SinkBuffer buffer(sink);
        std::ostream stream(&buffer);
        // Or the stream would swallow the error of a failed write.
        stream.exceptions(std::ios::badbit);
        tinygltf::TinyGLTF().WriteGltfSceneToStream(model.get(), stream, !isBinary, isBinary);
    });
}

} // namespace

void WriteGlb(Game::ExportContext &context) {
    Write(context, true);
}

void WriteGltf(Game::ExportContext &context) {
    Write(context, false);
}

} // namespace Assimp::Gltf
