#include "Writers/Gltf/GltfBuffer.h"

#include "AssetLib/GameCommon/Core/Maths.h"

namespace Assimp::Gltf {

namespace {

int TypeOfWidth(size_t width) {
    switch (width) {
    case 1: return TINYGLTF_TYPE_SCALAR;
    case 2: return TINYGLTF_TYPE_VEC2;
    case 3: return TINYGLTF_TYPE_VEC3;
    case 4: return TINYGLTF_TYPE_VEC4;
    default: return TINYGLTF_TYPE_MAT4;
    }
}

template <size_t Width>
void MeasureBounds(tinygltf::Accessor &accessor, Game::Packed<std::array<float, Width>> items) {
    std::array<float, Width> least{}, greatest{};
    // What a sparse accessor leaves out is zero.
    if (items.size() == accessor.count) {
        least = greatest = items[0];
    }
    for (size_t i = 0; i < items.size(); ++i) {
        const std::array<float, Width> item = items[i];
        for (size_t k = 0; k < Width; ++k) {
            least[k] = std::min(least[k], item[k]);
            greatest[k] = std::max(greatest[k], item[k]);
        }
    }
    accessor.minValues.assign(least.begin(), least.end());
    accessor.maxValues.assign(greatest.begin(), greatest.end());
}

} // namespace

int Buffer::AddView(Game::ByteView bytes) {
    mBytes.Append(bytes);
    return EndView(bytes.size, 0);
}

int Buffer::AddDeltas(size_t count, const std::vector<uint32_t> &places, const std::vector<aiVector3D> &deltas, Bounds bounds) {
    if (places.size() > count / 2) {
        size_t next = 0;
        const auto deltaAt = [&](size_t i) {
            return next < places.size() && places[next] == i ? Game::ToFloat3(deltas[next++]) : Game::Float3{};
        };
        return AddAttribute(count, deltaAt, bounds);
    }
    const int index = AddAccessor(-1, 0, TINYGLTF_COMPONENT_TYPE_FLOAT, 3, count);
    tinygltf::Accessor &accessor = mModel.accessors[index];
    accessor.sparse.isSparse = true;
    accessor.sparse.count = static_cast<int>(places.size());
    accessor.sparse.indices.byteOffset = accessor.sparse.values.byteOffset = 0;
    accessor.sparse.indices.componentType = TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
    accessor.sparse.indices.bufferView = EndView(Append(places.size(), [&](size_t i) { return places[i]; }).size, 0);
    const Game::ByteView values = Append(places.size(), [&](size_t i) { return Game::ToFloat3(deltas[i]); });
    accessor.sparse.values.bufferView = EndView(values.size, 0);
    if (bounds == Bounds::Stated) {
        StateBounds(accessor, values);
    }
    return index;
}

int Buffer::AddKeys(const std::vector<float> &numbers, size_t width, Bounds bounds) {
    const auto index = static_cast<int>(mModel.accessors.size());
    if (bounds == Bounds::Stated || numbers.size() == width) {
        std::string key(reinterpret_cast<const char *>(numbers.data()), numbers.size() * sizeof(float));
        key += { static_cast<char>(width), static_cast<char>(bounds) };
        if (const auto [found, isNew] = mSharedKeys.try_emplace(std::move(key), index); !isNew) {
            return found->second;
        }
    }
    mKeyView = mKeyView < 0 ? EndView(0, 0) : mKeyView;
    const Game::ByteView bytes = Append(numbers.size(), [first = numbers.data()](size_t i) { return first[i]; });
    size_t &viewSize = mModel.bufferViews[mKeyView].byteLength;
    AddAccessor(mKeyView, std::exchange(viewSize, viewSize + bytes.size), TINYGLTF_COMPONENT_TYPE_FLOAT, width, numbers.size() / width);
    if (bounds == Bounds::Stated) {
        StateBounds(mModel.accessors[index], bytes);
    }
    return index;
}

int Buffer::EndView(size_t size, int target) {
    constexpr size_t kAlignment = 4;
    tinygltf::BufferView &view = mModel.bufferViews.emplace_back();
    view.buffer = 0;
    view.byteOffset = mBytes.Size() - size;
    view.byteLength = size;
    view.target = target;
    mBytes.Zeros((kAlignment - size % kAlignment) % kAlignment);
    return static_cast<int>(mModel.bufferViews.size()) - 1;
}

int Buffer::AddAccessor(int view, size_t offset, int componentType, size_t width, size_t count) {
    tinygltf::Accessor &accessor = mModel.accessors.emplace_back();
    accessor.bufferView = view;
    accessor.byteOffset = offset;
    accessor.componentType = componentType;
    accessor.type = TypeOfWidth(width);
    accessor.count = count;
    return static_cast<int>(mModel.accessors.size()) - 1;
}

// Only times and positions need bounds.
void Buffer::StateBounds(tinygltf::Accessor &accessor, Game::ByteView items) {
    if (accessor.type == TINYGLTF_TYPE_SCALAR) {
        MeasureBounds(accessor, Game::Packed<std::array<float, 1>>(items));
    } else {
        MeasureBounds(accessor, Game::Packed<Game::Float3>(items));
    }
}

} // namespace Assimp::Gltf
