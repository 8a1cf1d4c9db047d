#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/StudioRecords.h"

#include <algorithm>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kTableUnreadable{ "mdl-table-unreadable", Game::Severity::Loss };

/// Empty unless printable letters stand at `position`, and a NUL before and after them.
std::string_view WordAt(Game::ByteView file, int64_t position) {
    const std::string_view text = position > 0 ? TextAt(file, position).value_or("") : "";
    const auto isPrintable = [](char letter) { return static_cast<uint8_t>(letter) >= ' '; };
    return !text.empty() && file.data[position - 1] == 0 && std::all_of(text.begin(), text.end(), isPrintable) ? text : "";
}

} // namespace

std::optional<std::string_view> TextAt(Game::ByteView file, int64_t position) {
    constexpr size_t kLongest = 4096;
    if (position < 0 || static_cast<uint64_t>(position) >= file.size) {
        return std::nullopt;
    }
    const std::string_view rest = file.AsText().substr(static_cast<size_t>(position), kLongest + 1);
    const size_t length = rest.find('\0');
    return length == std::string_view::npos ? std::nullopt : std::optional(rest.substr(0, length));
}

std::string_view HitboxNameAt(Game::ByteView file, size_t record, int32_t offset) {
    constexpr size_t kVersionAt = 4;
    constexpr int32_t kCountsFromFileStart = 44;
    if (offset == 0) {
        return "";
    }
    const int64_t place = static_cast<int64_t>(record) + offset;
    const std::optional<std::string_view> plain = TextAt(file, place);
    if (plain && Game::Load<int32_t>(file.data + kVersionAt) != kCountsFromFileStart) {
        return *plain;
    }
    // Strings follow the records.
    const std::string_view fromStart = offset > static_cast<int64_t>(record) ? WordAt(file, offset) : "";
    const std::string_view fromRecord = WordAt(file, place);
    return fromStart.size() >= std::min<size_t>(fromRecord.size(), 2) ? fromStart : fromRecord;
}

template <class Work>
void StudioReader::Attempt(const char *what, Work work) const {
    constexpr uint64_t kCostOfAFailure = 16384;
    if (mReport == nullptr) {
        work();
    } else if (!mReport->Try(kTableUnreadable, what, "this alone is left out", work)) {
        mBudget.Spend(mFile.FileName(), 1, kCostOfAFailure, "damaged table");
    }
}

std::string_view StudioReader::TextFrom(size_t base, size_t at) const {
    std::string_view text;
    if (Offset(at) != 0) {
        Attempt("a name", [&] { text = mFile.At(static_cast<int64_t>(base) + Offset(at), "string").CString(); });
    }
    mBudget.Spend(mFile.FileName(), text.size(), 2, "letters of names");
    return text;
}

void StudioReader::HitboxName(size_t at, std::string &text) const {
    text = HitboxNameAt(mFile.At(0, "header").Take(mFile.Size()), mStart, Game::Load<int32_t>(mRecord + at));
    mBudget.Spend(mFile.FileName(), text.size(), 2, "letters of names");
}

Game::ByteView StudioReader::ItemBytes(size_t offsetAt, uint64_t count, size_t itemSize, const char *what) const {
    Game::ByteView bytes;
    if (count > 0) {
        Attempt(what, [&] { bytes = mFile.At(static_cast<int64_t>(mStart) + Offset(offsetAt), what).Take(count, itemSize, what); });
    }
    return bytes;
}

StudioOutput::StudioOutput(Game::ByteView oldFile, std::string_view magic, size_t headerSize, size_t tableAlignment) :
        mOld(oldFile), mAlignment(tableAlignment) {
    if (mOld.size > 0) {
        bytes.Append(mOld);
    } else {
        bytes.FixedString(magic, headerSize);
    }
}

Game::Bytes StudioOutput::Finish() {
    std::unordered_map<std::string_view, size_t> places;
    for (const PendingText &pending : mTexts) {
        const auto [place, isNew] = places.emplace(pending.text, bytes.Position());
        if (isNew) {
            bytes.FixedString(pending.text, pending.text.size() + 1);
        }
        bytes.Patch(pending.field, static_cast<int32_t>(place->second - pending.base));
    }
    if (bytes.Position() > mOld.size) {
        bytes.Align(mAlignment);
    }
    return bytes.Release();
}

void StudioWriter::Link(size_t at) const {
    if (mOrigin && *mOrigin != mStart && OldField(at) != 0 && mFile.mTables.count(mStart + at) == 0) {
        Value(at, static_cast<uint32_t>(static_cast<size_t>(OldField(at)) + *mOrigin - mStart));
    }
}

void StudioWriter::OffsetOfOwner(size_t at) const {
    if (mOrigin != mStart || mOwnerHasMoved) {
        Value(at, static_cast<uint32_t>(mOwner - mStart));
    }
}

