/** @file Raw bytes, and little-endian values inside them. */
#pragma once

#include <assimp/defs.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <type_traits>
#include <vector>

namespace Assimp::Game {

using Bytes = std::vector<uint8_t>;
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
    std::string_view AsText() const { return { reinterpret_cast<const char *>(data), size }; }

    /// Whether `magic` stands at `offset`.
    bool Has(std::string_view magic, size_t offset = 0) const {
        return offset <= size && AsText().substr(offset, magic.size()) == magic;
    }
};

/// Converts a number, or a std::array of them, between the host's byte order and little-endian.
template <class T>
T SwapIfBigEndian(T value) {
#ifdef AI_BUILD_BIG_ENDIAN
    if constexpr (std::is_arithmetic_v<T>) {
        auto *bytes = reinterpret_cast<uint8_t *>(&value);
        std::reverse(bytes, bytes + sizeof value);
    } else {
        for (auto &item : value) {
            item = SwapIfBigEndian(item);
        }
    }
#endif
    return value;
}

/// The number, or std::array of numbers, at a place of any alignment that the caller has checked.
template <class T>
T Load(const uint8_t *place) {
    T value;
    std::memcpy(&value, place, sizeof value);
    return SwapIfBigEndian(value);
}

template <class T>
void Store(uint8_t *place, T value) {
    value = SwapIfBigEndian(value);
    std::memcpy(place, &value, sizeof value);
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
