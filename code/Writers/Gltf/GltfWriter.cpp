#include "Writers/Gltf/GltfWriter.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "Writers/Common/Tracks.h"
#include "Writers/Common/UserData.h"
#include "Writers/Gltf/GltfMaterials.h"
#include "Writers/Gltf/GltfMeshes.h"

#include <algorithm>
#include <limits>
#include <memory>

namespace Assimp::Gltf {

namespace {

void AddExtras(const Interchange::UserData &data, Json &owner) {
    for (const auto &[key, value] : data) {
        owner["extras"][key] = std::visit([](const auto &plain) { return Json(plain); }, value);
    }
}

/// Returns what the nodes say so far: their meshes and skins.
std::vector<Json> AddMeshes(Game::ExportContext &context, Interchange::Hierarchy &hierarchy, GltfDocument &document) {
    GltfMaterialWriter materials(context, document);
    SkinWriter skins(context, hierarchy, document);
    std::vector<Json> nodes(hierarchy.Nodes().size());
    for (size_t i = 0; i < nodes.size(); ++i) {
        if (const aiMesh *source = hierarchy[i].mesh) {
            Json mesh = MakeMesh(context, document, *source);
            Json &primitive = mesh["primitives"][0];
            mesh["name"] = hierarchy[i].name;
            primitive["material"] = materials.MaterialFor(*source);
            if (const int skin = skins.Bind(i, primitive["attributes"]); skin >= 0) {
                nodes[i]["skin"] = skin;
            }
            nodes[i]["mesh"] = document.AddItem("meshes", mesh);
        }
    }
    skins.Finish();
    return nodes;
}

void AddNodes(
        const Interchange::WrittenUnits &units, const Interchange::Hierarchy &hierarchy, std::vector<Json> nodes, GltfDocument &document) {
    nodes.resize(hierarchy.Nodes().size());
    for (size_t i = 1; i < nodes.size(); ++i) {
        nodes[hierarchy[i].parent]["children"].push_back(i);
    }
    for (size_t i = 0; i < nodes.size(); ++i) {
        const auto &source = hierarchy[i];
        const auto &[rotation, position] = source.pose;
        Json &node = nodes[i];
        node["name"] = source.name;
        AddExtras(units.DataOf(source.metadata), node);
        if (position != aiVector3D()) {
            node["translation"] = Game::ToFloat3(position);
        }
        if (rotation != aiQuaternion()) {
            node["rotation"] = Game::ToFloat4(aiQuaternion(rotation).Normalize());
        }
        if (source.scale != aiVector3D(1)) {
            node["scale"] = Game::ToFloat3(source.scale);
        }
        document.AddItem("nodes", node);
    }
}

bool HasObjectOnJoint(const Interchange::Hierarchy &hierarchy) {
    return std::any_of(hierarchy.Nodes().begin() + 1, hierarchy.Nodes().end(),
            [&](const Interchange::WrittenNode &node) { return node.joint < 0 && hierarchy[node.parent].joint >= 0; });
}

/// Adds the meshes and the nodes, and returns the root. Skins need not know of the scale: a vertex gets it through its joints.
int AddTree(Game::ExportContext &context, Interchange::Hierarchy &hierarchy, GltfDocument &document) {
    const Interchange::WrittenUnits units(context, Interchange::WrittenUnits::Format::IsInMetres);
    std::vector<Json> nodes = AddMeshes(context, hierarchy, document);
    // Blender 4 misplaces what hangs on a bone if the armature itself is scaled, for inches by 38 lengths of the bone.
    const bool needsScaleNode = units.Scale() != 1 && HasObjectOnJoint(hierarchy);
    hierarchy.Scale(needsScaleNode ? 1 : units.Scale());
    AddNodes(units, hierarchy, std::move(nodes), document);
    if (!needsScaleNode) {
        return 0;
    }
    const std::string name = hierarchy.UnusedName(hierarchy[0].name + "_scale");
    const Game::Float3 scale = Game::ToFloat3(aiVector3D(units.Scale()));
    return document.AddItem("nodes", { { "name", name }, { "scale", scale }, { "children", Json::array({ 0 }) } });
}

/// As JSON text.
std::string DescribeClip(const Interchange::TimedClip &clip, GltfDocument &document) {
    constexpr std::array kPaths{ "translation", "rotation", "scale", "weights" };
    std::string channels, samplers;
    std::vector<float> times;
    int input = 0;
    for (size_t i = 0; i < clip.tracks.size(); ++i) {
        const Interchange::TimedTrack &track = clip.tracks[i];
        if (i == 0 || track.seconds != clip.tracks[i - 1].seconds) {
            times.assign(track.seconds.begin(), track.seconds.end());
            input = document.AddKeys(times, 1, MinMax::Stated);
        }
        const size_t width = track.property == Interchange::TrackTarget::MorphWeights ? 1 : track.Width();
        const int output = document.AddKeys(track.values, width, MinMax::Omitted);
        const char *comma = i == 0 ? "" : ",", *path = kPaths[static_cast<size_t>(track.property)];
        samplers += Game::Concat(comma, R"({"input":)", input, R"(,"output":)", output, "}");
        channels += Game::Concat(comma, R"({"sampler":)", i, R"(,"target":{"node":)", track.node, R"(,"path":")", path, R"("}})");
    }
    return Game::Concat(R"({"channels":[)", channels, R"(],"name":)", Json(clip.name).dump(), R"(,"samplers":[)", samplers, "]}");
}

void AddAnimations(Game::ExportContext &context, const Interchange::Hierarchy &hierarchy, GltfDocument &document) {
    Interchange::ClipReader clips(context, hierarchy);
    for (unsigned i = 0; i < context.scene.mNumAnimations; ++i) {
        if (Interchange::TimedClip clip = clips.Read(*context.scene.mAnimations[i]); !clip.tracks.empty()) {
            for (Interchange::TimedTrack &track : clip.tracks) {
                // Blender blends quaternions along a straight line, so that a wide turn would change its speed.
                if (constexpr auto kWideTurn = ai_real(0.5); track.property == Interchange::TrackTarget::Rotation) {
                    FillGaps(context, track, clip.framesPerSecond, kWideTurn);
                }
            }
            document.AddText("animations", DescribeClip(clip, document));
        }
    }
}

/// RFC 2397, with the Base64 of RFC 4648. Assimp's library hides its own encoder.
std::string ToDataUri(const Interchange::Blocks &bytes) {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    constexpr unsigned kDigitBits = 6;
    std::string uri = "data:application/octet-stream;base64,";
    uri.reserve(uri.size() + (bytes.Size() + 2) / 3 * 4);
    unsigned bits = 0, count = 0;
    bytes.WriteTo([&](Game::ByteView piece) {
        for (const uint8_t byte : piece) {
            bits = bits << 8 | byte;
            for (count += 8; count >= kDigitBits; count -= kDigitBits) {
                uri += kDigits[(bits >> (count - kDigitBits)) % kDigits.size()];
            }
        }
    });
    if (count != 0) {
        uri += kDigits[(bits << (kDigitBits - count)) % kDigits.size()];
        uri.append(3 - bytes.Size() % 3, '=');
    }
    return uri;
}

struct GltfContent {
    std::string json;
    /// Empty if the JSON holds them.
    Interchange::Blocks bytes;
};

std::shared_ptr<GltfContent> MakeContent(Game::ExportContext &context, bool isBinary) {
    GltfDocument document;
    document.members["asset"] = { { "generator", "assimp-game-formats" }, { "version", "2.0" } };
    Interchange::Hierarchy hierarchy(context);
    const int root = AddTree(context, hierarchy, document);
    Json scene{ { "name", hierarchy[0].name }, { "nodes", Json::array({ root }) } };
    AddExtras(Interchange::ReadUserData(context.scene, context.scene.mMetaData), scene);
    document.members["scene"] = document.AddItem("scenes", scene);
    AddAnimations(context, hierarchy, document);

    auto content = std::make_shared<GltfContent>(GltfContent{ {}, document.ReleaseBytes() });
    if (content->bytes.Size() != 0) {
        Json buffer{ { "byteLength", content->bytes.Size() } };
        if (!isBinary) {
            buffer["uri"] = ToDataUri(std::exchange(content->bytes, {}));
        }
        document.AddItem("buffers", buffer);
    }
    content->json = document.Text();
    return content;
}

void WriteChunkHead(const Game::OutputFiles::Sink &sink, size_t size, std::string_view type) {
    Game::ByteWriter head;
    head.U32(size);
    head.Append(type);
    sink(head.View());
}

} // namespace

void WriteGlb(Game::ExportContext &context) {
    constexpr size_t kHeaderSize = 12, kChunkHeadSize = 8, kAlignment = 4, kGlbVersion = 2;
    const std::shared_ptr<GltfContent> content = MakeContent(context, true);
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
