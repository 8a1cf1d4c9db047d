#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Dbpf/ContainerDecompression.h"

#include <zlib.h>

namespace Assimp::Sims {

namespace {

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
    constexpr uint8_t kSignature = 0xFB, kHasStoredSize = 0x01, kLongSizes = 0x80;
    const uint8_t flags = in.U8();
    if (in.U8() != kSignature) {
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

Game::RawBytes AllocateUnpacked(const Game::ByteReader &in, size_t size, size_t bestRatio, Game::Budget &budget) {
    if (size / bestRatio > in.Remaining()) {
        in.Fail(in.Remaining(), " compressed bytes cannot hold ", size);
    }
    budget.Spend(in.FileName(), size, 1, "bytes of decompressed data");
    return Game::RawBytes(size);
}

void CopyRun(uint8_t *out, size_t back, size_t size) {
    // Where the ranges overlap, the pattern that is at hand doubles with each copy.
    for (const uint8_t *from = out - back; size != 0; back *= 2) {
        const size_t piece = std::min(back, size);
        std::memcpy(out, from, piece);
        out += piece;
        size -= piece;
    }
}

} // namespace

Game::RawBytes DecodeRefPack(Game::ByteReader in, size_t most, Game::Budget &budget) {
    constexpr size_t kBestRatio = 257;
    const size_t fullSize = ReadRefPackSize(in);
    Game::RawBytes out = AllocateUnpacked(in, std::min(fullSize, most), kBestRatio, budget);
    size_t done = 0;
    for (bool isLast = false; !isLast && done < out.size() && in.Remaining() != 0;) {
        const RefPackCommand command = ReadRefPackCommand(in);
        if (command.plain + command.run > fullSize - done || command.back > done + command.plain) {
            in.Fail("the compressed data is damaged before byte ", in.Position());
        }
        const size_t plain = std::min(command.plain, out.size() - done), run = std::min(command.run, out.size() - done - plain);
        std::memcpy(out.data() + done, in.Take(command.plain).data, plain);
        if (run != 0) {
            CopyRun(out.data() + done + plain, command.back, run);
        }
        done += plain + run;
        isLast = command.isLast;
    }
    if (done != out.size()) {
        in.Fail("the compressed data ends after ", done, " of ", fullSize, " bytes");
    }
    return out;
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

} // namespace Assimp::Sims

#endif
