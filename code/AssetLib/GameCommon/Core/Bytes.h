/** @file Raw bytes, and little-endian values inside them. */
#pragma once

#include <assimp/defs.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace Assimp::Game {

using Bytes = std::vector<uint8_t>;
using Byte4 = std::array<uint8_t, 4>;
using Float2 = std::array<float, 2>;
using Float3 = std::array<float, 3>;
using Float4 = std::array<float, 4>;

/// Bytes that someone else owns.
struct ByteView {
    const uint8_t *data = nullptr;
    size_t size = 0;

    ByteView() = default;
    ByteView(const uint8_t *first, size_t count) :
            data(first), size(count) {}
    ByteView(const Bytes &bytes) :
            data(bytes.data()), size(bytes.size()) {}
    explicit ByteView(std::string_view text) :
            data(reinterpret_cast<const uint8_t *>(text.data())), size(text.size()) {}

    const uint8_t *begin() const { return data; }
    const uint8_t *end() const { return data + size; }
    Bytes Copy() const { return { begin(), end() }; }
    std::string_view AsText() const { return { reinterpret_cast<const char *>(data), size }; }

    /// Whether `magic` stands at `offset`.
    bool Has(std::string_view magic, size_t offset = 0) const {
        return offset <= size && AsText().substr(offset, magic.size()) == magic;
    }
};

/// Room for bytes that are about to be read or unpacked. Unlike Bytes, it is not cleared first.
class RawBytes {
public:
    RawBytes() = default;
    explicit RawBytes(size_t size) :
            mData(new uint8_t[size]), mSize(size) {}
    explicit RawBytes(ByteView bytes) :
            RawBytes(bytes.size) { std::copy(bytes.begin(), bytes.end(), data()); }

    uint8_t *data() const { return mData.get(); }
    size_t size() const { return mData ? mSize : 0; }
    void CutTo(size_t most) { mSize = std::min(mSize, most); }
    operator ByteView() const { return { data(), size() }; }

private:
    std::unique_ptr<uint8_t[]> mData;
    size_t mSize = 0;
};

/// Converts a number between the host's byte order and little-endian.
template <class T>
T SwapIfBigEndian(T number) {
#ifdef AI_BUILD_BIG_ENDIAN
    auto *bytes = reinterpret_cast<uint8_t *>(&number);
    std::reverse(bytes, bytes + sizeof number);
#endif
    return number;
}

template <class T>
T Load(const uint8_t *place);
template <class T>
void Store(uint8_t *place, T value);

// Item by item, an array stays in registers. Copied whole it would pass through the stack, and stall the processor there.
template <class Item, size_t... Index>
inline std::array<Item, sizeof...(Index)> LoadItems(const uint8_t *place, std::index_sequence<Index...> /*indices*/) {
    return { Load<Item>(place + Index * sizeof(Item))... };
}

template <class Array, size_t... Index>
inline void StoreItems(uint8_t *place, const Array &items, std::index_sequence<Index...> /*indices*/) {
    (Store(place + Index * sizeof items[0], items[Index]), ...);
}

/// The number, or std::array of numbers, at a place of any alignment that the caller has checked.
template <class T>
inline T Load(const uint8_t *place) {
    if constexpr (std::is_arithmetic_v<T>) {
        T number;
        std::memcpy(&number, place, sizeof number);
        return SwapIfBigEndian(number);
    } else {
        return LoadItems<typename T::value_type>(place, std::make_index_sequence<std::tuple_size_v<T>>());
    }
}

template <class T>
inline void Store(uint8_t *place, T value) {
    if constexpr (std::is_arithmetic_v<T>) {
        value = SwapIfBigEndian(value);
        std::memcpy(place, &value, sizeof value);
    } else {
        StoreItems(place, value, std::make_index_sequence<std::tuple_size_v<T>>());
    }
}

/// An array that stays in the file's bytes. Its range is checked when it is made, its indices are not.
template <class T>
class Packed {
public:
    Packed() = default;
    explicit Packed(ByteView bytes) :
            mBytes(bytes) {}

    size_t size() const { return mBytes.size / sizeof(T); }
    bool empty() const { return size() == 0; }
    T operator[](size_t index) const { return Load<T>(mBytes.data + index * sizeof(T)); }
    ByteView View() const { return mBytes; }

private:
    ByteView mBytes;
};

} // namespace Assimp::Game
