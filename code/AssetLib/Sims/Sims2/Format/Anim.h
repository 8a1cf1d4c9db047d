/** @file ANIM (cAnimResourceConst), an animation of The Sims 2. A target is a skeleton or a group of morphs; each of its channels
 *  drives one attribute of a node or morph with up to three curves. Described at simswiki.info under its type id, FB00791E.
 *  Keys and names view bytes that the caller owns. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"

namespace Assimp::Sims2 {

constexpr unsigned kTicksPerSecond = 1000, kFramesPerSecond = 30;

struct ChannelCurve {
    uint16_t keyCount = 0;
    /// How the keys are coded.
    uint8_t flags = 0;
    Game::ByteView keys;
};

/// Takes and checks the keys of a curve whose count and flags are known.
void ReadKeys(Game::ByteReader &reader, ChannelCurve &curve);

/// The value at each frame, or only one if the curve has no more keys than one.
std::vector<float> SampleCurve(const ChannelCurve &curve, size_t frames);

/// What a channel drives. Files have others too, for materials.
enum class Attribute : uint8_t {
    /// Three curves of degrees.
    Rotation,
    Translation,
    MorphWeight,
    IkContact,
    IkWeight
};

struct Channel {
    /// The tag of a node, or the channel of a morph.
    std::string_view name;
    Attribute attribute{};
    bool isAdditive = false;
    std::vector<ChannelCurve> curves;
};

struct AnimTarget {
    enum class Drives : uint16_t {
        Skeleton = 1,
        Morphs = 7
    };
    /// The tag of a skeleton's top node, or a blend group.
    std::string_view name;
    Drives type{};
    std::vector<Channel> channels;
};

// Chains and goals know nodes and channels by HashName, with 0 for none.
struct IkGoal {
    /// If not, it lies on the object that the Sim uses.
    bool isInModelSpace = false;
    /// The last bone is turned by `rotationNode` and then, about its own axes, by `twistNode`.
    uint32_t rotationNode = 0, twistNode = 0, positionNode = 0;
    /// Its share among the goals of its chain.
    uint32_t contactChannel = 0;
};

struct AnimIkChain {
    /// If not, it turns the head.
    bool isLimb = false;
    uint32_t firstBone = 0, lastBone = 0, poleNode = 0, weightChannel = 0;
    std::vector<IkGoal> goals;
};

struct AnimResource {
    std::string_view name;
    uint16_t ticks = 0;
    std::vector<AnimTarget> targets;
    std::vector<AnimIkChain> chains;

    size_t FrameCount() const { return (ticks * kFramesPerSecond + kTicksPerSecond / 2) / kTicksPerSecond + 1; }
};

AnimResource ReadAnimation(Game::ByteReader reader);

} // namespace Assimp::Sims2
