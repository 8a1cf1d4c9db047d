#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Dbpf/Container.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <unordered_set>
#include <utility>

namespace Assimp::Sims {

namespace {

constexpr Game::WarningKind kPackMemberUnreadable{ "pack-member-unreadable", Game::Severity::Loss };

constexpr std::string_view kSims2PackSignature = "Sims2 Packager", kSims3PackSignature{ "\7\0\0\0TS3Pack", 11 };
/// Where the XML of each starts. Before it stands the offset of its end in a Sims2Pack, and its size in a Sims3Pack.
constexpr size_t kSims2PackXml = 22, kSims3PackXml = 17;

bool IsPackage(Game::ByteView start) {
    return start.Has(Dbpf::kSignature) || start.Has(Dbpf::kEncryptedSignature);
}

Game::RawBytes ReadUpTo(Game::InputFile &file, uint64_t offset, uint64_t size) {
    return offset < file.Size() ? file.Read(offset, std::min(size, file.Size() - offset), "signature") : Game::RawBytes();
}

/// The content of the next element of this name; `xml` moves on behind it.
std::optional<std::string_view> TakeElement(std::string_view &xml, std::string_view name) {
    const size_t start = xml.find('>', xml.find(Game::Concat("<", name)));
    const size_t end = xml.find(Game::Concat("</", name), start);
    if (end == std::string_view::npos) {
        return std::nullopt;
    }
    const std::string_view content = xml.substr(start + 1, end - start - 1);
    xml.remove_prefix(end);
    return content;
}

// The directory can be missing, and can list a resource that is stored plain.
bool IsSims2Compressed(Game::ByteView stored, const Entry &entry) {
    return stored.Has("\x10\xFB", sizeof(uint32_t)) &&
           (entry.compression == Compression::RefPack || Game::Load<uint32_t>(stored.data) == entry.storedSize);
}

// RefPack is an LZ77 code. After a header with the unpacked size come commands of one to four bytes, whose first byte tells the
// length: the longer the command, the further back and the longer the run that it can name. The plain bytes follow their command.

constexpr uint8_t kRefPackSignature = 0xFB;
/// The flags before it.
constexpr uint8_t kAlwaysSet = 0x10, kHasStoredSize = 0x01, kLongSizes = 0x80;
constexpr size_t kMostInShortSize = 0xFFFFFF;

/// Copies `plain` bytes from the input, then `run` bytes from `back` before the end of the output.
struct RefPackCommand {
    size_t plain, run = 0, back = 0;
    bool isLast = false;
};

RefPackCommand ReadRefPackCommand(Game::ByteReader &in) {
    const size_t a = in.U8();
    if (a < 0x80) {
        const size_t b = in.U8();
        return { a & 3, (a >> 2 & 7) + 3, ((a & 0x60) << 3) + b + 1 };
    }
    if (a < 0xC0) {
        const size_t b = in.U8(), c = in.U8();
        return { b >> 6, (a & 0x3F) + 4, ((b & 0x3F) << 8) + c + 1 };
    }
    if (a < 0xE0) {
        const size_t b = in.U8(), c = in.U8(), d = in.U8();
        return { a & 3, ((a & 0x0C) << 6) + d + 5, ((a & 0x10) << 12) + (b << 8) + c + 1 };
    }
    return a < 0xFC ? RefPackCommand{ (a & 0x1F) * 4 + 4 } : RefPackCommand{ a & 3, 0, 0, true };
}

size_t ReadRefPackSize(Game::ByteReader &in) {
    const uint8_t flags = in.U8();
    if (in.U8() != kRefPackSignature) {
        in.Fail("the resource is marked as RefPack, but is not");
    }
    const size_t width = flags & kLongSizes ? 4 : 3;
    in.Skip(flags & kHasStoredSize ? width : 0);
    size_t size = 0;
    for (const uint8_t byte : in.Take(width)) {
        size = size << 8 | byte;
    }
    return size;
}

/// The size of the shortest command for a run, or 0 if none can state it.
size_t RefPackCommandSize(size_t run, size_t back) {
    if (run >= 3 && run <= 10 && back <= 1024) {
        return 2;
    }
    return run >= 4 && run <= 67 && back <= 16384 ? 3 : (run >= 5 ? 4 : 0);
}

/// `plain` may be of any length. A command without a run is the last.
void WriteRefPackCommand(Game::ByteWriter &out, Game::ByteView plain, size_t run, size_t back) {
    constexpr size_t kMostPlain = 112;
    while (plain.size >= 4) {
        const size_t count = std::min(plain.size / 4 * 4, kMostPlain);
        out.U8(0xE0 + count / 4 - 1);
        out.Append({ plain.data, count });
        plain = { plain.data + count, plain.size - count };
    }
    const size_t size = RefPackCommandSize(run, back), distance = back - 1;
    if (size == 2) {
        out.U8((distance >> 8 << 5) | (run - 3) << 2 | plain.size);
        out.U8(distance);
    } else if (size == 3) {
        out.U8(0x80 | (run - 4));
        out.U8(plain.size << 6 | distance >> 8);
        out.U8(distance);
    } else if (size == 4) {
        out.U8(0xC0 | (distance >> 16 << 4) | ((run - 5) >> 8 << 2) | plain.size);
        out.U8(distance >> 8);
        out.U8(distance);
        out.U8(run - 5);
    } else {
        out.U8(0xFC | plain.size);
    }
    out.Append(plain);
}

/// Finds earlier runs through chains of the places whose next three bytes have one hash.
class RunFinder {
public:
    explicit RunFinder(Game::ByteView bytes) :
            mBytes(bytes) {}

