/** @file Reads and writes the trees of records that the "studio" files MDL, VVD and VTX are made of.
 *
 *  A record is a struct with its size in kSize and a function Fields(io), which names each field with its offset.
 *  That one list serves StudioReader, StudioWriter, and the packing of records into metadata. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <array>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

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

/// The string at `position`, if one ends in the file.
std::optional<std::string_view> TextAt(Game::ByteView file, int64_t position);

/// The name of the hitbox at `record`. Its offset counts from the record, or in most files of version 44 from the file's start,
/// and some are stale. So this takes the reading that leads to the start of a word, and else no name.
std::string_view HitboxNameAt(Game::ByteView file, size_t record, int32_t offset);

class StudioReader {
public:
    static constexpr bool kIsFile = true, kReads = true;

    /// For the header at the file's start. With a `report`, a damaged table or string is a warning and stays empty.
    StudioReader(const Game::ByteReader &file, Game::Budget &budget, size_t headerSize, Game::Report *report = nullptr) :
            mFile(file), mBudget(budget), mReport(report), mRecord(Game::ByteReader(file).Take(headerSize, 1, "bytes of header").data) {}

    template <class T>
    void Value(size_t at, T &value) const { value = Game::Load<T>(mRecord + at); }

    void Text(size_t at, std::string &text) const { text = TextFrom(mStart, at); }
    void TextFromFileStart(size_t at, std::string &text) const { text = TextFrom(0, at); }
    void HitboxName(size_t at, std::string &text) const;
    void FixedText(size_t at, size_t size, std::string &text) const {
        text = Game::ByteReader({ mRecord + at, size }, {}).FixedString(size);
    }

    /// The record's own place in the file, for a member that is called `start`.
    void Start(size_t &start) const { start = mStart; }

    /// The offset back to the record that lists this one.
    void OffsetOfOwner(size_t /*at*/) const {}

    /// An offset to something that is not read.
    void Link(size_t /*at*/) const {}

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
    std::string_view TextFrom(size_t base, size_t at) const;
    /// Empty for a damaged table, if there is a report.
    Game::ByteView ItemBytes(size_t offsetAt, uint64_t count, size_t itemSize, const char *what) const;
    template <class Work>
    void Attempt(const char *what, Work work) const;

    template <class T, class... More>
    void ReadItems(size_t offsetAt, uint64_t count, size_t itemSize, const char *what, std::vector<T> &items,
            [[maybe_unused]] More... more) const {
        const Game::ByteView bytes = ItemBytes(offsetAt, count, itemSize, what);
        StudioReader item = *this;
        item.mRecord = bytes.data;
        item.mStart += static_cast<size_t>(Offset(offsetAt));
        // Records may share their tables. The factor allows for the copies and look-up tables that are made of them.
        mBudget.Spend(mFile.FileName(), bytes.size / itemSize, 8 * sizeof(T), what);
        items.resize(bytes.size / itemSize);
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
    Game::Report *mReport;
    /// The whole record is known to lie in the file.
    const uint8_t *mRecord;
    size_t mStart = 0;
};

/// A file in the making: a new one, or an old one that records are laid over. New strings come last.
class StudioOutput {
public:
    /// An empty `oldFile` gives a new one, which starts as `magic` in a header of zeros.
    StudioOutput(Game::ByteView oldFile, std::string_view magic, size_t headerSize, size_t tableAlignment);

    Game::Bytes Finish();

    Game::ByteWriter bytes;

private:
    friend class StudioWriter;

    struct PendingText {
        size_t field, base;
        std::string text;
    };

    Game::ByteView mOld;
    size_t mAlignment;
    std::vector<PendingText> mTexts;
    /// The fields of strings that have been written.
    std::unordered_set<size_t> mTextFields;
    /// From the field of each table that has been written to the table.
    std::unordered_map<size_t, size_t> mTables;
    /// From each record that has moved to where it was.
    std::unordered_map<size_t, size_t> mMoves;
};

/** Writes records, and in an old file changes no more than it must.
 *
 *  Each record has its origin in the old file, or none: its member `start` if it has one, else the record of the same number,
 *  as long as the table keeps its length. A table whose records all lie at their origins is patched where it is. Any other is
 *  appended to the file, each record as a copy of its origin, so that fields which we do not know survive. Their offsets are
 *  mended to lead where they did. Strings and tables of numbers, which records may share, are appended only if they differ.
 *  So writing what was read changes no byte.
 *
 *  A table that is written a second time, with as many items of another type, adds its fields to the same records. */
