#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/Sims3ImagesLrle.h"

namespace Assimp::Sims3 {

namespace {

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

void RunLrleCommand(ByteReader &in, const Game::Packed<Bgra> &palette, TiledImage &image) {
    enum Kind { Indices = 1,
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

} // namespace

Game::Pixels ReadLrle(ByteReader in, Game::Budget &budget) {
    in.Skip(4); // LRLE
    if (in.FixedString(4) != "V002") {
        in.Fail("only version V002 of LRLE images is supported");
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

} // namespace Assimp::Sims3

#endif
