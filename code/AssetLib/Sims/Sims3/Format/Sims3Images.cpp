#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/Sims3Images.h"

#include "AssetLib/GameCommon/Image/Dds.h"

#include <algorithm>
#include <array>
#include <vector>

namespace Assimp::Sims3 {

namespace {

constexpr std::string_view kRle2Tag = "DXT5RLE2", kLrleTag = "LRLE";
constexpr size_t kDxt1BlockSize = 8, kDxt5BlockSize = 16;

/// One field of a DXT block.
struct BlockField {
    size_t offset, size;
};

constexpr BlockField kAlphaEnds{ 0, 2 }, kAlphaIndices{ 2, 6 }, kColorEnds{ 8, 4 }, kColorIndices{ 12, 4 };
constexpr BlockField kDxt1Ends{ 0, 4 }, kDxt1Indices{ 4, 4 };

/// A DST holds each field of all blocks of all mips in a plane of its own. This turns one into a DDS, or the other way round.
void SortPlanes(uint8_t *dds, size_t size, Game::PixelFormat format, bool makesDst) {
    const bool isDxt1 = format == Game::PixelFormat::DXT1;
    const std::vector<BlockField> planes =
            isDxt1 ? std::vector{ kDxt1Ends, kDxt1Indices } : std::vector{ kAlphaEnds, kColorEnds, kAlphaIndices, kColorIndices };
    uint8_t *const to = dds + Game::kDdsHeaderSize;
    const Bytes from(to, dds + size);
    const size_t blockSize = isDxt1 ? kDxt1BlockSize : kDxt5BlockSize;
    size_t inPlane = 0;
    for (const BlockField &field : planes) {
        for (size_t inBlock = field.offset; inBlock < from.size(); inBlock += blockSize, inPlane += field.size) {
            std::copy_n(from.data() + (makesDst ? inBlock : inPlane), field.size, to + (makesDst ? inPlane : inBlock));
        }
    }
    std::copy_n(makesDst ? "DST" : "DXT", 3, dds + Game::kDdsFourCcOffset);
}

/// Bytes behind the last mip would shift the planes.
void DropTrailingBytes(Game::File &file, Game::PixelFormat format, const Game::Budget &budget) {
    constexpr int64_t kHeightAt = 12, kMipCountAt = 28;
    ByteReader sides = file.Reader().At(kHeightAt, "sides");
    const uint32_t height = sides.U32(), width = sides.U32();
    Game::CheckImageSides(file.path, width, height, budget);
    const uint32_t mips = std::clamp<uint32_t>(sides.At(kMipCountAt, "mip count").U32(), 1, Game::FullMipCount(width, height));
    uint64_t size = Game::kDdsHeaderSize;
    for (uint32_t mip = 0; mip < mips; ++mip) {
        size += Game::ImageSize(format, width, height, mip);
    }
    file.bytes.CutTo(file.Reader().Take(size, 1, "bytes of a DST image").size);
}

// A mip of an RLE2 is five streams: commands, and one for each field of a block. A command is a run of blocks of one kind, and the
// kind tells which fields come from their streams; the others are constant.

enum Rle2Run {
    Transparent,
    Translucent,
    Opaque
};

using AlphaBlock = std::array<uint8_t, 8>;
constexpr AlphaBlock kOpaqueAlpha{ 0, 5, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF };

void ReadRle2Mip(ByteReader &table, uint8_t *block, size_t blocks) {
    ByteReader commands = table.At(table.U32(), "commands");
    ByteReader colorEnds = table.At(table.U32(), "colours"), colorIndices = table.At(table.U32(), "colour indices");
    ByteReader alphaEnds = table.At(table.U32(), "alphas"), alphaIndices = table.At(table.U32(), "alpha indices");
    const auto copy = [&](ByteReader &stream, const BlockField &field) {
        std::copy_n(stream.Take(field.size).data, field.size, block + field.offset);
    };
    while (blocks > 0) {
        const uint16_t command = commands.U16();
        const size_t count = command >> 2, kind = command & 3;
        if (count > blocks || kind > Opaque) {
            table.Fail("an RLE2 command of kind ", kind, " gives ", count, " blocks where ", blocks, " are left");
        }
        blocks -= count;
        for (const uint8_t *end = block + count * kDxt5BlockSize; block != end; block += kDxt5BlockSize) {
            if (kind == Translucent) {
                copy(alphaEnds, kAlphaEnds);
                copy(alphaIndices, kAlphaIndices);
            } else if (kind == Opaque) {
                std::copy(kOpaqueAlpha.begin(), kOpaqueAlpha.end(), block);
            }
            if (kind != Transparent) {
                copy(colorEnds, kColorEnds);
                copy(colorIndices, kColorIndices);
            }
        }
    }
}

Game::Pixels ReadRle2(ByteReader in, bool withMips, Game::Budget &budget) {
    in.Skip(kRle2Tag.size());
    Game::Pixels pixels{ Game::PixelFormat::DXT5, in.U16(), in.U16(), {}, in.U16() };
    in.U16(); // always 0
    Game::CheckImageSides(in.FileName(), pixels.width, pixels.height, budget);
    pixels.mipCount = std::clamp(pixels.mipCount, 1U, withMips ? Game::FullMipCount(pixels.width, pixels.height) : 1);
    for (unsigned mip = 0; mip < pixels.mipCount; ++mip) {
        const size_t start = pixels.bytes.size(),
                     size = static_cast<size_t>(Game::ImageSize(pixels.format, pixels.width, pixels.height, mip));
        budget.Spend(in.FileName(), size, 1, "bytes of an image");
        pixels.bytes.resize(start + size);
        ReadRle2Mip(in, &pixels.bytes[start], size / kDxt5BlockSize);
    }
    return pixels;
}

Rle2Run KindOfBlock(const uint8_t *block) {
    const auto alphas = Game::Load<AlphaBlock>(block);
    if (alphas == AlphaBlock{}) {
        return Transparent;
    }
    return alphas == kOpaqueAlpha || alphas == AlphaBlock{ 0xFF, 0xFF } ? Opaque : Translucent;
}

/// Each stream runs over all mips, and a table tells where each mip starts in each.
Bytes WriteRle2(const Game::Pixels &pixels) {
    constexpr size_t kLongestRun = 0x3FFF, kColorFields = 2;
    constexpr std::array<BlockField, 4> kFields{ kColorEnds, kColorIndices, kAlphaEnds, kAlphaIndices };
    std::array<ByteWriter, 1 + kFields.size()> streams;
    std::vector<size_t> starts;
    const uint8_t *block = pixels.bytes.data();
    for (unsigned mip = 0; mip < pixels.mipCount; ++mip) {
        for (const ByteWriter &stream : streams) {
            starts.push_back(stream.Position());
        }
        for (const uint8_t *end = block + Game::ImageSize(pixels.format, pixels.width, pixels.height, mip); block != end;) {
            const Rle2Run kind = KindOfBlock(block);
            const size_t fields = kind == Translucent ? kFields.size() : (kind == Opaque ? kColorFields : 0);
            size_t count = 0;
            for (; block != end && count < kLongestRun && KindOfBlock(block) == kind; ++count, block += kDxt5BlockSize) {
                for (size_t i = 0; i < fields; ++i) {
                    streams[1 + i].Append({ block + kFields[i].offset, kFields[i].size });
                }
            }
            streams.front().U16(count << 2 | kind);
        }
    }
    ByteWriter out;
    out.Append(kRle2Tag);
    for (const uint32_t number : { pixels.width, pixels.height, uint32_t(pixels.mipCount), uint32_t(0) }) {
        out.U16(number);
    }
    const size_t table = out.Position();
    out.Zeros(starts.size() * sizeof(uint32_t));
    for (size_t stream = 0; stream < streams.size(); ++stream) {
        for (size_t i = stream; i < starts.size(); i += streams.size()) {
            out.Patch(table + i * sizeof(uint32_t), static_cast<uint32_t>(out.Position() + starts[i]));
        }
        out.Append(streams[stream].View());
    }
    return out.Release();
}

using Bgra = std::array<uint8_t, Game::kRgbaSize>;

/// Takes pixels in tiles of 4 x 4. Those beyond the image's edge are dropped.
class TiledImage {
public:
    explicit TiledImage(Game::Pixels &pixels) :
            mPixels(pixels), mTilesARow(TilesFor(pixels.width)), mCount(mTilesARow * TilesFor(pixels.height) * kSide * kSide) {}

