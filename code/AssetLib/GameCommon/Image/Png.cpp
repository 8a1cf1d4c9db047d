#ifndef ASSIMP_BUILD_NO_GAME_IMAGES

#include "AssetLib/GameCommon/Image/Png.h"

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <zlib.h>

#include <atomic>
#include <memory>
#include <new>
#include <utility>

namespace Assimp::Game {

namespace {

constexpr uint8_t kPngRgb = 2, kPngRgba = 6;
// Decoded blocks repeat a few exact colours, which filters would hide from deflate: each gives files 7 to 9% larger.
constexpr uint8_t kFilterNone = 0;

std::atomic<Deflater> pngDeflater = &DeflateWithZlib;

void WriteBigEndian(ByteWriter &out, uint64_t value) {
    out.Write(std::array{ uint8_t(value >> 24), uint8_t(value >> 16), uint8_t(value >> 8), uint8_t(value) });
}

void WritePngChunk(ByteWriter &out, std::string_view type, ByteView data) {
    WriteBigEndian(out, data.size);
    const size_t start = out.Position();
    out.Append(type);
    out.Append(data);
    WriteBigEndian(out, crc32(0, out.View().data + start, static_cast<uInt>(out.Position() - start)));
}

/// Two pixels are copied as eight bytes, which is one instruction. So the last need spare ones.
constexpr size_t kSpareBytes = 2;

uint8_t *CopyWithoutAlpha(const uint8_t *in, size_t count, uint8_t *out) {
    constexpr uint64_t kFirstColor = 0xFFFFFF;
    constexpr size_t kRgbSize = 3;
    for (; count >= 2; count -= 2, in += 2 * kRgbaSize, out += 2 * kRgbSize) {
        const auto pair = Load<uint64_t>(in);
        Store(out, (pair & kFirstColor) | (pair >> 8 & ~kFirstColor));
    }
    return std::copy_n(in, count * kRgbSize, out);
}

uint8_t *WritePngRows(RgbaSpan strip, size_t width, bool withAlpha, uint8_t *out) {
    for (const uint8_t *row = strip.begin; row != strip.end; row += width * kRgbaSize) {
        *out++ = kFilterNone;
        out = withAlpha ? std::copy_n(row, width * kRgbaSize, out) : CopyWithoutAlpha(row, width, out);
    }
    return out;
}

} // namespace

void DeflateWithZlib(const NextPiece &next, const std::function<void(ByteView)> &emit) {
    // Level 3 saves 6% of the bytes for 40% more time.
    constexpr int kLevel = 2;
    constexpr uInt kPieceSize = 1 << 16;
    z_stream stream{};
    if (deflateInit(&stream, kLevel) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, decltype(&deflateEnd)> ender(&stream, &deflateEnd);
    const RawBytes piece(kPieceSize);
    stream.next_out = piece.data();
    stream.avail_out = kPieceSize;
    for (int status = Z_OK, flush = Z_NO_FLUSH; status == Z_OK;) {
        if (stream.avail_in == 0 && flush == Z_NO_FLUSH) {
            const ByteView data = next();
            stream.next_in = const_cast<uint8_t *>(data.data);
            stream.avail_in = static_cast<uInt>(data.size);
            flush = data.size == 0 ? Z_FINISH : Z_NO_FLUSH;
        }
        status = deflate(&stream, flush);
        if (stream.avail_out == 0 || status != Z_OK) {
            emit({ stream.next_out = piece.data(), kPieceSize - std::exchange(stream.avail_out, kPieceSize) });
        }
    }
}

void SetPngDeflater(Deflater deflater) {
    pngDeflater = deflater;
}

Bytes WritePng(const Pixels &pixels) {
    return WritePng(pixels, !IsOpaque(pixels), [](RgbaSpan /*strip*/) {});
}

Bytes WritePng(const PixelView &image, bool withAlpha, const std::function<void(RgbaSpan)> &retouch) {
    // So much stays in the processor's cache until it is compressed. Less makes more work for the compressor.
    constexpr size_t kBytesAtOnce = 1 << 18;
    const size_t stripSize = (1 + image.width * kRgbaSize) * kStripRows;
    const RawBytes room = StripFor(image), rows(kBytesAtOnce + stripSize + kSpareBytes);
    uint32_t top = 0;
    const auto nextRows = [&] {
        uint8_t *out = rows.data();
        for (; top < image.height && out < rows.data() + kBytesAtOnce; top += kStripRows) {
            const RgbaSpan strip = DecodeStrip(image, top, room.data());
            retouch(strip);
            out = WritePngRows(strip, image.width, withAlpha, out);
        }
        return ByteView(rows.data(), static_cast<size_t>(out - rows.data()));
    };
    ByteWriter header, out;
    WriteBigEndian(header, image.width);
    WriteBigEndian(header, image.height);
    header.U8(8); // bits a channel
    header.U8(withAlpha ? kPngRgba : kPngRgb);
    header.Zeros(3); // compression, filtering and interlacing
    out.Append(kPngSignature);
    WritePngChunk(out, "IHDR", header.View());
    pngDeflater.load()(nextRows, [&](ByteView piece) { WritePngChunk(out, "IDAT", piece); });
    WritePngChunk(out, "IEND", {});
    return out.Release();
}

} // namespace Assimp::Game

#endif