    /// The run from `place` on that saves most, or none. Places must ascend.
    RefPackCommand Find(size_t place) {
        RefPackCommand best{ 0 };
        if (mBytes.size - place < kHashed) {
            return best;
        }
        for (; mListed < place; ++mListed) {
            mEarlier[mListed % kWindow] = std::exchange(mLatest[HashAt(mListed)], mListed);
        }
        const size_t most = std::min(mBytes.size - place, kLongestRun);
        size_t bestGain = 0, from = mLatest[HashAt(place)];
        for (size_t tries = 0; tries < kMostTries && from < place && place - from < kWindow && best.run < most; ++tries) {
            size_t run = 0;
            while (run < most && mBytes.data[from + run] == mBytes.data[place + run]) {
                ++run;
            }
            if (const size_t size = RefPackCommandSize(run, place - from); size != 0 && run - size > bestGain) {
                bestGain = run - size;
                best = { 0, run, place - from };
            }
            from = mEarlier[from % kWindow];
        }
        return best;
    }

private:
    static constexpr size_t kHashed = 3, kHashBits = 16, kWindow = 1 << 17, kLongestRun = 1028, kMostTries = 16;

    size_t HashAt(size_t place) const {
        const uint8_t *bytes = mBytes.data + place;
        return uint32_t(bytes[0] | bytes[1] << 8 | bytes[2] << 16) * 0x9E3779B1U >> (32 - kHashBits);
    }

