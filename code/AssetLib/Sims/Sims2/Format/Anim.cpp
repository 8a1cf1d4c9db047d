#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/Anim.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

#include <cmath>

namespace Assimp::Sims2 {

namespace {

// A curve is either baked, with one value for each frame, or a cubic Hermite spline whose keys have a tick, a value, and one slope
// (smooth) or two (broken). Values are floats, or integers over a power of two that the curve's flags choose. Sampling walks
// the frames and the keys together, and holds the first and the last value outside the keys.

struct HermiteKey {
    unsigned tick = 0;
    float value = 0, slopeIn = 0, slopeOut = 0;
};

class KeyCoding {
public:
    enum KeyKind {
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

    HermiteKey KeyAt(const ChannelCurve &curve, size_t index) const {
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

float HermiteAt(const HermiteKey &from, const HermiteKey &to, unsigned tick) {
    if (tick >= to.tick || tick <= from.tick) {
        return tick >= to.tick ? to.value : from.value;
    }
    const auto span = static_cast<float>(to.tick - from.tick);
    const float u = static_cast<float>(tick - from.tick) / span;
    return from.value + (to.value - from.value) * u * u * (3 - 2 * u) + span * u * (1 - u) * (from.slopeOut * (1 - u) - to.slopeIn * u);
}

constexpr uint32_t kAnimationVersion = 6;

/// The resource is an image of the game's memory. The pointers that it held are stale, and are skipped.
class AnimationReader {
public:
    explicit AnimationReader(Game::ByteReader reader) :
            mReader(reader) {}

    AnimResource Read() {
        constexpr size_t kTargetSize = 28, kFlagsSize = 6, kWalkingDataSize = 9 * sizeof(float);
        ReadRcolHeader(mReader, kAnim);
        ReadMainHead(mReader, kAnimationVersion, kAnimationVersion);
        mAnimation.name = ReadName(mReader).text;
        mReader.Require(mReader.U32(), 1, "bytes of animation");
        mAnimation.ticks = mReader.U16();
        const uint16_t targets = mReader.U16();
        mReader.U16(); // the number of events
        mReader.Skip(kFlagsSize);
        SkipPointers(4);
        mReader.Skip(kWalkingDataSize);
        ReadStrings(2); // the skeleton, a note
        mReader.Require(targets, kTargetSize, "targets");
        mAnimation.targets.resize(targets);
        for (AnimTarget &target : mAnimation.targets) {
            ReadTarget(target);
        }
        const std::vector<std::string_view> names = ReadStrings(targets);
        for (size_t i = 0; i < targets; ++i) {
            mAnimation.targets[i].name = names[i];
        }
        ReadChannels();
        ReadChains();
        return std::move(mAnimation);
    }

private:
    void SkipPointers(size_t count) { mReader.Skip(count * sizeof(uint32_t)); }

    std::vector<std::string_view> ReadStrings(size_t count) {
        const size_t start = mReader.Position();
        std::vector<std::string_view> strings(count);
        std::generate(strings.begin(), strings.end(), [&] { return mReader.CString(); });
        // The game means to align here, but adds the remainder.
        mReader.Skip((mReader.Position() - start) % 4);
        return strings;
    }

    void ReadTarget(AnimTarget &target) {
        constexpr size_t kChannelSize = 24, kPadding = 3;
        SkipPointers(2);
        target.type = AnimTarget::Drives(mReader.U16());
        const uint16_t channels = mReader.U16();
        mChainCount += mReader.U8();
        mReader.Skip(kPadding);
        SkipPointers(3);
        mReader.Require(mChannels.size() + channels, kChannelSize, "channels");
        target.channels.resize(channels);
        for (Channel &channel : target.channels) {
            mChannels.push_back(&channel);
        }
    }

    void ReadChannels() {
        constexpr unsigned kAbsoluteBit = 15, kAttributeShift = 17, kAttributeMask = 31, kCurveCountShift = 29;
        std::vector<uint32_t> curveCounts;
        for (Channel *channel : mChannels) {
            SkipPointers(2);
            mReader.U32(); // the hash of the name
            SkipPointers(1);
            const uint32_t flags = mReader.U32();
            SkipPointers(1);
            channel->isAdditive = (flags >> kAbsoluteBit & 1) == 0;
            channel->attribute = Attribute(flags >> kAttributeShift & kAttributeMask);
            curveCounts.push_back(flags >> kCurveCountShift);
        }
        const std::vector<std::string_view> names = ReadStrings(mChannels.size());
        for (size_t i = 0; i < mChannels.size(); ++i) {
            mChannels[i]->name = names[i];
            mChannels[i]->curves.resize(curveCounts[i]);
            for (ChannelCurve &curve : mChannels[i]->curves) {
                curve.keyCount = mReader.U16();
                curve.flags = mReader.U8();
                mReader.U8(); // padding
                SkipPointers(1);
            }
        }
        for (Channel *channel : mChannels) {
            for (ChannelCurve &curve : channel->curves) {
                ReadKeys(mReader, curve);
            }
        }
    }

    /// Hashes, each with a byte after it.
    template <size_t Count>
    std::array<uint32_t, Count> ReadHashes() {
        std::array<uint32_t, Count> hashes{};
        for (uint32_t &hash : hashes) {
            hash = mReader.U32();
            mReader.U8();
        }
        return hashes;
    }

    void ReadChains() {
        constexpr uint32_t kLimbStrategy = 0x48EE7A41;
        std::vector<uint16_t> goalCounts;
        for (size_t i = 0; i < mChainCount; ++i) {
            SkipPointers(2);
            mReader.U16(); // the target
            goalCounts.push_back(mReader.U16());
            ReadHashes<2>(); // the chain's name and its mirror
            const bool isLimb = mReader.U32() == kLimbStrategy;
            const auto [first, firstMirror, last, lastMirror, pole, poleFrame, poleMirrorFrame, weight] = ReadHashes<8>();
            SkipPointers(1);
            mAnimation.chains.push_back({ isLimb, first, last, pole, weight, {} });
        }
        for (size_t i = 0; i < mChainCount; ++i) {
            for (size_t goal = 0; goal < goalCounts[i]; ++goal) {
                SkipPointers(2);
                mReader.U16(); // the target
                mReader.U16(); // the chain
                const bool isInModelSpace = mReader.U8() == 0;
                const auto [frame, frameMirror, rotation, twist, position, contact] = ReadHashes<6>();
                mAnimation.chains[i].goals.push_back({ isInModelSpace && frame == 0, rotation, twist, position, contact });
            }
        }
    }

    Game::ByteReader mReader;
    AnimResource mAnimation;
    std::vector<Channel *> mChannels;
    size_t mChainCount = 0;
};

} // namespace

void ReadKeys(Game::ByteReader &reader, ChannelCurve &curve) {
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

std::vector<float> SampleCurve(const ChannelCurve &curve, size_t frames) {
    if (curve.keyCount == 0) {
        return { 0.F };
    }
    const KeyCoding coding(curve.flags);
    std::vector<float> values(curve.keyCount == 1 ? 1 : frames);
    HermiteKey from = coding.KeyAt(curve, 0), to = from;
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

AnimResource ReadAnimation(Game::ByteReader reader) {
    return AnimationReader(reader).Read();
}

} // namespace Assimp::Sims2

#endif
