/** @file Writes trees of records, from the same Fields that RecordReader reads them by. */
#pragma once

#include "AssetLib/GameCommon/Core/BytesByteWriter.h"
#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/Source/Format/Records.h"

#include <unordered_map>

namespace Assimp::Source {

/// A file in the making. Its strings come last.
class RecordFile {
public:
    RecordFile(std::string_view magic, size_t headerSize, size_t tableAlignment) :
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
class RecordWriter {
public:
    explicit RecordWriter(RecordFile &file) :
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
        RecordWriter item(mFile);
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

    RecordFile &mFile;
    size_t mStart = 0, mOwner = 0;
};

} // namespace Assimp::Source
