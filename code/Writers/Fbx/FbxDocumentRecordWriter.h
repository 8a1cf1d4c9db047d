/** @file The tree of records that a binary FBX file is. */
#pragma once

#include "Writers/Common/Blocks.h"

#include <string>

namespace Assimp::Fbx {

/// FBX 7.4, whose offsets have 32 bits, is what every program reads.
constexpr int32_t kVersion = 7400;

/// A value that is an array of `count` numbers of type T, which `fill(put)` gives by calling `put(number)` for each.
template <class T, class Fill>
struct Array {
    size_t count;
    Fill fill;
};

template <class T, class Fill>
Array<T, Fill> MakeArray(size_t count, Fill fill) {
    return { count, std::move(fill) };
}

/// The items, which must outlive it, as an array of T.
template <class T, class Items>
auto ArrayOf(const Items &items) {
    return MakeArray<T>(items.size(), [&items](auto put) { std::for_each(items.begin(), items.end(), put); });
}

class RecordWriter {
public:
    RecordWriter();

    /// A record with values and no children.
    template <class... Values>
    void Leaf(std::string_view name, const Values &...values) { End(Start(name, values...)); }

    /// Starts a record, whose children are those written until Close.
    template <class... Values>
    void Open(std::string_view name, const Values &...values) { mOpen.push_back(Start(name, values...)); }

    void Close();

    /// A record with one integer, which is to be stored at the returned place.
    uint8_t *LeafForLater(std::string_view name);

    /// The records FileId and CreationTime.
    void Stamp();

    /// Ends the file and hands it over.
    Interchange::Blocks Finish();

private:
    /// The end's offset, the count and the size of the values, and the length of the name.
    static constexpr size_t kHeadSize = 13;

    /// Returns the record's head.
    template <class... Values>
    uint8_t *Start(std::string_view name, const Values &...values) {
        uint8_t *const head = mOut.Extend(kHeadSize + name.size());
        const size_t valuesStart = mOut.Size();
        (Put(values), ...);
        const std::array<uint32_t, 2> countAndSize{ sizeof...(values), static_cast<uint32_t>(mOut.Size() - valuesStart) };
        Game::Store(head + sizeof(uint32_t), countAndSize);
        head[kHeadSize - 1] = static_cast<uint8_t>(name.size());
        std::memcpy(head + kHeadSize, name.data(), name.size());
        return head;
    }

    void End(uint8_t *head) { Game::Store(head, static_cast<uint32_t>(mOut.Size())); }

    /// Appends a type's letter and a number, and returns the place of the `more` bytes after them.
    template <class T>
    uint8_t *PutTagged(char tag, T number, size_t more = 0) {
        uint8_t *const place = mOut.Extend(1 + sizeof number + more);
        *place = static_cast<uint8_t>(tag);
        Game::Store(place + 1, number);
        return place + 1 + sizeof number;
    }

    void PutBytes(char tag, Game::ByteView bytes) {
        uint8_t *const place = PutTagged(tag, static_cast<uint32_t>(bytes.size), bytes.size);
        std::copy_n(bytes.data, bytes.size, place);
    }

    void Put(bool value) { PutTagged('C', static_cast<uint8_t>(value)); }
    void Put(int32_t value) { PutTagged('I', value); }
    void Put(uint8_t **placeOfInteger) { *placeOfInteger = PutTagged('I', int32_t(0)) - sizeof(int32_t); }
    void Put(int64_t value) { PutTagged('L', value); }
    void Put(double value) { PutTagged('D', value); }
    void Put(const char *text) { Put(std::string_view(text)); }
    void Put(std::string_view text) { PutBytes('S', Game::ByteView(text)); }
    void Put(Game::ByteView bytes) { PutBytes('R', bytes); }

    // Not deflated: that would take ten times as long as all else.
    template <class T, class Fill>
    void Put(const Array<T, Fill> &array) {
        constexpr char kTag = std::is_integral_v<T> ? (sizeof(T) == 4 ? 'i' : 'l') : (sizeof(T) == 4 ? 'f' : 'd');
        const auto size = array.count * sizeof(T);
        const std::array<uint32_t, 3> countEncodingAndSize{ static_cast<uint32_t>(array.count), 0, static_cast<uint32_t>(size) };
        uint8_t *place = PutTagged(kTag, countEncodingAndSize, size);
        array.fill([&place](auto number) { Game::Store(std::exchange(place, place + sizeof(T)), static_cast<T>(number)); });
    }

    Interchange::Blocks mOut;
    /// The heads of the records that are open.
    std::vector<uint8_t *> mOpen;
};

} // namespace Assimp::Fbx
