#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/Sims3Images.h"

#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/Sims/Sims3/Format/Sims3ImagesLrle.h"

namespace Assimp::Sims3 {

namespace {

constexpr size_t kDxt1BlockSize = 8, kDxt5BlockSize = 16;

/// One field of a DXT block.
struct BlockField {
    size_t offset, size;
};

constexpr BlockField kAlphaEnds{ 0, 2 }, kAlphaIndices{ 2, 6 }, kColorEnds{ 8, 4 }, kColorIndices{ 12, 4 };

/// A DST holds each field of all blocks of all mips in a plane of its own.
void JoinPlanes(Game::RawBytes &dds, size_t blockSize, std::initializer_list<BlockField> planes) {
    const Bytes shuffled = ByteView(dds).Copy();
    const size_t blocks = (dds.size() - Game::kDdsHeaderSize) / blockSize;
    const uint8_t *next = shuffled.data() + Game::kDdsHeaderSize;
    for (const BlockField &field : planes) {
        for (size_t block = 0; block < blocks; ++block, next += field.size) {
            std::copy_n(next, field.size, dds.data() + Game::kDdsHeaderSize + block * blockSize + field.offset);
        }
    }
    std::copy_n("DXT", 3, dds.data() + Game::kDdsFourCcOffset);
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

void ReadRle2Mip(ByteReader &table, uint8_t *block, size_t blocks) {
    enum Kind { Transparent,
        Translucent,
        Opaque };
    constexpr std::array<uint8_t, 8> kOpaqueAlpha{ 0, 5, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF };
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
    in.Skip(8); // DXT5RLE2
    Game::Pixels pixels{ Game::PixelFormat::DXT5, in.U16(), in.U16(), {}, in.U16() };
    in.U16();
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

} // namespace

Game::Pixels ReadImage(Game::File file, bool withMips, Game::Budget &budget) {
    const ByteView bytes = file.bytes;
    if (bytes.Has("DXT5RLE2")) {
        return ReadRle2(file.Reader(), withMips, budget);
    }
    if (bytes.Has("LRLE")) {
        return ReadLrle(file.Reader(), budget);
    }
    if (bytes.Has("DST5", Game::kDdsFourCcOffset)) {
        DropTrailingBytes(file, Game::PixelFormat::DXT5, budget);
        JoinPlanes(file.bytes, kDxt5BlockSize, { kAlphaEnds, kColorEnds, kAlphaIndices, kColorIndices });
    } else if (bytes.Has("DST1", Game::kDdsFourCcOffset)) {
        DropTrailingBytes(file, Game::PixelFormat::DXT1, budget);
        JoinPlanes(file.bytes, kDxt1BlockSize, { { 0, kColorEnds.size }, { kColorEnds.size, kColorIndices.size } });
    }
    return Game::ReadDds(file.Reader(), budget);
}

} // namespace Assimp::Sims3

#endif