    Game::ByteView mBytes;
    size_t mListed = 0;
    std::vector<size_t> mLatest = std::vector<size_t>(size_t(1) << kHashBits, SIZE_MAX);
    std::vector<size_t> mEarlier = std::vector<size_t>(std::min(kWindow, mBytes.size));
};

Game::Bytes EncodeRefPack(Game::ByteView bytes, bool startsWithStoredSize) {
    Game::ByteWriter out;
    out.Zeros(startsWithStoredSize ? sizeof(uint32_t) : 0);
    const bool isLong = bytes.size > kMostInShortSize;
    out.U8(kAlwaysSet | (isLong ? kLongSizes : 0));
    out.U8(kRefPackSignature);
    for (int shift = isLong ? 24 : 16; shift >= 0; shift -= 8) {
        out.U8(bytes.size >> shift);
    }
    RunFinder finder(bytes);
    size_t done = 0;
    for (size_t place = 0; place < bytes.size;) {
        if (const RefPackCommand found = finder.Find(place); found.run != 0) {
            WriteRefPackCommand(out, { bytes.data + done, place - done }, found.run, found.back);
            done = place += found.run;
        } else {
            ++place;
        }
    }
    WriteRefPackCommand(out, { bytes.data + done, bytes.size - done }, 0, 1);
    if (startsWithStoredSize) {
        out.Patch(0, static_cast<uint32_t>(out.Position()));
    }
    return out.Release();
}

/// Empty if zlib fails.
Game::Bytes EncodeZlib(Game::ByteView bytes) {
    uLongf size = compressBound(static_cast<uLong>(bytes.size));
    Game::Bytes out(size);
    out.resize(compress(out.data(), &size, bytes.data, static_cast<uLong>(bytes.size)) == Z_OK ? size : 0);
    return out;
}

/// Most pieces of RefPack are no longer. Copying this much is one instruction, where their own length would be a call and a branch.
constexpr size_t kShortCopy = 16;

/// With room for a short copy to pass the end.
Game::RawBytes AllocateUnpacked(const Game::ByteReader &in, size_t size, size_t bestRatio, Game::Budget &budget) {
    if (size / bestRatio > in.Remaining()) {
        in.Fail(in.Remaining(), " compressed bytes cannot hold ", size);
    }
    budget.Spend(in.FileName(), size, 1, "bytes of decompressed data");
    Game::RawBytes bytes(size + kShortCopy);
    bytes.CutTo(size);
    return bytes;
}

void CopyRun(uint8_t *out, size_t back, size_t size) {
    if (size <= kShortCopy && size <= back) {
        std::array<uint8_t, kShortCopy> piece;
        std::memcpy(piece.data(), out - back, kShortCopy);
        std::memcpy(out, piece.data(), kShortCopy);
        return;
    }
    // Where the ranges overlap, the pattern that is at hand doubles with each copy.
    for (const uint8_t *from = out - back; size != 0; back *= 2) {
        const size_t piece = std::min(back, size);
        std::memcpy(out, from, piece);
        out += piece;
        size -= piece;
    }
}

Game::RawBytes DecodeZlib(Game::ByteReader in, size_t fullSize, size_t most, Game::Budget &budget) {
    constexpr size_t kBestRatio = 1032;
    Game::RawBytes out = AllocateUnpacked(in, std::min(fullSize, most), kBestRatio, budget);
    const Game::ByteView stored = in.Take(in.Remaining());
    auto size = static_cast<uLongf>(out.size());
    const int result = uncompress(out.data(), &size, stored.data, static_cast<uLong>(stored.size));
    if (size != out.size() || (result != Z_OK && out.size() == fullSize)) {
        in.Fail("the compressed data is damaged, or does not have the stated ", fullSize, " bytes");
    }
    return out;
}

} // namespace

bool IsContainer(Game::ByteView start) {
    return IsPackage(start) || start.Has(kSims2PackSignature) || start.Has(kSims3PackSignature);
}

std::string_view PackMember::Text(std::string_view name) const {
    std::string_view rest = content;
    return Game::Trim(TakeElement(rest, name).value_or(""));
}

std::optional<uint64_t> PackMember::Number(std::string_view name) const {
    const int64_t number = Game::ParseInteger(Text(name)).value_or(-1);
    return number < 0 ? std::nullopt : std::optional(static_cast<uint64_t>(number));
}

void PackMember::Set(std::string_view name, std::string_view text) {
    const std::string_view old = Text(name);
    content.replace(static_cast<size_t>(old.data() - content.data()), old.size(), text);
}

std::optional<Pack> ReadPack(Game::InputFile &file, Game::Budget &budget, Game::Report &report) {
    const Game::RawBytes start = ReadUpTo(file, 0, kSims2PackSignature.size());
    if (!IsContainer(start)) {
        Game::Fail<UnsupportedFileError>(file.Path(),
                "this is no package of The Sims: it starts like none of DBPF, Sims2Pack and Sims3Pack");
    }
    if (IsPackage(start)) {
        return std::nullopt;
    }
    Pack pack;
    pack.isSims2Pack = Game::ByteView(start).Has(kSims2PackSignature);
    const size_t xmlStart = pack.isSims2Pack ? kSims2PackXml : kSims3PackXml;
    const Game::RawBytes header = file.Read(0, xmlStart, "header");
    Game::ByteReader in(header, file.Path());
    pack.signature = in.Take(xmlStart - sizeof(uint32_t)).AsText();
    const uint64_t stated = in.U32();
    pack.membersStart = pack.isSims2Pack ? std::max<uint64_t>(stated, xmlStart) : xmlStart + stated;
    constexpr uint64_t kParsedSize = 6;
    const Game::RawBytes bytes = ReadCharged(file, xmlStart, pack.membersStart - xmlStart, kParsedSize, "list of members", budget);
    std::string_view xml = Game::ByteView(bytes).AsText();
    for (const char *done = xml.data(); const auto content = TakeElement(xml, "PackagedFile"); done = xml.data()) {
        PackMember &member = pack.members.emplace_back(PackMember{ { done, content->data() }, std::string(*content), {} });
        if (const std::optional<uint64_t> offset = member.Number("Offset"); offset && *offset <= file.Size() - pack.membersStart) {
            member.start = pack.membersStart + *offset;
        } else {
            report.Warn(kPackMemberUnreadable, file.Path(), "", "a member of this pack has no offset within the file, and is left out");
        }
    }
    pack.textAfter = xml;
    return pack;
}

Game::Bytes WritePackStart(const Pack &pack) {
    std::string xml;
    for (const PackMember &member : pack.members) {
        xml += member.textBefore + member.content;
    }
    xml += pack.textAfter;
    Game::ByteWriter out;
    out.Append(pack.signature);
    out.U32(xml.size() + (pack.isSims2Pack ? kSims2PackXml : 0));
    out.Append(xml);
    return out.Release();
}

std::vector<PackageIndex> ReadPackages(Game::InputFile &file, const Pack &pack, Game::Budget &budget, Game::Report &report) {
    std::vector<PackageIndex> packages;
    std::unordered_set<uint64_t> seen;
    for (const PackMember &member : pack.members) {
        if (!member.start || !seen.insert(*member.start).second || !IsPackage(ReadUpTo(file, *member.start, Dbpf::kSignature.size()))) {
            continue;
        }
        report.Try(kPackMemberUnreadable, member.Text("Name"), "this member of the pack is left out", [&] {
            PackageIndex package = ReadPackageIndex(file, *member.start, budget, report);
            if (!packages.empty() && package.generation != packages.front().generation) {
                Game::Fail<UnsupportedFileError>(file.Path(), "a package in this pack belongs to another game than the first");
            }
            packages.push_back(std::move(package));
        });
    }
    if (packages.empty()) {
        Game::Fail<DamagedFileError>(file.Path(), "this pack holds no package that can be read: it is damaged, or encrypted store content");
    }
    return packages;
}

PackageIndex ReadContainerIndex(Game::InputFile &file, Game::Budget &budget, Game::Report &report) {
    const std::optional<Pack> pack = ReadPack(file, budget, report);
    if (!pack) {
        return ReadPackageIndex(file, 0, budget, report);
    }
    std::vector<PackageIndex> packages = ReadPackages(file, *pack, budget, report);
    PackageIndex joined = std::move(packages.front());
    for (size_t i = 1; i < packages.size(); ++i) {
        joined.entries.insert(joined.entries.end(), packages[i].entries.begin(), packages[i].entries.end());
        joined.isWide |= packages[i].isWide;
    }
    joined.isPack = true;
    return joined;
}

Game::RawBytes ReadResource(
        Game::InputFile &file, Generation generation, const Entry &entry, size_t most, std::string_view name, Game::Budget &budget) {
    if (entry.offset + entry.storedSize > file.Size()) {
        Game::Fail<DamagedFileError>(name, "cut off or damaged: ", entry.storedSize, " bytes from offset ", entry.offset,
                " pass the end of the file at ", file.Size());
    }
    // No sound compressor needs more than this for the first `most` bytes.
    constexpr uint64_t kHeaderRoom = 1024;
    const uint64_t size =
            most < entry.storedSize ? std::min<uint64_t>(2 * uint64_t(most) + kHeaderRoom, entry.storedSize) : entry.storedSize;
    Game::RawBytes stored = ReadCharged(file, entry.offset, size, 1, "resource", budget);
    const Game::ByteReader in(stored, name);
    if (generation == Generation::Sims2 && IsSims2Compressed(stored, entry)) {
        return DecodeRefPack(in.At(sizeof(uint32_t), "compressed data"), most, budget);
    }
    switch (generation == Generation::Sims2 ? Compression::None : entry.compression) {
    case Compression::None: stored.CutTo(most); return stored;
    case Compression::RefPack:
    case Compression::StreamedRefPack: return DecodeRefPack(in, most, budget);
    case Compression::Zlib: return DecodeZlib(in, entry.fullSize, most, budget);
    default: Game::Fail<UnsupportedFileError>(name, "compression ", Game::Hex(static_cast<uint16_t>(entry.compression), 4), " is unknown");
    }
}

StoredResource StoreResource(Game::Bytes resource, Generation generation, Compression compression) {
    const auto fullSize = static_cast<uint32_t>(resource.size());
    const bool isSims2 = generation == Generation::Sims2;
    Game::Bytes packed;
    if (compression == Compression::Zlib) {
        packed = EncodeZlib(resource);
    } else if (compression != Compression::None && (!isSims2 || fullSize <= kMostInShortSize)) {
        compression = Compression::RefPack;
        packed = EncodeRefPack(resource, isSims2);
    }
    if (packed.empty() || packed.size() >= resource.size()) {
        return { std::move(resource), fullSize, Compression::None };
    }
    return { std::move(packed), fullSize, compression };
}

Game::RawBytes DecodeRefPack(Game::ByteReader in, size_t most, Game::Budget &budget) {
    constexpr size_t kBestRatio = 257;
    const size_t fullSize = ReadRefPackSize(in);
    Game::RawBytes out = AllocateUnpacked(in, std::min(fullSize, most), kBestRatio, budget);
    uint8_t *const start = out.data();
    const size_t size = out.size();
    size_t done = 0;
    for (bool isLast = false; !isLast && done < size && in.Remaining() != 0;) {
        const RefPackCommand command = ReadRefPackCommand(in);
        if (command.plain + command.run > fullSize - done || command.back > done + command.plain) {
            in.Fail("the compressed data is damaged before byte ", in.Position());
        }
        const size_t plain = std::min(command.plain, size - done), run = std::min(command.run, size - done - plain);
        const bool hasSpareInput = in.Remaining() >= kShortCopy;
        const uint8_t *plainBytes = in.Take(command.plain).data;
        if (plain <= kShortCopy && hasSpareInput) {
            std::memcpy(start + done, plainBytes, kShortCopy);
        } else {
            std::memcpy(start + done, plainBytes, plain);
        }
        if (run != 0) {
            CopyRun(start + done + plain, command.back, run);
        }
        done += plain + run;
        isLast = command.isLast;
    }
    if (done != size) {
        in.Fail("the compressed data ends after ", done, " of ", fullSize, " bytes");
    }
    return out;
}

} // namespace Assimp::Sims

#endif