class StudioWriter {
public:
    static constexpr bool kIsFile = true, kReads = false;

    explicit StudioWriter(StudioOutput &file) :
            mFile(file), mOrigin(file.mOld.size > 0 ? std::optional<size_t>(0) : std::nullopt) {}

    template <class T>
    void Value(size_t at, const T &value) const { mFile.bytes.Patch(mStart + at, value); }

    void Text(size_t at, const std::string &text) const;
    void TextFromFileStart(size_t at, const std::string &text) const;
    void HitboxName(size_t at, const std::string &text) const;
    void FixedText(size_t at, size_t size, const std::string &text) const;
    void Start(size_t &start) const { start = mStart; }
    void OffsetOfOwner(size_t at) const;
    void Link(size_t at) const;

    template <class T, class... More>
    void Table(TableAt at, const char *what, std::vector<T> &items, More... more) const {
        SizedTable(at, SizeInFile<T>(), what, items, more...);
    }

    template <class T, class... More>
    void SizedTable(TableAt at, size_t itemSize, const char * /*what*/, std::vector<T> &items, More... more) const {
        if (WriteCount(at, items.size(), itemSize)) {
            WriteItems(at.offset, mOrigin && OldField(at.count) == static_cast<int64_t>(items.size()), itemSize, items, more...);
        }
    }

    template <class T>
    void List(size_t offsetAt, uint64_t /*count*/, const char * /*what*/, std::vector<T> &items) const {
        if (items.empty()) {
            Link(offsetAt);
        } else {
            WriteItems(offsetAt, true, SizeInFile<T>(), items);
        }
    }

    void View(TableAt at, size_t itemSize, const char *what, Game::ByteView bytes) const;

private:
    template <class T, class = void>
    struct HasStart : std::false_type {};
    template <class T>
    struct HasStart<T, std::void_t<decltype(std::declval<T>().start)>> : std::true_type {};

    int64_t OldField(size_t at) const { return Game::Load<int32_t>(mFile.mOld.data + *mOrigin + at); }
    /// Where the origin's offset leads, if so many bytes lie there.
    std::optional<size_t> OldTable(size_t offsetAt, uint64_t size) const;
    /// False if the table is empty and stays as it was.
    bool WriteCount(TableAt at, size_t count, size_t itemSize) const;
    void WriteText(size_t at, size_t base, const std::string &text, bool isAsBefore) const;
    /// With `isString` a NUL follows, as the game takes a table of letters for a string.
    void WriteBytes(size_t offsetAt, Game::ByteView bytes, bool isString) const;
    /// An origin of 0 is none. Returns the table's place.
    size_t PlaceRecords(size_t offsetAt, size_t itemSize, const std::vector<size_t> &origins) const;
    StudioWriter ItemAt(size_t start) const;

    template <class T, class... More>
    void WriteItems(size_t offsetAt, [[maybe_unused]] bool keepsLength, size_t itemSize, std::vector<T> &items,
            [[maybe_unused]] More... more) const {
        if constexpr (kIsRecord<T>) {
            const std::optional<size_t> old = keepsLength ? OldTable(offsetAt, items.size() * itemSize) : std::nullopt;
            std::vector<size_t> origins(items.size());
            for (size_t i = 0; i < items.size(); ++i) {
                origins[i] = old ? *old + i * itemSize : 0;
                if constexpr (HasStart<T>::value) {
                    origins[i] = mFile.mOld.size > 0 ? items[i].start : 0;
                }
            }
            const size_t table = PlaceRecords(offsetAt, itemSize, origins);
            for (size_t i = 0; i < items.size(); ++i) {
                StudioWriter item = ItemAt(table + i * itemSize);
                items[i].Fields(item, more...);
            }
        } else {
            Game::ByteWriter numbers;
            numbers.Reserve(items.size() * itemSize);
            numbers.WriteAll(items);
            WriteBytes(offsetAt, numbers.View(), std::is_same_v<T, char>);
        }
    }

    StudioOutput &mFile;
    std::optional<size_t> mOrigin;
    size_t mStart = 0, mOwner = 0;
    bool mOwnerHasMoved = false;
};

} // namespace Assimp::Source
