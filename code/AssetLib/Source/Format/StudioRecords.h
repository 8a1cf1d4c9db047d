/** @file Reads and writes the trees of records that the "studio" files MDL, VVD and VTX are made of.
 *
 *  A record is a struct with its size in kSize and a function Fields(io), which names each field with its offset.
 *  That one list serves StudioReader, StudioWriter, and the packing of records into metadata. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <string>
#include <unordered_map>

namespace Assimp::Source {

/// The items of a table are records, numbers, or arrays of numbers.
template <class T, class = void>
inline constexpr bool kIsRecord = false;
template <class T>
inline constexpr bool kIsRecord<T, std::void_t<decltype(T::kSize)>> = true;

template <class T>
constexpr size_t SizeInFile() {
    if constexpr (kIsRecord<T>) {
        return T::kSize;
    } else {
        return sizeof(T);
    }
}

/// Where a record keeps a table's count and its offset, which counts from the record's start.
struct TableAt {
    constexpr TableAt(size_t countFirst) :
            count(countFirst), offset(countFirst + 4) {}
    constexpr TableAt(size_t countAt, size_t offsetAt) :
            count(countAt), offset(offsetAt) {}
    size_t count, offset;
};

/// 4-byte fields that we carry over without looking into them.
template <size_t Count>
using Words = std::array<uint32_t, Count>;

class StudioReader {
public:
    /// For the header at the file's start.
    StudioReader(const Game::ByteReader &file, Game::Budget &budget, size_t headerSize) :
            mFile(file), mBudget(budget), mRecord(Game::ByteReader(file).Take(headerSize, 1, "bytes of header").data) {}

    template <class T>
    void Value(size_t at, T &value) const { value = Game::Load<T>(mRecord + at); }

    void Text(size_t at, std::string &text) const { text = TextFrom(mStart, at); }
    void TextFromFileStart(size_t at, std::string &text) const { text = TextFrom(0, at); }
    void FixedText(size_t at, size_t size, std::string &text) const {
        text = Game::ByteReader({ mRecord + at, size }, {}).FixedString(size);
    }

    /// The record's own place in the file.
    void Start(size_t &start) const { start = mStart; }

    /// The offset back to the record that lists this one.
    void OffsetOfOwner(size_t /*at*/) const {}

    /// `more` goes on to the Fields of each item.
    template <class T, class... More>
    void Table(TableAt at, const char *what, std::vector<T> &items, More... more) const {
        SizedTable(at, SizeInFile<T>(), what, items, more...);
    }

    /// A table whose records have more than one possible size.
    template <class T, class... More>
    void SizedTable(TableAt at, size_t itemSize, const char *what, std::vector<T> &items, More... more) const {
        ReadItems(at.offset, Game::Load<uint32_t>(mRecord + at.count), itemSize, what, items, more...);
    }

    /// A table whose count follows from other fields, and which is absent if its offset is 0.
    template <class T>
    void List(size_t offsetAt, uint64_t count, const char *what, std::vector<T> &items) const {
        ReadItems(offsetAt, Offset(offsetAt) == 0 ? 0 : count, SizeInFile<T>(), what, items);
    }

    /// A table that stays in the file's bytes.
    void View(TableAt at, size_t itemSize, const char *what, Game::ByteView &bytes) const {
        bytes = ItemBytes(at.offset, Game::Load<uint32_t>(mRecord + at.count), itemSize, what);
    }

private:
    int64_t Offset(size_t at) const { return Game::Load<int32_t>(mRecord + at); }

    std::string_view TextFrom(size_t base, size_t at) const {
        const std::string_view text = Offset(at) == 0 ? "" : mFile.At(static_cast<int64_t>(base) + Offset(at), "string").CString();
        mBudget.Spend(mFile.FileName(), text.size(), 2, "letters of names");
        return text;
    }

    Game::ByteView ItemBytes(size_t offsetAt, uint64_t count, size_t itemSize, const char *what) const {
        return count == 0 ? Game::ByteView() : mFile.At(static_cast<int64_t>(mStart) + Offset(offsetAt), what).Take(count, itemSize, what);
    }

    template <class T, class... More>
    void ReadItems(size_t offsetAt, uint64_t count, size_t itemSize, const char *what, std::vector<T> &items,
            [[maybe_unused]] More... more) const {
        StudioReader item = *this;
        item.mRecord = ItemBytes(offsetAt, count, itemSize, what).data;
        item.mStart += static_cast<size_t>(Offset(offsetAt));
        // Records may share their tables. The factor allows for the copies and look-up tables that are made of them.
        mBudget.Spend(mFile.FileName(), count, 8 * sizeof(T), what);
        items.resize(static_cast<size_t>(count));
        for (T &value : items) {
            if constexpr (kIsRecord<T>) {
                value.Fields(item, more...);
            } else {
                item.Value(0, value);
            }
            item.mRecord += itemSize;
            item.mStart += itemSize;
        }
    }

    const Game::ByteReader &mFile;
    Game::Budget &mBudget;
    /// The whole record is known to lie in the file.
    const uint8_t *mRecord;
    size_t mStart = 0;
};

