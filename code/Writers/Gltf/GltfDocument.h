/** @file A glTF 2.0 model while it is written: the lists of its JSON, and its one buffer with the views and accessors.
 *  The format is described at https://registry.khronos.org/glTF/specs/2.0/glTF-2.0.html. */
#pragma once

#include "Writers/Common/Blocks.h"

#include <assimp/types.h>
#include <nlohmann/json.hpp>

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace Assimp::Gltf {

using Json = nlohmann::json;

/// Whether an accessor states its least and greatest values, as those of positions and times must.
enum class MinMax : uint8_t {
    Omitted,
    Stated
};

enum class ViewTarget : uint16_t {
    None = 0,
    ArrayBuffer = 34962,
    ElementArrayBuffer = 34963
};

enum class ComponentType : uint16_t {
    UnsignedShort = 5123,
    UnsignedInt = 5125,
    Float = 5126
};

/// Each item becomes text as it is added. One tree of a model's 100,000 channels would cost more than the rest of the export.
class GltfDocument {
public:
    /// Appends to a top-level list, such as "nodes", and returns the item's index.
    int AddItem(const char *list, const Json &item);

    /// The same for an item that is JSON text. For those that come by the thousand, that is several times as quick.
    int AddText(const char *list, std::string_view item);

    /// Returns the index of a new view.
    int AddView(Game::ByteView bytes);

    /// Returns the index of a new accessor, in a view of its own. `itemAt(i)` gives a std::array of numbers.
    template <class ItemAt>
    int AddAccessor(size_t count, ViewTarget target, ItemAt itemAt, MinMax minMax = MinMax::Omitted) {
        using Item = decltype(itemAt(0));
        const Game::ByteView bytes = Append(count, itemAt);
        Json accessor = Describe(ComponentTypeOf<typename Item::value_type>(), std::tuple_size_v<Item>, count);
        accessor["bufferView"] = EndView(bytes.size, target);
        if (minMax == MinMax::Stated) {
            StateMinMax(accessor, bytes);
        }
        return AddItem("accessors", accessor);
    }

    template <class ItemAt>
    int AddAttribute(size_t count, ItemAt itemAt, MinMax minMax = MinMax::Omitted) {
        return AddAccessor(count, ViewTarget::ArrayBuffer, itemAt, minMax);
    }

    /// An attribute of `count` vectors that are zero but at the rising `places`. It is sparse if that saves much.
    int AddDeltas(size_t count, const std::vector<uint32_t> &places, const std::vector<aiVector3D> &deltas, MinMax minMax);

    /// Keys share one view, so no other bytes may be added after them. Equal times, and equal single keys, share an accessor.
    int AddKeys(const std::vector<float> &numbers, size_t width, MinMax minMax);

    /// Ends the buffer, whose size is a multiple of 4.
    Interchange::Blocks ReleaseBytes();

    /// The whole JSON, with one item a line.
    std::string Text() const;

    /// The members of the top object that are not made by AddItem.
    Json members = Json::object();

private:
    struct ItemList {
        std::string text;
        int count = 0;
    };

    template <class Number>
    static constexpr ComponentType ComponentTypeOf() {
        if constexpr (std::is_same_v<Number, float>) {
            return ComponentType::Float;
        } else {
            static_assert(std::is_same_v<Number, uint16_t> || std::is_same_v<Number, uint32_t>);
            return sizeof(Number) == 2 ? ComponentType::UnsignedShort : ComponentType::UnsignedInt;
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
    int EndView(size_t size, ViewTarget target);
    static Json Describe(ComponentType type, size_t width, size_t count);
    static void StateMinMax(Json &accessor, Game::ByteView items);

    std::map<std::string, ItemList, std::less<>> mLists;
    Interchange::Blocks mBytes;
    std::optional<size_t> mKeysStart;
    int mKeysView = 0;
    std::unordered_map<std::string, int> mSharedKeys;
};

} // namespace Assimp::Gltf
