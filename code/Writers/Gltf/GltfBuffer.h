/** @file The one buffer of a glTF model, with its views and accessors. */
#pragma once

#include "Writers/Common/Blocks.h"

#include <assimp/types.h>
#include <tiny_gltf.h>

#include <unordered_map>

namespace Assimp::Gltf {

/// Whether an accessor states its least and greatest values, as those of positions and times must.
enum class Bounds : uint8_t {
    Omitted,
    Stated
};

class Buffer {
public:
    explicit Buffer(tinygltf::Model &model) :
            mModel(model) {}

    /// Returns the index of a new view.
    int AddView(Game::ByteView bytes);

    /// Returns the index of a new accessor, in a view of its own. `itemAt(i)` gives a std::array of numbers.
    /// `target` is one of TINYGLTF_TARGET_*, or 0.
    template <class ItemAt>
    int Add(size_t count, int target, ItemAt itemAt, Bounds bounds = Bounds::Omitted) {
        using Item = decltype(itemAt(0));
        const Game::ByteView bytes = Append(count, itemAt);
        const int view = EndView(bytes.size, target);
        const int accessor = AddAccessor(view, 0, ComponentTypeOf<typename Item::value_type>(), std::tuple_size_v<Item>, count);
        if (bounds == Bounds::Stated) {
            StateBounds(mModel.accessors[accessor], bytes);
        }
        return accessor;
    }

    template <class ItemAt>
    int AddAttribute(size_t count, ItemAt itemAt, Bounds bounds = Bounds::Omitted) {
        return Add(count, TINYGLTF_TARGET_ARRAY_BUFFER, itemAt, bounds);
    }

    /// An attribute of `count` vectors that are zero but at the rising `places`. It is sparse if that saves much.
    int AddDeltas(size_t count, const std::vector<uint32_t> &places, const std::vector<aiVector3D> &deltas, Bounds bounds);

    /// Keys share one view, so nothing else may be added after them. Equal times, and equal single keys, share an accessor.
    int AddKeys(const std::vector<float> &numbers, size_t width, Bounds bounds);

    /// Its size is a multiple of 4.
    Interchange::Blocks Release() { return std::move(mBytes); }

private:
    template <class Number>
    static constexpr int ComponentTypeOf() {
        if constexpr (std::is_same_v<Number, float>) {
            return TINYGLTF_COMPONENT_TYPE_FLOAT;
        } else if constexpr (std::is_same_v<Number, uint8_t>) {
            return TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE;
        } else {
            static_assert(std::is_same_v<Number, uint16_t> || std::is_same_v<Number, uint32_t>);
            return sizeof(Number) == 2 ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT : TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
        }
    }

    template <class ItemAt>
    Game::ByteView Append(size_t count, ItemAt itemAt) {
        constexpr size_t kItemSize = sizeof(itemAt(0));
        uint8_t *const place = mBytes.Extend(count * kItemSize);
        for (size_t i = 0; i < count; ++i) {
            Game::Store(place + i * kItemSize, itemAt(i));
        }
        return { place, count * kItemSize };
    }

    /// A view of the last `size` bytes.
    int EndView(size_t size, int target);
    int AddAccessor(int view, size_t offset, int componentType, size_t width, size_t count);
    static void StateBounds(tinygltf::Accessor &accessor, Game::ByteView items);

    tinygltf::Model &mModel;
    Interchange::Blocks mBytes;
    int mKeyView = -1;
    std::unordered_map<std::string, int> mSharedKeys;
};

} // namespace Assimp::Gltf
