/** @file The bounds-checked reader behind every codec. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Messages.h"

namespace Assimp::Game {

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
            FailAtOffset(offset, what);
        }
        ByteReader other = *this;
        other.mPosition = static_cast<size_t>(offset);
        return other;
    }

    /// Fails unless `count` items of at least `itemSize` bytes remain. Call it before allocating for them.
    void Require(uint64_t count, size_t itemSize, const char *what) const {
        if (itemSize != 0 && count > Remaining() / itemSize) {
            FailOnCount(count, itemSize, what);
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
    uint32_t VarInt();

    /// A field of `size` bytes, up to its first NUL.
    std::string_view FixedString(size_t size);

    /// A NUL-terminated string of at most 4096 bytes, so that shared offsets cannot multiply a long one.
    std::string_view CString();

    template <class... Parts>
    [[noreturn]] void Fail(const Parts &...cause) const { Game::Fail(mFileName, cause...); }

private:
    [[noreturn]] void FailAtOffset(int64_t offset, const char *what) const;
    [[noreturn]] void FailOnCount(uint64_t count, size_t itemSize, const char *what) const;

    ByteView mBytes;
    std::string_view mFileName;
    size_t mPosition = 0;
};

} // namespace Assimp::Game