    size_t Remaining() const { return mCount - mNext; }

    void Put(const Bgra &color) {
        const size_t tile = mNext / (kSide * kSide);
        const size_t x = tile % mTilesARow * kSide + mNext % kSide, y = tile / mTilesARow * kSide + mNext / kSide % kSide;
        if (x < mPixels.width && y < mPixels.height) {
            Game::Store(&mPixels.bytes[(y * mPixels.width + x) * sizeof color], color);
        }
        ++mNext;
    }

private:
    static constexpr size_t kSide = 4;
    static size_t TilesFor(size_t pixels) { return (pixels + kSide - 1) / kSide; }

    Game::Pixels &mPixels;
    size_t mTilesARow, mCount, mNext = 0;
};

/// A command is a count above its kind. An odd one has two bits of kind and lists its pixels; an even one has three and repeats one.
void RunLrleCommand(ByteReader &in, const Game::Packed<Bgra> &palette, TiledImage &image) {
    enum LrleRun { Indices = 1,
        RepeatByteIndex = 2,
        Colors = 3,
        RepeatWordIndex = 4,
        RepeatColor = 6 };
    const auto lookUp = [&](uint32_t index) {
        if (index >= palette.size()) {
            in.Fail("a pixel uses colour ", index, " of a palette of ", palette.size());
        }
        return palette[index];
    };
    const uint32_t command = in.VarInt();
    const bool repeats = command % 2 == 0;
    const uint32_t kind = command & (repeats ? 7 : 3), count = command >> (repeats ? 3 : 2);
    if (kind == 0 || count > image.Remaining()) {
        in.Fail("an LRLE command of kind ", kind, " gives ", count, " pixels where ", image.Remaining(), " are left");
    }
    Bgra color{};
    if (repeats) {
        color = kind == RepeatColor ? in.Read<Bgra>() : lookUp(kind == RepeatByteIndex ? in.U8() : in.U16());
    }
    for (uint32_t i = 0; i < count; ++i) {
        image.Put(repeats ? color : (kind == Colors ? in.Read<Bgra>() : lookUp(in.VarInt())));
    }
}

/// The full image, without its mips.
Game::Pixels ReadLrle(ByteReader in, Game::Budget &budget) {
    in.Skip(kLrleTag.size());
    if (in.FixedString(4) != "V002") {
        Game::Fail<UnsupportedFileError>(in.FileName(), "only version V002 of LRLE images is supported");
    }
    Game::Pixels pixels{ Game::PixelFormat::BGRA8, in.U16(), in.U16(), {}, 1 };
    Game::CheckImageSides(in.FileName(), pixels.width, pixels.height, budget);
    const Game::Packed<uint32_t> mipOffsets = in.Array<uint32_t>(in.U32(), "mips");
    const Game::Packed<Bgra> palette = in.Array<Bgra>(in.U32(), "colours of the palette");
    in.Skip(mipOffsets.empty() ? 0 : mipOffsets[0]);
    const uint64_t size = Game::ImageSize(pixels.format, pixels.width, pixels.height);
    budget.Spend(in.FileName(), size, 1, "bytes of an image");
    pixels.bytes.resize(static_cast<size_t>(size));
    for (TiledImage image(pixels); image.Remaining() > 0;) {
        RunLrleCommand(in, palette, image);
    }
    return pixels;
}

} // namespace

Game::PixelView ReadImage(Game::File file, bool withMips, Game::Budget &budget) {
    const ByteView bytes = file.bytes;
    if (bytes.Has(kRle2Tag)) {
        return ReadRle2(file.Reader(), withMips, budget);
    }
    if (bytes.Has(kLrleTag)) {
        return ReadLrle(file.Reader(), budget);
    }
    if (const bool isDst1 = bytes.Has("DST1", Game::kDdsFourCcOffset); isDst1 || bytes.Has("DST5", Game::kDdsFourCcOffset)) {
        const Game::PixelFormat format = isDst1 ? Game::PixelFormat::DXT1 : Game::PixelFormat::DXT5;
        DropTrailingBytes(file, format, budget);
        SortPlanes(file.bytes.data(), file.bytes.size(), format, false);
    }
    Game::PixelView image = Game::ReadDds(file.Reader(), budget);
    image.owner = std::make_shared<const Game::RawBytes>(std::move(file.bytes));
    return image;
}

Bytes WriteNewImage(const Game::Pixels &pixels, bool isDst) {
    Bytes dds = Game::WriteDds(pixels);
    if (isDst) {
        SortPlanes(dds.data(), dds.size(), pixels.format, true);
    }
    return dds;
}

Bytes WriteImageLike(ByteView old, const Game::Pixels &pixels) {
    if (old.Has(kRle2Tag) || old.Has(kLrleTag)) {
        return WriteRle2(pixels);
    }
    Bytes dds = WriteNewImage(pixels, old.Has("DST", Game::kDdsFourCcOffset));
    // The games' headers differ from ours in flags and unused fields, so one that still tells the truth stays.
    constexpr size_t kSidesAt = 12, kSidesSize = 8;
    const auto isSame = [&](size_t at, size_t size) { return old.Has(ByteView(dds).AsText().substr(at, size), at); };
    if (Game::IsBlockFormat(pixels.format) && old.size == dds.size() && isSame(kSidesAt, kSidesSize) && isSame(Game::kDdsFourCcOffset, 4)) {
        std::copy_n(old.data, Game::kDdsHeaderSize, dds.begin());
    }
    return dds;
}

} // namespace Assimp::Sims3

#endif
