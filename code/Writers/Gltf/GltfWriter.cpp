#include "Writers/Gltf/GltfWriter.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "Writers/Common/UserData.h"
#include "Writers/Gltf/GltfAnimations.h"
#include "Writers/Gltf/GltfMaterials.h"
#include "Writers/Gltf/GltfMeshes.h"

#include <limits>
#include <memory>
#include <sstream>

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

struct Content {
    std::string json;
    /// Empty if the JSON holds them.
    Interchange::Blocks bytes;
};

void AddArray(std::string &object, std::string_view name, std::string_view items) {
    if (!items.empty()) {
        object.resize(object.rfind('}'));
        object.append(",\"").append(name).append("\":[").append(items).append("]}\n");
    }
}

void EmbedBuffer(const Interchange::Blocks &bytes, tinygltf::Model &model) {
    Game::Bytes &data = model.buffers.emplace_back().data;
    data.reserve(bytes.Size());
    bytes.WriteTo([&](Game::ByteView piece) { data.insert(data.end(), piece.begin(), piece.end()); });
}

std::string ToJson(const tinygltf::Model &model, bool isIndented) {
    std::ostringstream stream;
    // Or the stream would swallow a lack of memory.
    stream.exceptions(std::ios::badbit);
    tinygltf::TinyGLTF().WriteGltfSceneToStream(&model, stream, isIndented, false);
    return stream.str();
}

std::shared_ptr<Content> MakeContent(Game::ExportContext &context, bool isBinary) {
    tinygltf::Model model;
    model.asset.generator = "assimp-game-formats";
    Buffer buffer(model);
    Interchange::Hierarchy hierarchy(context);
    AddMeshes(context, hierarchy, buffer, model);
    AddNodes(context.scene, hierarchy, model);
    const std::string animations = WriteAnimations(context, hierarchy, buffer);

    auto content = std::make_shared<Content>(Content{ {}, buffer.Release() });
    // tinygltf writes offsets as int.
    Game::RequireAtMost(context, content->bytes.Size(), std::numeric_limits<int>::max(), "bytes", "glTF");
    if (!isBinary && content->bytes.Size() != 0) {
        EmbedBuffer(std::exchange(content->bytes, {}), model);
    }
    content->json = ToJson(model, !isBinary);
    AddArray(content->json, "animations", animations);
    AddArray(content->json, "buffers", content->bytes.Size() == 0 ? "" : Game::Concat(R"({"byteLength":)", content->bytes.Size(), "}"));
    return content;
}

void WriteChunkHead(const Game::OutputFiles::Sink &sink, size_t size, std::string_view type) {
    Game::ByteWriter head;
    head.U32(size);
    head.Append(type);
    sink(head.View());
}

} // namespace

// tinygltf can frame a glb too, but makes two more copies of the buffer.
void WriteGlb(Game::ExportContext &context) {
    constexpr size_t kHeaderSize = 12, kChunkHeadSize = 8, kAlignment = 4, kGlbVersion = 2;
    const std::shared_ptr<Content> content = MakeContent(context, true);
    content->json.append((kAlignment - content->json.size() % kAlignment) % kAlignment, ' ');
    const size_t bufferSize = content->bytes.Size();
    const size_t size = kHeaderSize + kChunkHeadSize + content->json.size() + (bufferSize != 0 ? kChunkHeadSize + bufferSize : 0);
    Game::RequireAtMost(context, size, std::numeric_limits<uint32_t>::max(), "bytes", "glb");
    context.output.AddStreamed(context.path, [=](const Game::OutputFiles::Sink &sink) {
        Game::ByteWriter header;
        header.Append("glTF");
        header.U32(kGlbVersion);
        header.U32(size);
        sink(header.View());
        WriteChunkHead(sink, content->json.size(), "JSON");
        sink(Game::ByteView(content->json));
        if (bufferSize != 0) {
            WriteChunkHead(sink, bufferSize, { "BIN\0", 4 });
            content->bytes.WriteTo(sink);
        }
    });
}

void WriteGltf(Game::ExportContext &context) {
    context.output.AddStreamed(context.path, [content = MakeContent(context, false)](const Game::OutputFiles::Sink &sink) {
        sink(Game::ByteView(content->json));
    });
}

} // namespace Assimp::Gltf
