/** @file The little-endian writer behind every codec. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <utility>

namespace Assimp::Game {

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