void StudioWriter::WriteText(size_t at, size_t base, const std::string &text, bool isAsBefore) const {
    if (mFile.mTextFields.insert(mStart + at).second && !isAsBefore) {
        mFile.mTexts.push_back({ mStart + at, base, text });
    }
}

void StudioWriter::Text(size_t at, const std::string &text) const {
    const auto old = [&] {
        return OldField(at) == 0 ? "" : TextAt(mFile.mOld, static_cast<int64_t>(*mOrigin) + OldField(at)).value_or("");
    };
    Link(at);
    WriteText(at, mStart, text, mOrigin && old() == text);
}

void StudioWriter::TextFromFileStart(size_t at, const std::string &text) const {
    WriteText(at, 0, text, mOrigin && (OldField(at) == 0 ? "" : TextAt(mFile.mOld, OldField(at)).value_or("")) == text);
}

void StudioWriter::HitboxName(size_t at, const std::string &text) const {
    WriteText(at, mStart, text, mOrigin == mStart && HitboxNameAt(mFile.mOld, mStart, static_cast<int32_t>(OldField(at))) == text);
}

void StudioWriter::FixedText(size_t at, size_t size, const std::string &text) const {
    const bool isAsBefore = mOrigin && Game::ByteReader({ mFile.mOld.data + *mOrigin + at, size }, {}).FixedString(size) == text;
    if (mFile.mTextFields.insert(mStart + at).second && !isAsBefore) {
        const std::string_view cut = Game::CutUtf8(text, size - 1);
        for (size_t i = 0; i < size; ++i) {
            Value(at + i, i < cut.size() ? cut[i] : '\0');
        }
    }
}

void StudioWriter::View(TableAt at, size_t itemSize, const char * /*what*/, Game::ByteView bytes) const {
    if (WriteCount(at, bytes.size / itemSize, itemSize)) {
        WriteBytes(at.offset, bytes, false);
    }
}

std::optional<size_t> StudioWriter::OldTable(size_t offsetAt, uint64_t size) const {
    if (!mOrigin || OldField(offsetAt) == 0) {
        return std::nullopt;
    }
    const int64_t place = static_cast<int64_t>(*mOrigin) + OldField(offsetAt);
    const bool fits = place >= 0 && static_cast<uint64_t>(place) + size <= mFile.mOld.size;
    return fits ? std::optional(static_cast<size_t>(place)) : std::nullopt;
}

bool StudioWriter::WriteCount(TableAt at, size_t count, size_t itemSize) const {
    const bool staysEmpty = count == 0 && mOrigin;
    // A damaged table was read as an empty one, and keeps its count.
    if (!staysEmpty || OldTable(at.offset, uint64_t(static_cast<uint32_t>(OldField(at.count))) * itemSize)) {
        Value(at.count, static_cast<int32_t>(count));
    }
    if (staysEmpty) {
        Link(at.offset);
    }
    return !staysEmpty;
}

void StudioWriter::WriteBytes(size_t offsetAt, Game::ByteView bytes, bool isString) const {
    std::optional<size_t> place = OldTable(offsetAt, bytes.size);
    if (!place || !std::equal(bytes.begin(), bytes.end(), mFile.mOld.data + *place)) {
        mFile.bytes.Align(mFile.mAlignment);
        place = mFile.bytes.Position();
        mFile.bytes.Append(bytes);
        mFile.bytes.Zeros(isString ? 1 : 0);
    }
    mFile.mTables[mStart + offsetAt] = *place;
    Value(offsetAt, static_cast<uint32_t>(*place - mStart));
}

size_t StudioWriter::PlaceRecords(size_t offsetAt, size_t itemSize, const std::vector<size_t> &origins) const {
    const auto [entry, isFirst] = mFile.mTables.try_emplace(mStart + offsetAt, origins.empty() ? 0 : origins.front());
    size_t &table = entry->second;
    if (!isFirst) {
        return table;
    }
    const auto isApart = [itemSize](size_t origin, size_t next) { return next != origin + itemSize; };
    if (table == 0 || std::adjacent_find(origins.begin(), origins.end(), isApart) != origins.end()) {
        mFile.bytes.Align(mFile.mAlignment);
        table = mFile.bytes.Position();
        for (const size_t origin : origins) {
            if (origin == 0) {
                mFile.bytes.Zeros(itemSize);
                continue;
            }
            mFile.mMoves[mFile.bytes.Position()] = origin;
            mFile.bytes.Append(Game::ByteView(mFile.mOld.data + origin, itemSize));
        }
    }
    Value(offsetAt, static_cast<uint32_t>(table - mStart));
    return table;
}

StudioWriter StudioWriter::ItemAt(size_t start) const {
    StudioWriter item(mFile);
    item.mStart = start;
    item.mOwner = mStart;
    item.mOwnerHasMoved = mOrigin != mStart;
    const auto move = mFile.mMoves.find(start);
    item.mOrigin = start < mFile.mOld.size ? start : (move != mFile.mMoves.end() ? std::optional(move->second) : std::nullopt);
    return item;
}

} // namespace Assimp::Source

#endif
