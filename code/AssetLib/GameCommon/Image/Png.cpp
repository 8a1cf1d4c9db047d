#include "AssetLib/GameCommon/Image/Png.h"

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <zlib.h>

#include <new>

namespace Assimp::Game {

namespace {

constexpr uint8_t kPngRgb = 2, kPngRgba = 6;
// Decoded blocks repeat a few exact colours, which filters would hide from deflate. Higher levels cost more time than they save bytes.
constexpr uint8_t kFilterNone = 0;
constexpr int kPngLevel = 2;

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

/// Compresses what it is given into IDAT chunks.
class PngDataWriter {
public:
    explicit PngDataWriter(ByteWriter &out) :
            mOut(out) {
        if (deflateInit(&mStream, kPngLevel) != Z_OK) {
            throw std::bad_alloc();
        }
    }
    PngDataWriter(const PngDataWriter &) = delete;
    PngDataWriter &operator=(const PngDataWriter &) = delete;
    ~PngDataWriter() { deflateEnd(&mStream); }

    void Write(Bytes &row, bool isLast) {
        mStream.next_in = row.data();
        mStream.avail_in = static_cast<uInt>(row.size());
        for (bool isFull = true; isFull;) {
            mStream.next_out = mChunk.data() + mUsed;
            mStream.avail_out = static_cast<uInt>(mChunk.size() - mUsed);
            deflate(&mStream, isLast ? Z_FINISH : Z_NO_FLUSH);
            mUsed = mChunk.size() - mStream.avail_out;
            isFull = mStream.avail_out == 0;
            if (isFull || isLast) {
                WritePngChunk(mOut, "IDAT", { mChunk.data(), std::exchange(mUsed, 0) });
            }
        }
    }

private:
    ByteWriter &mOut;
    z_stream mStream{};
    Bytes mChunk = Bytes(1 << 16);
    size_t mUsed = 0;
};

} // namespace

Bytes WritePng(const Pixels &rgba) {
    const size_t channels = IsOpaque(rgba) ? 3 : 4;
    ByteWriter header, out;
    WriteBigEndian(header, rgba.width);
    WriteBigEndian(header, rgba.height);
    header.U8(8); // bits a channel
    header.U8(channels == 3 ? kPngRgb : kPngRgba);
    header.Zeros(3); // compression, filtering and interlacing
    out.Append(kPngSignature);
    WritePngChunk(out, "IHDR", header.View());

    PngDataWriter data(out);
    Bytes row(1 + rgba.width * channels, kFilterNone);
    const uint8_t *in = rgba.bytes.data();
    for (uint32_t y = 0; y < rgba.height; ++y) {
        for (size_t x = 0; x < rgba.width; ++x, in += kRgbaSize) {
            std::memcpy(&row[1 + x * channels], in, channels);
        }
        data.Write(row, y + 1 == rgba.height);
    }
    WritePngChunk(out, "IEND", {});
    return out.Release();
}

} // namespace Assimp::Game
