/** @file Raw bytes, and the checked little-endian reader and writer behind every file format. */
#pragma once

#include "AssetLib/GameCommon/Core/Messages.h"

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

/// The number, or std::array of numbers, at a place of any alignment that the caller has checked.
template <class T>
T Load(const uint8_t *place) {
    T value{};
    if constexpr (std::is_arithmetic_v<T>) {
        std::memcpy(&value, place, sizeof value);
        value = SwapIfBigEndian(value);
    } else {
        for (size_t i = 0; i < value.size(); ++i) {
            value[i] = Load<typename T::value_type>(place + i * sizeof value[i]);
        }
    }
    return value;
}

template <class T>
void Store(uint8_t *place, T value) {
    if constexpr (std::is_arithmetic_v<T>) {
        value = SwapIfBigEndian(value);
        std::memcpy(place, &value, sizeof value);
    } else {
        for (size_t i = 0; i < value.size(); ++i) {
            Store(place + i * sizeof value[i], value[i]);
        }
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

/// A cursor over little-endian data. It is cheap to copy, and owns neither the bytes nor the name.
class ByteReader {
public:
    ByteReader(ByteView bytes, std::string_view fileName) :
            mBytes(bytes), mFileName(fileName) {}

    std::string_view FileName() const { return mFileName; }
    size_t Size() const { return mBytes.size; }
    size_t Position() const { return mPosition; }
    size_t Remaining() const { return mBytes.size - mPosition; }

    /// A second cursor over the same bytes, `offset` from their start. `what` names the target in an error.
    ByteReader At(int64_t offset, const char *what) const {
        if (offset < 0 || static_cast<uint64_t>(offset) > mBytes.size) {
            Fail("cut off or damaged: the offset of the ", what, " is ", offset, ", but the data has ", mBytes.size, " bytes");
        }
        ByteReader other = *this;
        other.mPosition = static_cast<size_t>(offset);
        return other;
    }

    /// Fails unless `count` items of at least `itemSize` bytes remain. Call it before allocating for them.
    void Require(uint64_t count, size_t itemSize, const char *what) const {
        if (itemSize != 0 && count > Remaining() / itemSize) {
            Fail("cut off or damaged: ", count, " ", what, itemSize > 1 ? Concat(" of ", itemSize, " bytes") : "",
                    " should stand at offset ", mPosition, ", but the data ends at ", mBytes.size);
        }
    }

    ByteView Take(uint64_t count, size_t itemSize, const char *what) {
        Require(count, itemSize, what);
        const ByteView taken(mBytes.data + mPosition, static_cast<size_t>(count) * itemSize);
        mPosition += taken.size;
        return taken;
    }

    ByteView Take(uint64_t size) { return Take(size, 1, "bytes"); }
    void Skip(uint64_t size) { Take(size); }

    /// A number, or a std::array of numbers such as Float3.
    template <class T>
    T Read() { return Load<T>(Take(sizeof(T)).data); }

    uint8_t U8() { return Read<uint8_t>(); }
    uint16_t U16() { return Read<uint16_t>(); }
    uint32_t U32() { return Read<uint32_t>(); }
    uint64_t U64() { return Read<uint64_t>(); }
    int16_t I16() { return Read<int16_t>(); }
    int32_t I32() { return Read<int32_t>(); }
    float F32() { return Read<float>(); }

    /// A u32 count of the items that follow, each of at least `itemSize` bytes.
    uint32_t Count(size_t itemSize, const char *what) {
        const uint32_t count = U32();
        Require(count, itemSize, what);
        return count;
    }

    template <class T>
    Packed<T> Array(uint64_t count, const char *what) { return Packed<T>(Take(count, sizeof(T), what)); }

    /// A number in groups of 7 bits, lowest first.
    uint32_t VarInt() {
        uint32_t value = 0;
        for (unsigned shift = 0; shift < 32; shift += 7) {
            const uint32_t group = U8();
            value |= (group & 0x7F) << shift;
            if (group < 0x80) {
                return value;
            }
        }
        Fail("the number that ends at offset ", mPosition, " has more than 32 bits");
    }

    /// A field of `size` bytes, up to its first NUL.
    std::string_view FixedString(size_t size) {
        const std::string_view field = Take(size).AsText();
        return field.substr(0, field.find('\0'));
    }

    /// A NUL-terminated string of at most 4096 bytes, so that shared offsets cannot multiply a long one.
    std::string_view CString() {
        constexpr size_t kLongest = 4096;
        const std::string_view rest = mBytes.AsText().substr(mPosition, kLongest + 1);
        const size_t length = rest.find('\0');
        if (length == std::string_view::npos) {
            Fail("cut off or damaged: the string at offset ", mPosition, " has no end");
        }
        mPosition += length + 1;
        return rest.substr(0, length);
    }

    template <class... Parts>
    [[noreturn]] void Fail(const Parts &...cause) const { Game::Fail<DamagedFileError>(mFileName, cause...); }

private:
    ByteView mBytes;
    std::string_view mFileName;
    size_t mPosition = 0;
};

class ByteWriter {
public:
    size_t Position() const { return mSize; }
    ByteView View() const { return { mBytes.data(), mSize }; }

    /// Hands the bytes over, and leaves the writer empty.
    Bytes Release() {
        mBytes.resize(std::exchange(mSize, 0));
        return std::exchange(mBytes, {});
    }

    /// Makes room for `size` more bytes at once.
    void Reserve(size_t size) {
        if (size > mBytes.size() - mSize) {
            mBytes.resize(std::max(mSize + size, 2 * mBytes.size()));
        }
    }

    /// Appends `size` zero bytes and returns their place, which holds until the next write.
    uint8_t *Zeros(size_t size) {
        Reserve(size);
        return mBytes.data() + std::exchange(mSize, mSize + size);
    }

    /// A number, or a std::array of numbers such as Float3.
    template <class T>
    void Write(T value) { Store(Zeros(sizeof value), value); }

    template <class T>
    void WriteAll(const std::vector<T> &values) {
        uint8_t *place = Zeros(values.size() * sizeof(T));
        for (const T &value : values) {
            Store(std::exchange(place, place + sizeof(T)), value);
        }
    }

    // These narrow their argument: the caller has checked the format's limits.
    void U8(uint64_t value) { Write(static_cast<uint8_t>(value)); }
    void U16(uint64_t value) { Write(static_cast<uint16_t>(value)); }
    void U32(uint64_t value) { Write(static_cast<uint32_t>(value)); }
    void U64(uint64_t value) { Write(value); }
    void I16(int64_t value) { Write(static_cast<int16_t>(value)); }
    void I32(int64_t value) { Write(static_cast<int32_t>(value)); }
    void F32(double value) { Write(static_cast<float>(value)); }

    void Append(ByteView bytes) { std::copy_n(bytes.data, bytes.size, Zeros(bytes.size)); }
    void Append(std::string_view text) { Append(ByteView(text)); }

    /// A number in groups of 7 bits, lowest first.
    void VarInt(uint64_t value) {
        for (; value >= 0x80; value >>= 7) {
            U8((value & 0x7F) | 0x80);
        }
        U8(value);
    }

    /// A field of `size` bytes, padded with NUL.
    void FixedString(std::string_view text, size_t size) { std::copy_n(text.data(), std::min(text.size(), size), Zeros(size)); }

    void Align(size_t multiple) { Zeros((multiple - mSize % multiple) % multiple); }

    /// Overwrites a value that was written earlier, such as an offset.
    template <class T>
    void Patch(size_t position, T value) { Store(mBytes.data() + position, value); }

private:
    Bytes mBytes;
    size_t mSize = 0;
};

} // namespace Assimp::Game