/// A file in the making. Its strings come last.
class StudioOutput {
public:
    StudioOutput(std::string_view magic, size_t headerSize, size_t tableAlignment) :
            alignment(tableAlignment) { bytes.FixedString(magic, headerSize); }

    /// The field at `field` will hold the string's offset from `base`.
    void AddText(size_t field, size_t base, const std::string &text) { mTexts.push_back({ field, base, text }); }

    Game::Bytes Finish() {
        std::unordered_map<std::string_view, size_t> places;
        for (const PendingText &pending : mTexts) {
            const auto [place, isNew] = places.emplace(pending.text, bytes.Position());
            if (isNew) {
                bytes.FixedString(pending.text, pending.text.size() + 1);
            }
            bytes.Patch(pending.field, static_cast<int32_t>(place->second - pending.base));
        }
        bytes.Align(alignment);
        return bytes.Release();
    }

    Game::ByteWriter bytes;
    const size_t alignment;

private:
    struct PendingText {
        size_t field, base;
        std::string text;
    };
    std::vector<PendingText> mTexts;
};

/// A table that is written a second time, with as many items of another type, adds its fields to the same records.
class StudioWriter {
public:
    explicit StudioWriter(StudioOutput &file) :
            mFile(file) {}

    template <class T>
    void Value(size_t at, const T &value) const { mFile.bytes.Patch(mStart + at, value); }

    void Text(size_t at, const std::string &text) const { mFile.AddText(mStart + at, mStart, text); }
    void TextFromFileStart(size_t at, const std::string &text) const { mFile.AddText(mStart + at, 0, text); }
    void Start(size_t &start) const { start = mStart; }
    void OffsetOfOwner(size_t at) const { Value(at, -static_cast<int32_t>(mStart - mOwner)); }

    void FixedText(size_t at, size_t size, const std::string &text) const {
        for (const char letter : Game::CutUtf8(text, size - 1)) {
            Value(at++, letter);
        }
    }

    template <class T, class... More>
    void Table(TableAt at, const char *what, std::vector<T> &items, More... more) const {
        SizedTable(at, SizeInFile<T>(), what, items, more...);
    }

    template <class T, class... More>
    void SizedTable(TableAt at, size_t itemSize, const char * /*what*/, std::vector<T> &items, More... more) const {
        Value(at.count, static_cast<int32_t>(items.size()));
        WriteItems(at.offset, itemSize, items, more...);
        // The game takes a table of letters for a string.
        mFile.bytes.Zeros(std::is_same_v<T, char> ? 1 : 0);
    }

    template <class T>
    void List(size_t offsetAt, uint64_t /*count*/, const char * /*what*/, std::vector<T> &items) const {
        if (!items.empty()) {
            WriteItems(offsetAt, SizeInFile<T>(), items);
        }
    }

    void View(TableAt at, size_t itemSize, const char * /*what*/, Game::ByteView bytes) const {
        Value(at.count, static_cast<int32_t>(bytes.size / itemSize));
        PlaceTable(at.offset, 0);
        mFile.bytes.Append(bytes);
    }

    /// The place in the file that the offset at `at` leads to.
    size_t Follow(size_t at) const { return mStart + Game::Load<uint32_t>(mFile.bytes.View().data + mStart + at); }

private:
    size_t PlaceTable(size_t offsetAt, size_t size) const {
        if (Follow(offsetAt) == mStart) {
            mFile.bytes.Align(mFile.alignment);
            Value(offsetAt, static_cast<int32_t>(mFile.bytes.Position() - mStart));
            mFile.bytes.Zeros(size);
        }
        return Follow(offsetAt);
    }

    template <class T, class... More>
    void WriteItems(size_t offsetAt, size_t itemSize, std::vector<T> &items, [[maybe_unused]] More... more) const {
        StudioWriter item(mFile);
        item.mOwner = mStart;
        item.mStart = PlaceTable(offsetAt, items.size() * itemSize);
        for (T &value : items) {
            if constexpr (kIsRecord<T>) {
                value.Fields(item, more...);
            } else {
                item.Value(0, value);
            }
            item.mStart += itemSize;
        }
    }

    StudioOutput &mFile;
    size_t mStart = 0, mOwner = 0;
};

} // namespace Assimp::Source
