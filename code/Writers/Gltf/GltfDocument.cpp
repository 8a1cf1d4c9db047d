#include "Writers/Gltf/GltfDocument.h"

#include "AssetLib/GameCommon/Core/Maths.h"

namespace Assimp::Gltf {

namespace {

const char *TypeOfWidth(size_t width) {
    constexpr std::array kVectors{ "SCALAR", "VEC2", "VEC3", "VEC4" };
    return width <= kVectors.size() ? kVectors[width - 1] : "MAT4";
}

template <size_t Width>
void MeasureMinMax(Json &accessor, Game::Packed<std::array<float, Width>> items) {
    std::array<float, Width> least{}, greatest{};
    // What a sparse accessor leaves out is zero.
    if (accessor["count"] == items.size()) {
        least = greatest = items[0];
    }
    for (size_t i = 0; i < items.size(); ++i) {
        const std::array<float, Width> item = items[i];
        for (size_t k = 0; k < Width; ++k) {
            least[k] = std::min(least[k], item[k]);
            greatest[k] = std::max(greatest[k], item[k]);
        }
    }
    accessor["min"] = least;
    accessor["max"] = greatest;
}

} // namespace

int GltfDocument::AddItem(const char *list, const Json &item) {
    return AddText(list, item.dump());
}

int GltfDocument::AddText(const char *list, std::string_view item) {
    ItemList &items = mLists[list];
    items.text.append(items.count == 0 ? "\n" : ",\n").append(item);
    return items.count++;
}

int GltfDocument::AddView(Game::ByteView bytes) {
    mBytes.Append(bytes);
    return EndView(bytes.size, ViewTarget::None);
}

int GltfDocument::AddDeltas(size_t count, const std::vector<uint32_t> &places, const std::vector<aiVector3D> &deltas, MinMax minMax) {
    if (places.size() > count / 2) {
        size_t next = 0;
        const auto deltaAt = [&](size_t i) {
            return next < places.size() && places[next] == i ? Game::ToFloat3(deltas[next++]) : Game::Float3{};
        };
        return AddAttribute(count, deltaAt, minMax);
    }
    Json accessor = Describe(ComponentType::Float, 3, count);
    const int indexView = EndView(Append(places.size(), [&](size_t i) { return places[i]; }).size, ViewTarget::None);
    const Game::ByteView values = Append(places.size(), [&](size_t i) { return Game::ToFloat3(deltas[i]); });
    Json &sparse = accessor["sparse"];
    sparse["count"] = places.size();
    sparse["indices"] = { { "bufferView", indexView }, { "byteOffset", 0 }, { "componentType", ComponentType::UnsignedInt } };
    sparse["values"] = { { "bufferView", EndView(values.size, ViewTarget::None) }, { "byteOffset", 0 } };
    if (minMax == MinMax::Stated) {
        StateMinMax(accessor, values);
    }
    return AddItem("accessors", accessor);
}

int GltfDocument::AddKeys(const std::vector<float> &numbers, size_t width, MinMax minMax) {
    if (minMax == MinMax::Stated || numbers.size() == width) {
        std::string key(reinterpret_cast<const char *>(numbers.data()), numbers.size() * sizeof(float));
        key += { static_cast<char>(width), static_cast<char>(minMax) };
        if (const auto [found, isNew] = mSharedKeys.try_emplace(std::move(key), mLists["accessors"].count); !isNew) {
            return found->second;
        }
    }
    if (!mKeysStart) {
        mKeysStart = mBytes.Size();
        mKeysView = mLists["bufferViews"].count;
    }
    const size_t offset = mBytes.Size() - *mKeysStart, count = numbers.size() / width;
    const Game::ByteView bytes = Append(numbers.size(), [first = numbers.data()](size_t i) { return first[i]; });
    if (minMax == MinMax::Omitted) {
        return AddText("accessors", Game::Concat(R"({"bufferView":)", mKeysView, R"(,"byteOffset":)", offset, R"(,"componentType":)",
                                            static_cast<int>(ComponentType::Float), R"(,"count":)", count, R"(,"type":")",
                                            TypeOfWidth(width), R"("})"));
    }
    Json accessor = Describe(ComponentType::Float, width, count);
    accessor["bufferView"] = mKeysView;
    if (offset != 0) {
        accessor["byteOffset"] = offset;
    }
    StateMinMax(accessor, bytes);
    return AddItem("accessors", accessor);
}

Interchange::Blocks GltfDocument::ReleaseBytes() {
    if (mKeysStart) {
        EndView(mBytes.Size() - *mKeysStart, ViewTarget::None);
    }
    return std::move(mBytes);
}

std::string GltfDocument::Text() const {
    std::string text;
    const auto startMember = [&](const std::string &name) { text.append(text.empty() ? "{" : ",\n").append(Json(name).dump()) += ':'; };
    for (const auto &member : members.items()) {
        startMember(member.key());
        text += member.value().dump();
    }
    for (const auto &[name, items] : mLists) {
        startMember(name);
        text.append("[").append(items.text).append("]");
    }
    text += "}\n";
    return text;
}

int GltfDocument::EndView(size_t size, ViewTarget target) {
    constexpr size_t kAlignment = 4;
    Json view{ { "buffer", 0 }, { "byteLength", size } };
    if (mBytes.Size() != size) {
        view["byteOffset"] = mBytes.Size() - size;
    }
    if (target != ViewTarget::None) {
        view["target"] = target;
    }
    mBytes.Zeros((kAlignment - size % kAlignment) % kAlignment);
    return AddItem("bufferViews", view);
}

Json GltfDocument::Describe(ComponentType type, size_t width, size_t count) {
    return { { "componentType", type }, { "type", TypeOfWidth(width) }, { "count", count } };
}

// Only times and positions need them.
void GltfDocument::StateMinMax(Json &accessor, Game::ByteView items) {
    if (accessor["type"] == TypeOfWidth(1)) {
        MeasureMinMax(accessor, Game::Packed<std::array<float, 1>>(items));
    } else {
        MeasureMinMax(accessor, Game::Packed<Game::Float3>(items));
    }
}

} // namespace Assimp::Gltf
