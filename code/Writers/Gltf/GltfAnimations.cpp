#include "Writers/Gltf/GltfAnimations.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "Writers/Common/Tracks.h"

#include <charconv>

namespace Assimp::Gltf {

namespace {

constexpr size_t kMostDigits = 20;

size_t RoomFor(std::string_view text) {
    return text.size();
}

size_t RoomFor(size_t /*number*/) {
    return kMostDigits;
}

char *Put(char *place, std::string_view text) {
    return std::copy(text.begin(), text.end(), place);
}

char *Put(char *place, size_t number) {
    return std::to_chars(place, place + kMostDigits, number).ptr;
}

/// One growth of the string for all parts: appending them one by one, as Concat does, slows the export of many tracks.
template <class... Parts>
void AppendParts(std::string &json, const Parts &...parts) {
    const size_t start = json.size();
    json.resize(start + (RoomFor(parts) + ...));
    char *place = json.data() + start;
    ((place = Put(place, parts)), ...);
    json.resize(place - json.data());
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
    int input = 0;
    for (size_t i = 0; i < clip.tracks.size(); ++i) {
        const Interchange::Track &track = clip.tracks[i];
        if (i == 0 || track.seconds != clip.tracks[i - 1].seconds) {
            times.assign(track.seconds.begin(), track.seconds.end());
            input = buffer.AddKeys(times, 1, Bounds::Stated);
        }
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
