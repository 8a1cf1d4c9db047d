#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/ClipFile.h"

#include <cmath>

namespace Assimp::Sims3 {

namespace {

constexpr uint8_t kTableCoding = 0x03, kTenBitCoding = 0x12, kTwelveBitCoding = 0x14;
constexpr uint8_t kFirstConstantCoding = 0x09, kLastConstantCoding = 0x11;

/// A key stores the size of each component, and its sign apart. Both are then scaled and shifted as the curve says.
Float4 ReadMagnitudes(ByteReader &in, const ClipFile &clip, uint8_t coding) {
    const auto share = [](uint32_t bits, uint32_t whole) { return static_cast<float>(bits & whole) / static_cast<float>(whole); };
    const auto lookUp = [&](uint16_t index) {
        if (index >= clip.table.size()) {
            in.Fail("a key uses number ", index, " of a table of ", clip.table.size());
        }
        return clip.table[index];
    };
    constexpr uint32_t kTenBits = 1023, kTwelveBits = 4095;
    switch (coding) {
    case kTenBitCoding: {
        const uint32_t bits = in.U32();
        return { share(bits, kTenBits), share(bits >> 10, kTenBits), share(bits >> 20, kTenBits), 0 };
    }
    case kTwelveBitCoding:
        return { share(in.U16(), kTwelveBits), share(in.U16(), kTwelveBits), share(in.U16(), kTwelveBits), share(in.U16(), kTwelveBits) };
    case kTableCoding: return { lookUp(in.U16()), lookUp(in.U16()), lookUp(in.U16()), 0 };
    default: Game::Fail<UnsupportedFileError>(in.FileName(), "a curve has the unknown coding ", coding);
    }
}

} // namespace

bool IsSims3Clip(ByteView bytes) {
    return bytes.size >= sizeof kClipType && Game::Load<uint32_t>(bytes.data) == kClipType;
}

ClipFile ReadClip(ByteReader in) {
    constexpr int64_t kBodyOffsetAt = 12;
    constexpr size_t kCurveSize = 20;
    ByteReader start = in.At(kBodyOffsetAt + in.At(kBodyOffsetAt, "body offset").U32(), "body");
    ByteReader body(start.Take(start.Remaining()), in.FileName());
    ClipFile clip{ body, {}, 0, 0, {}, {} };
    if (body.FixedString(8) != "_pilC3S_") {
        Game::Fail<UnsupportedFileError>(in.FileName(), "this is not a clip of The Sims 3");
    }
    body.Skip(2 * sizeof(uint32_t)); // version, flags
    clip.secondsAFrame = body.F32();
    clip.frames = body.U16();
    body.U16(); // padding
    const uint32_t curveCount = body.U32(), tableSize = body.U32();
    ByteReader curves = body.At(body.U32(), "curves");
    clip.table = body.At(body.U32(), "table").Array<float>(tableSize, "numbers of the table");
    clip.name = body.At(body.U32(), "name").CString();
    curves.Require(curveCount, kCurveSize, "curves");
    clip.curves.resize(curveCount);
    for (ClipCurve &curve : clip.curves) {
        curve = { curves.U32(), curves.U32(), curves.F32(), curves.F32(), curves.U16(), curves.U8(),
            static_cast<CurveTarget>(curves.U8()) };
    }
    return clip;
}

std::vector<ClipCurveKey> ReadCurveKeys(const ClipFile &clip, const ClipCurve &curve) {
    constexpr size_t kSmallestKey = 8;
    constexpr float kLargest = 1e6F;
    std::vector<ClipCurveKey> keys;
    if (curve.keyCount == 0 || (curve.coding >= kFirstConstantCoding && curve.coding <= kLastConstantCoding)) {
        return keys;
    }
    ByteReader in = clip.body.At(curve.keysAt, "keys");
    in.Require(curve.keyCount, kSmallestKey, "keys");
    keys.reserve(curve.keyCount);
    for (unsigned k = 0; k < curve.keyCount; ++k) {
        const uint16_t frame = in.U16(), signs = in.U16();
        Float4 value = ReadMagnitudes(in, clip, curve.coding);
        for (size_t c = 0; c < value.size(); ++c) {
            value[c] = ((signs >> c & 1) != 0 ? -value[c] : value[c]) * curve.scale + curve.offset;
            if (!(std::abs(value[c]) < kLargest)) {
                in.Fail("a key is not made of finite numbers of a usable size");
            }
        }
        if (frame < clip.frames && (keys.empty() || frame > keys.back().frame)) {
            keys.push_back({ frame, value });
        }
    }
    return keys;
}

} // namespace Assimp::Sims3

#endif
