#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/Anim.h"

namespace Assimp::Sims2 {

namespace {

constexpr uint32_t kAnimationVersion = 6;

/// The resource is an image of the game's memory. What is skipped without comment held pointers.
class AnimationReader {
public:
    explicit AnimationReader(Game::ByteReader reader) :
            mReader(reader) {}

    Animation Read() {
        constexpr size_t kTargetSize = 28, kRestOfHeader = 60;
        ReadRcolHeader(mReader, kAnim);
        ReadMainHead(mReader, kAnimationVersion, kAnimationVersion);
        mAnimation.name = ReadName(mReader).text;
        mReader.Require(mReader.U32(), 1, "bytes of animation");
        mAnimation.ticks = mReader.U16();
        const uint16_t targets = mReader.U16();
        mReader.Skip(kRestOfHeader); // events, flags, walking data
        ReadStrings(2); // the skeleton, a note
        mReader.Require(targets, kTargetSize, "targets");
        mAnimation.targets.resize(targets);
        for (Target &target : mAnimation.targets) {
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
    std::vector<std::string_view> ReadStrings(size_t count) {
        const size_t start = mReader.Position();
        std::vector<std::string_view> strings(count);
        std::generate(strings.begin(), strings.end(), [&] { return mReader.CString(); });
        // The game means to align here, but adds the remainder.
        mReader.Skip((mReader.Position() - start) % 4);
        return strings;
    }

    void ReadTarget(Target &target) {
        constexpr size_t kChannelSize = 24;
        mReader.Skip(8);
        target.type = Target::Type(mReader.U16());
        const uint16_t channels = mReader.U16();
        mChainCount += mReader.U8();
        mReader.Skip(15);
        mReader.Require(mChannels.size() + channels, kChannelSize, "channels");
        target.channels.resize(channels);
        for (Channel &channel : target.channels) {
            mChannels.push_back(&channel);
        }
    }

    void ReadChannels() {
        std::vector<uint32_t> curveCounts;
        for (Channel *channel : mChannels) {
            mReader.Skip(16); // with the hash of the name
            const uint32_t flags = mReader.U32();
            mReader.Skip(4);
            channel->isAdditive = (flags >> 15 & 1) == 0;
            channel->attribute = Attribute(flags >> 17 & 31);
            curveCounts.push_back(flags >> 29);
        }
        const std::vector<std::string_view> names = ReadStrings(mChannels.size());
        for (size_t i = 0; i < mChannels.size(); ++i) {
            mChannels[i]->name = names[i];
            mChannels[i]->curves.resize(curveCounts[i]);
            for (Curve &curve : mChannels[i]->curves) {
                curve.keyCount = mReader.U16();
                curve.flags = mReader.U8();
                mReader.Skip(5);
            }
        }
        for (Channel *channel : mChannels) {
            for (Curve &curve : channel->curves) {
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
            mReader.Skip(10); // with the target
            goalCounts.push_back(mReader.U16());
            ReadHashes<2>(); // the chain's name and its mirror
            const bool isLimb = mReader.U32() == kLimbStrategy;
            // The first bone and its mirror, the last bone and its mirror, the pole and its two frames, the weight.
            const auto hashes = ReadHashes<8>();
            mReader.Skip(4);
            mAnimation.chains.push_back({ isLimb, hashes[0], hashes[2], hashes[4], hashes[7], {} });
        }
        for (size_t i = 0; i < mChainCount; ++i) {
            for (size_t goal = 0; goal < goalCounts[i]; ++goal) {
                mReader.Skip(12); // with the target and the chain
                const bool isInModelSpace = mReader.U8() == 0;
                // A frame and its mirror, two rotations, the position, the contact.
                const auto hashes = ReadHashes<6>();
                mAnimation.chains[i].goals.push_back({ isInModelSpace && hashes[0] == 0, hashes[2], hashes[4] });
            }
        }
    }

    Game::ByteReader mReader;
    Animation mAnimation;
    std::vector<Channel *> mChannels;
    size_t mChainCount = 0;
};

} // namespace

Animation ReadAnimation(Game::ByteReader reader) {
    return AnimationReader(reader).Read();
}

} // namespace Assimp::Sims2

#endif
