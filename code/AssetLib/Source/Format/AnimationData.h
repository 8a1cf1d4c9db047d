/** @file The poses of an animation, which lie in the MDL or in a block of its ANI file.
 *
 *  Described by src/public/studio.h and mathlib/compressed_vector.h of the Source SDK 2013. There are two codings:
 *  - A chain of tracks (mstudioanim_t), one for each bone that leaves its bind pose. A track holds a constant (Quaternion48,
 *    Quaternion64, Vector48) or three channels (mstudioanim_valueptr_t) for its rotation, and likewise for its position. A channel is
 *    a series of runs (mstudioanimvalue_t) of 16-bit steps, which the bone's scale multiplies and its bind value is added to.
 *  - From version 49, frames of one size (mstudio_frame_anim_t), with a byte for each bone that says what they hold of it.
 *  A long animation is cut into sections (mstudioanimsections_t), each of which is coded by itself. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/Source/Format/MdlFile.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <optional>
#include <vector>

namespace Assimp::Source {

constexpr float kLargestHalf = 65504;

/// Like the engine, it takes infinity for the largest number and NaN for 0.
inline float FromHalf(uint16_t half) {
    const uint32_t size = half & 0x7FFFU, bits = (size << 13) + ((127 - 15) << 23);
    float value = 0;
    if (size < 0x400) {
        value = static_cast<float>(size) * 0x1p-24F;
    } else if (size < 0x7C00) {
        std::memcpy(&value, &bits, sizeof value);
    } else if (size == 0x7C00) {
        value = kLargestHalf;
    }
    return (half & 0x8000) != 0 ? -value : value;
}

/// The nearest half float to a number of at most kLargestHalf.
inline uint16_t ToHalf(float value) {
    const float size = std::abs(value);
    uint32_t bits = 0;
    std::memcpy(&bits, &size, sizeof bits);
    const uint32_t half =
            size < 0x1p-14F ? static_cast<uint32_t>(std::lround(size * 0x1p24F)) : (bits - ((127 - 15) << 23) + 0x1000) >> 13;
    return static_cast<uint16_t>(value < 0 && half != 0 ? half | 0x8000 : half);
}

using Packed48 = std::array<uint16_t, 3>;

inline aiVector3D FromVector48(const Packed48 &packed) {
    return { FromHalf(packed[0]), FromHalf(packed[1]), FromHalf(packed[2]) };
}

/// Puts three components from place `first` of (x, y, z, w) on, and after them the one that makes the length 1.
inline aiQuaternion CompleteRotation(float a, float b, float c, bool isNegative, unsigned first = 0) {
    const float missing = std::sqrt(std::max(0.F, 1 - a * a - b * b - c * c));
    Game::Float4 q{ a, b, c, isNegative ? -missing : missing };
    std::rotate(q.rbegin(), q.rbegin() + first, q.rend());
    return Game::ToRotation(q);
}

inline aiQuaternion FromQuaternion48(const Packed48 &packed) {
    const auto wide = [](int n) { return static_cast<float>(n - 32768) / 32768; };
    return CompleteRotation(
            wide(packed[0]), wide(packed[1]), static_cast<float>((packed[2] & 0x7FFF) - 16384) / 16384, packed[2] >> 15 != 0);
}

/// The form that leaves out the largest component.
inline aiQuaternion FromQuaternion48S(const Packed48 &packed) {
    const auto part = [&](size_t i) { return static_cast<float>((packed[i] & 0x7FFF) - 16384) / 23168; };
    return CompleteRotation(part(0), part(1), part(2), packed[2] >> 15 != 0, 2U * (packed[0] >> 15) + (packed[1] >> 15));
}

inline aiQuaternion FromQuaternion64(uint64_t packed) {
    const auto part = [&](unsigned i) {
        return static_cast<float>(static_cast<int32_t>(packed >> 21 * i & 0x1FFFFF) - 1048576) / 1048576.5F;
    };
    return CompleteRotation(part(0), part(1), part(2), packed >> 63 != 0);
}

namespace TrackFlag {
constexpr uint8_t kPosition48 = 0x01, kRotation48 = 0x02, kPositionRuns = 0x04, kRotationRuns = 0x08, kDelta = 0x10, kRotation64 = 0x20;
} // namespace TrackFlag
constexpr uint8_t kEndOfTracks = 255;

/// One value for every frame, or only one if it never changes.
struct DecodedTrack {
    std::vector<aiVector3D> positions;
    std::vector<aiQuaternion> rotations;
};

/// A track as the file has it, but with the runs spelled out.
struct CodedTrack {
    /// Those of TrackFlag; 0 for a bone without a track.
    uint8_t flags = 0;
    /// The packed constants of the rotation and of the position, where the flags say so.
    std::array<Game::Bytes, 2> constants;
    /// Three angles, then three lengths: the steps of each frame, or none if all are 0.
    std::array<std::vector<int16_t>, 6> channels;

    bool operator==(const CodedTrack &other) const {
        return flags == other.flags && constants == other.constants && channels == other.channels;
    }
};

/// One track for each bone.
using CodedSection = std::vector<CodedTrack>;

struct FrameSpan {
    size_t first, count;
};

/// A section also holds the first frame of the next, to blend towards. An animation without sections is its own section 0.
FrameSpan FramesOfSection(const StudioAnimation &animation, size_t section);

/// Where an animation's data is.
enum class DataHome {
    Nowhere,
    Mdl,
    Ani
};
DataHome HomeOf(const StudioAnimation &animation);

inline Game::Pose BindPoseOf(const StudioBone &bone) {
    return { Game::ToRotation(bone.rotation), Game::ToVector(bone.position) };
}

class AnimationDecoder {
public:
    /// `ani` is needed only for animations whose home it is.
    AnimationDecoder(const MdlFile &mdl, const Game::ByteReader &file, const std::optional<Game::ByteReader> &ani, Game::Budget &budget) :
            mMdl(mdl), mFile(file), mAni(ani), mBudget(budget), mTracks(mdl.bones.size()) {}

    /// The first `frames` frames, with a track for each bone. They hold until the next call.
    const std::vector<DecodedTrack> &Decode(const StudioAnimation &animation, size_t frames);

    /// For an animation that is a chain of tracks, or has no data.
    CodedSection ReadSection(const StudioAnimation &animation, size_t section);

    IkRuleBytes ReadIkRules(const StudioAnimation &animation, size_t count);

private:
    template <class Visit>
    void ForEachTrack(Game::ByteReader data, Visit visit) const;
    std::vector<int16_t> ReadSteps(Game::ByteReader runs, size_t frames) const;
    Game::ByteReader Locate(const DataPlace &place) const;
    void DecodeSection(const DataPlace &place, size_t first, size_t count);
    void DecodeTracks(Game::ByteReader data);
    void DecodeTrack(size_t bone, uint8_t flags, Game::ByteReader data);
    void DecodeRuns(Game::ByteReader &data, const Game::Float3 &scale, const Game::Float3 &base, aiVector3D *values) const;
    void DecodeFrames(Game::ByteReader data);
    Game::Pose StartPose(size_t bone) const;
    void HoldStartPoses(size_t firstBone, size_t endBone);

    /// Gives the frames of the current section one value.
    template <class T>
    void Hold(std::vector<T> &values, const T &value);

    /// Makes room for a value a frame, and returns that of the current section's first.
    template <class T>
    T *Spread(std::vector<T> &values);

    const MdlFile &mMdl;
    Game::ByteReader mFile;
    std::optional<Game::ByteReader> mAni;
    Game::Budget &mBudget;
    std::vector<DecodedTrack> mTracks;
    std::vector<aiVector3D> mAngles;
    const StudioAnimation *mAnimation = nullptr;
    /// The frames wanted, and those of the current section.
    size_t mFrames = 0, mFirst = 0, mCount = 0;
};

/// How a pose differs from the bind pose: three Euler angles, then three lengths.
using Offsets = std::array<float, 6>;
/// One for each frame, or one for all.
using OffsetTrack = std::vector<Offsets>;

/// What one step of each channel is worth.
inline float &StepOf(StudioBone &bone, size_t channel) {
    return (channel < 3 ? bone.angleScale : bone.positionScale)[channel % 3];
}

/// The offsets of the frames in `span`, in the bone's steps.
CodedTrack CodeTrack(const StudioBone &bone, const OffsetTrack &track, FrameSpan span, bool isDelta);

Game::Bytes WriteSection(const CodedSection &tracks);

} // namespace Assimp::Source
