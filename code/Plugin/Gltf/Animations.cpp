#include "Plugin/Gltf/Animations.h"

#include "AssetLib/GameCommon/HexText.h"
#include "AssetLib/GameCommon/Messages.h"
#include "Plugin/Interchange/Clips.h"

namespace Assimp::Gltf {

namespace {

template <class... Parts>
void AppendParts(std::string &json, const Parts &...parts) {
    (Game::MessagePart(parts).AppendTo(json), ...);
}

std::string Escaped(std::string_view text) {
    std::string escaped;
    for (const char character : text) {
        if (const auto code = static_cast<uint8_t>(character); code < ' ' || character == '"' || character == '\\') {
            escaped += "\\u" + Game::Hex(code, 4);
        } else {
            escaped += character;
        }
    }
    return escaped;
}

void AppendClip(std::string &json, const Interchange::Clip &clip, Buffer &buffer) {
    constexpr std::array<std::string_view, 4> kPaths{ "translation", "rotation", "scale", "weights" };
    AppendParts(json, R"({"name":")", Escaped(clip.name), R"(","channels":[)");
    for (size_t i = 0; i < clip.tracks.size(); ++i) {
        const Interchange::Track &track = clip.tracks[i];
        AppendParts(json, i == 0 ? "" : ",", R"({"sampler":)", i, R"(,"target":{"node":)", track.node, R"(,"path":")",
                kPaths[static_cast<size_t>(track.property)], R"("}})");
    }
    json += R"(],"samplers":[)";
    std::vector<float> times;
    for (size_t i = 0; i < clip.tracks.size(); ++i) {
        const Interchange::Track &track = clip.tracks[i];
        times.assign(track.seconds.begin(), track.seconds.end());
        const int input = buffer.AddKeys(times, 1, Bounds::Stated);
        const int output =
                buffer.AddKeys(track.values, track.property == Interchange::Property::MorphWeights ? 1 : track.Width(), Bounds::Omitted);
        AppendParts(json, i == 0 ? "" : ",", R"({"input":)", input, R"(,"output":)", output, "}");
    }
    json += "]}";
}

} // namespace

std::string WriteAnimations(Game::ExportContext &context, const Interchange::Hierarchy &hierarchy, Buffer &buffer) {
    Interchange::ClipReader clips(context, hierarchy);
    std::string json;
    for (unsigned i = 0; i < context.scene.mNumAnimations; ++i) {
        if (const Interchange::Clip clip = clips.Read(*context.scene.mAnimations[i]); !clip.tracks.empty()) {
            json += json.empty() ? "" : ",";
            AppendClip(json, clip, buffer);
        }
    }
    return json;
}

} // namespace Assimp::Gltf
