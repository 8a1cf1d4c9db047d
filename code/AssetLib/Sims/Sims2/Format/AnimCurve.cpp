#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/AnimCurve.h"

#include "AssetLib/GameCommon/Core/EncodingHexText.h"

#include <cmath>

namespace Assimp::Sims2 {

namespace {

struct CurveKey {
    unsigned tick = 0;
    float value = 0, slopeIn = 0, slopeOut = 0;
};

class KeyCoding {
public:
    enum Kind {
        Baked,
        Smooth,
        Broken
    };

    explicit KeyCoding(uint8_t flags) :
            mKind(flags & 3U), mCode(flags >> 2 & 7U) {}

    bool IsKnown() const { return mKind <= Broken && (IsFloat() || Divisor() != 0); }
    bool IsBaked() const { return mKind == Baked; }
    bool IsFloat() const { return mCode == kFloatCode; }

    /// All but baked keys have a tick before the value, and one or two slopes after it.
    size_t KeySize() const { return ValueSize() + (IsBaked() ? 0 : sizeof(uint16_t) * (1 + mKind)); }

    CurveKey KeyAt(const Curve &curve, size_t index) const {
        const uint8_t *place = curve.keys.data + index * KeySize();
        if (IsBaked()) {
            return { 0, IsFloat() ? Game::Load<float>(place) : Game::Load<int16_t>(place) / Divisor(), 0, 0 };
        }
        const unsigned time = Game::Load<uint16_t>(place);
        const uint8_t *value = place + sizeof(uint16_t);
        const float in = SlopeAt(value + ValueSize()), out = SlopeAt(place + KeySize() - sizeof(uint16_t));
        if (IsFloat()) {
            return { time, Game::Load<float>(value), in, out };
        }
        // The top bit of the time is the lowest bit of the value.
        return { time & 0x7FFF, static_cast<float>(2 * Game::Load<int16_t>(value) + int(time >> 15)) / Divisor(), in, out };
    }

private:
    static constexpr unsigned kFloatCode = 4;

    size_t ValueSize() const { return IsFloat() ? sizeof(float) : sizeof(int16_t); }

    float Divisor() const {
        constexpr std::array<float, 8> kOfBaked{ 128, 1024, 0, 4096 }, kOfOthers{ 128, 2048, 0, 8192 };
        return (IsBaked() ? kOfBaked : kOfOthers)[mCode];
    }

    /// A sign, 5 bits of exponent, and 10 of mantissa without a hidden one.
    static float SlopeAt(const uint8_t *place) {
        const unsigned bits = Game::Load<uint16_t>(place);
        const float size = static_cast<float>(bits & 1023) / static_cast<float>(1U << (31 - (bits >> 10 & 31)));
        return bits >> 15 != 0 ? -size : size;
    }

    unsigned mKind, mCode;
};

float HermiteAt(const CurveKey &from, const CurveKey &to, unsigned tick) {
    if (tick >= to.tick || tick <= from.tick) {
        return tick >= to.tick ? to.value : from.value;
    }
    const auto span = static_cast<float>(to.tick - from.tick);
    const float u = static_cast<float>(tick - from.tick) / span;
    return from.value + (to.value - from.value) * u * u * (3 - 2 * u) + span * u * (1 - u) * (from.slopeOut * (1 - u) - to.slopeIn * u);
}

} // namespace

void ReadKeys(Game::ByteReader &reader, Curve &curve) {
    constexpr float kLargestKey = 1e9F;
    const KeyCoding coding(curve.flags);
    if (!coding.IsKnown() && curve.keyCount > 0) {
        reader.Fail("a curve has the unknown flags 0x", Game::Hex(curve.flags, 2));
    }
    curve.keys = reader.Take(curve.keyCount, coding.KeySize(), "keys");
    for (size_t i = 0; coding.IsFloat() && i < curve.keyCount; ++i) {
        if (!(std::abs(coding.KeyAt(curve, i).value) < kLargestKey)) {
            reader.Fail("a key is not a finite number of a usable size");
        }
    }
}

std::vector<float> SampleCurve(const Curve &curve, size_t frames) {
    if (curve.keyCount == 0) {
        return { 0.F };
    }
    const KeyCoding coding(curve.flags);
    std::vector<float> values(curve.keyCount == 1 ? 1 : frames);
    CurveKey from = coding.KeyAt(curve, 0), to = from;
    size_t next = 1;
    for (size_t frame = 0; frame < values.size(); ++frame) {
        if (coding.IsBaked()) {
            values[frame] = coding.KeyAt(curve, std::min<size_t>(frame, curve.keyCount - 1)).value;
            continue;
        }
        const auto tick = static_cast<unsigned>(frame * kTicksPerSecond / kFramesPerSecond);
        while (to.tick <= tick && next < curve.keyCount) {
            from = to;
            to = coding.KeyAt(curve, next++);
        }
        values[frame] = HermiteAt(from, to, tick);
    }
    return values;
}

} // namespace Assimp::Sims2

#endif
