#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/AnimationData.h"

#include "AssetLib/GameCommon/Core/Euler.h"

#include <cmath>

namespace Assimp::Source {

namespace {

/// The flags by which frame-based data says what a bone has in one of its two parts.
struct FramePart {
    uint8_t rotation48S, rotation48, position48, position96;

    size_t RotationSize(uint8_t flags) const { return (flags & (rotation48S | rotation48)) != 0 ? sizeof(Packed48) : 0; }
    size_t PositionSize(uint8_t flags) const {
        return (flags & position48) != 0 ? sizeof(Packed48) : ((flags & position96) != 0 ? sizeof(Game::Float3) : 0);
    }

    aiQuaternion Rotation(uint8_t flags, Game::ByteReader &data) const {
        const auto packed = data.Read<Packed48>();
        return (flags & rotation48S) != 0 ? FromQuaternion48S(packed) : FromQuaternion48(packed);
    }

    aiVector3D Position(uint8_t flags, Game::ByteReader &data) const {
        return (flags & position48) != 0 ? FromVector48(data.Read<Packed48>()) : Game::ToVector(data.Read<Game::Float3>());
    }
};

/// STUDIO_FRAME_...
namespace FrameFlag {
constexpr uint8_t kStillPosition48 = 0x01, kStillRotation48 = 0x02, kPosition48 = 0x04, kRotation48 = 0x08;
constexpr uint8_t kPosition96 = 0x10, kStillPosition96 = 0x20, kStillRotation48S = 0x40, kRotation48S = 0x80;
} // namespace FrameFlag

constexpr FramePart kConstantPart{ FrameFlag::kStillRotation48S, FrameFlag::kStillRotation48, FrameFlag::kStillPosition48,
    FrameFlag::kStillPosition96 };
constexpr FramePart kMovingPart{ FrameFlag::kRotation48S, FrameFlag::kRotation48, FrameFlag::kPosition48, FrameFlag::kPosition96 };

Game::ByteReader Ahead(const Game::ByteReader &data, int64_t offset) {
    return data.At(static_cast<int64_t>(data.Position()) + offset, "animation data");
}

constexpr size_t kLongestRun = 255;

/// Each run stores values until one repeats, and then covers the repeats. So the first run is never (1, 1), unless it is all.
void WriteRuns(Game::ByteWriter &data, const std::vector<int16_t> &values) {
    for (size_t first = 0; first < values.size();) {
        const size_t limit = std::min(values.size(), first + kLongestRun);
        const auto repeats = [&](size_t i) { return values[i] == values[i - 1] && (i + 1 == limit || values[i + 1] == values[i]); };
        size_t stored = first + 1;
        while (stored < limit && !repeats(stored)) {
            ++stored;
        }
        size_t end = stored;
        while (end < limit && values[end] == values[end - 1]) {
            ++end;
        }
        data.U8(stored - first);
        data.U8(end - first);
        for (uint8_t *place = data.Zeros((stored - first) * sizeof(int16_t)); first < stored; place += sizeof(int16_t)) {
            Game::Store(place, values[first++]);
        }
        first = end;
    }
}

} // namespace

DataHome HomeOf(const StudioAnimation &animation) {
    // Version 45 has sections of a kind that the engine drops too.
    if (animation.frames <= 0 || animation.sections.size() != animation.SectionCount()) {
        return DataHome::Nowhere;
    }
    if ((animation.flags & ClipFlag::kNoData) != 0) {
        return DataHome::Mdl;
    }
    const DataPlace *places = animation.sections.empty() ? &animation.data : animation.sections.data();
    const auto [lowest, highest] = std::minmax_element(places, places + std::max<size_t>(animation.sections.size(), 1));
    return (*lowest)[0] < 0 ? DataHome::Nowhere : ((*highest)[0] > 0 ? DataHome::Ani : DataHome::Mdl);
}

template <class T>
T *AnimationDecoder::Spread(std::vector<T> &values) {
    if (values.size() < mFrames) {
        mBudget.Spend(mFile.FileName(), mFrames, sizeof(T), "frames of a bone");
        values.resize(mFrames, values.empty() ? T() : T(values.front()));
    }
    return &values[mFirst];
}

template <class T>
void AnimationDecoder::Hold(std::vector<T> &values, const T &value) {
    if (values.empty()) {
        values.push_back(value);
    } else if (values.size() > 1 || values.front() != value) {
        std::fill_n(Spread(values), mCount, value);
    }
}

const std::vector<DecodedTrack> &AnimationDecoder::Decode(const StudioAnimation &animation, size_t frames) {
    mAnimation = &animation;
    mFrames = frames;
    for (DecodedTrack &track : mTracks) {
        track.positions.clear();
        track.rotations.clear();
    }
    if (animation.sections.empty()) {
        DecodeSection(animation.data, 0, frames);
        return mTracks;
    }
    // The last frame has a section to itself.
    const auto length = static_cast<size_t>(animation.sectionFrames);
    const bool hasLast = animation.frames > animation.sectionFrames && frames == static_cast<size_t>(animation.frames);
    const size_t regular = frames - (hasLast ? 1 : 0);
    for (size_t first = 0; first < regular; first += length) {
        DecodeSection(animation.sections[first / length], first, std::min(length, regular - first));
    }
    if (hasLast) {
        DecodeSection(animation.sections.back(), regular, 1);
    }
    return mTracks;
}

Game::ByteReader AnimationDecoder::Locate(const DataPlace &place) const {
    const auto [block, offset] = place;
    if (block == 0) {
        return mFile.At(static_cast<int64_t>(mAnimation->start) + offset, "animation data");
    }
    if (static_cast<size_t>(block) >= mMdl.blocks.size() || !mAni) {
        mFile.Fail("animation \"", mAnimation->name, "\" is in block ", block, ", but there are ", mMdl.blocks.size());
    }
    return mAni->At(int64_t(mMdl.blocks[block][0]) + offset, "animation data");
}

void AnimationDecoder::DecodeSection(const DataPlace &place, size_t first, size_t count) {
    mFirst = first;
    mCount = count;
    mBudget.Spend(mFile.FileName(), mTracks.size() + 1, sizeof(Game::Pose), "tracks");
    if ((mAnimation->flags & ClipFlag::kNoData) != 0) {
        HoldStartPoses(0, mTracks.size());
    } else if ((mAnimation->flags & ClipFlag::kFrameBased) != 0) {
        DecodeFrames(Locate(place));
    } else {
        DecodeTracks(Locate(place));
    }
}

Game::Pose AnimationDecoder::StartPose(size_t bone) const {
    return mAnimation->IsDelta() ? Game::Pose() : BindPoseOf(mMdl.bones[bone]);
}

void AnimationDecoder::HoldStartPoses(size_t firstBone, size_t endBone) {
    for (size_t bone = firstBone; bone < endBone; ++bone) {
        DecodeTrack(bone, 0, mFile);
    }
}

void AnimationDecoder::DecodeTracks(Game::ByteReader data) {
    size_t nextBone = 0;
    for (int16_t step = 1; step != 0; data = Ahead(data, step)) {
        Game::ByteReader track = data;
        const uint8_t bone = track.U8();
        if (bone == kEndOfTracks) {
            break;
        }
        if (bone < nextBone || bone >= mTracks.size()) {
            data.Fail("animation \"", mAnimation->name, "\" has a track for bone ", bone, ", which is out of order or not among the ",
                    mTracks.size());
        }
        const uint8_t flags = track.U8();
        step = track.I16();
        HoldStartPoses(nextBone, bone);
        DecodeTrack(bone, flags, track);
        nextBone = bone + 1U;
    }
    HoldStartPoses(nextBone, mTracks.size());
}

void AnimationDecoder::DecodeTrack(size_t bone, uint8_t flags, Game::ByteReader data) {
    const StudioBone &record = mMdl.bones[bone];
    DecodedTrack &track = mTracks[bone];
    const bool isDelta = (flags & TrackFlag::kDelta) != 0;
    if ((flags & TrackFlag::kRotation48) != 0) {
        Hold(track.rotations, FromQuaternion48(data.Read<Packed48>()));
    } else if ((flags & TrackFlag::kRotation64) != 0) {
        Hold(track.rotations, FromQuaternion64(data.U64()));
    } else if ((flags & TrackFlag::kRotationRuns) != 0) {
        aiQuaternion *rotations = Spread(track.rotations);
        mAngles.resize(mCount);
        DecodeRuns(data, record.angleScale, isDelta ? Game::Float3() : record.angles, mAngles.data());
        for (size_t i = 0; i < mCount; ++i) {
            rotations[i] = i > 0 && mAngles[i] == mAngles[i - 1] ? rotations[i - 1] : Game::FromEuler(mAngles[i]);
        }
    } else {
        Hold(track.rotations, StartPose(bone).rotation);
    }
    if ((flags & TrackFlag::kPosition48) != 0) {
        Hold(track.positions, FromVector48(data.Read<Packed48>()));
    } else if ((flags & TrackFlag::kPositionRuns) != 0) {
        DecodeRuns(data, record.positionScale, isDelta ? Game::Float3() : record.position, Spread(track.positions));
    } else {
        Hold(track.positions, StartPose(bone).position);
    }
}

void AnimationDecoder::DecodeRuns(Game::ByteReader &data, const Game::Float3 &scale, const Game::Float3 &base, aiVector3D *values) const {
    const Game::ByteReader triple = data;
    for (unsigned axis = 0; axis < 3; ++axis) {
        const auto component = std::array{ &aiVector3D::x, &aiVector3D::y, &aiVector3D::z }[axis];
        const int16_t offset = data.I16();
        Game::ByteReader runs = Ahead(triple, offset);
        size_t frame = 0;
        ai_real value = base[axis];
        while (frame < mCount) {
            const size_t stored = offset == 0 ? 0 : runs.U8(), total = offset == 0 ? mCount : runs.U8();
            if (total == 0) {
                data.Fail("animation \"", mAnimation->name, "\" has a run of no frames");
            }
            const auto numbers = runs.Array<int16_t>(stored, "animation values");
            const size_t end = std::min(frame + total, mCount), changing = std::min(stored, end - frame);
            for (size_t i = 0; i < changing; ++i) {
                values[frame++].*component = value = static_cast<float>(numbers[i]) * scale[axis] + base[axis];
            }
            for (; frame < end; ++frame) {
                values[frame].*component = value;
            }
        }
    }
}

void AnimationDecoder::DecodeFrames(Game::ByteReader data) {
    constexpr size_t kUnusedBytes = 12;
    const Game::ByteReader header = data;
    Game::ByteReader constants = Ahead(header, data.I32());
    int64_t column = data.I32();
    const int64_t stride = data.U32();
    data.Skip(kUnusedBytes);
    const auto readColumn = [&](auto &values, size_t size, auto read) {
        auto *value = Spread(values);
        for (size_t frame = 0; frame < mCount; ++frame) {
            Game::ByteReader cell = Ahead(header, column + static_cast<int64_t>(frame) * stride);
            value[frame] = read(cell);
        }
        column += static_cast<int64_t>(size);
    };
    for (size_t bone = 0; bone < mTracks.size(); ++bone) {
        const uint8_t flags = data.U8();
        Game::Pose still = StartPose(bone);
        still.rotation = kConstantPart.RotationSize(flags) > 0 ? kConstantPart.Rotation(flags, constants) : still.rotation;
        still.position = kConstantPart.PositionSize(flags) > 0 ? kConstantPart.Position(flags, constants) : still.position;
        if (const size_t size = kMovingPart.RotationSize(flags)) {
            readColumn(mTracks[bone].rotations, size, [&](Game::ByteReader &cell) { return kMovingPart.Rotation(flags, cell); });
        } else {
            Hold(mTracks[bone].rotations, still.rotation);
        }
        if (const size_t size = kMovingPart.PositionSize(flags)) {
            readColumn(mTracks[bone].positions, size, [&](Game::ByteReader &cell) { return kMovingPart.Position(flags, cell); });
        } else {
            Hold(mTracks[bone].positions, still.position);
        }
    }
}

SectionWriter::SectionWriter(size_t first, size_t last, bool isDelta) :
        mFirst(first), mDeltaFlag(isDelta ? TrackFlag::kDelta : 0), mValues(last - first + 1) {}

void SectionWriter::AddTrack(size_t number, const StudioBone &bone, const OffsetTrack &track) {
    if (track.size() == 1 && track.front() == Offsets{}) {
        return;
    }
    const auto shifts = [](const Offsets &offsets) { return offsets[3] != 0 || offsets[4] != 0 || offsets[5] != 0; };
    const Offsets *first = &track[track.size() == 1 ? 0 : mFirst];
    const bool hasPositions = std::any_of(first, first + (track.size() == 1 ? 1 : mValues.size()), shifts);
    const size_t start = mData.Position();
    if (mPrevious) {
        mData.Patch(*mPrevious + 2, static_cast<int16_t>(start - *mPrevious));
    }
    mPrevious = start;
    mData.U8(number);
    mData.U8(TrackFlag::kRotationRuns | (hasPositions ? TrackFlag::kPositionRuns : 0) | mDeltaFlag);
    mData.I16(0);
    constexpr size_t kTripleSize = 3 * sizeof(int16_t);
    const size_t triples = mData.Position(), channels = hasPositions ? 6 : 3;
    mData.Zeros(channels * sizeof(int16_t));
    for (size_t channel = 0; channel < channels; ++channel) {
        if (Quantise(track, channel, (channel < 3 ? bone.angleScale : bone.positionScale)[channel % 3])) {
            mData.Patch(triples + channel * sizeof(int16_t), static_cast<int16_t>(mData.Position() - triples - channel / 3 * kTripleSize));
            WriteRuns(mData, mValues);
        }
    }
}

Game::Bytes SectionWriter::Finish() {
    if (!mPrevious) {
        mData.U32(kEndOfTracks);
    }
    // Between two frames the game looks at the value after a run, even the last.
    mData.U32(0);
    return mData.Release();
}

bool SectionWriter::Quantise(const OffsetTrack &track, size_t channel, float scale) {
    const auto toSteps = [channel, factor = 1 / scale](const Offsets &offsets) {
        return static_cast<int16_t>(offsets[channel] * factor + std::copysign(0.5F, offsets[channel]));
    };
    if (track.size() == 1) {
        std::fill(mValues.begin(), mValues.end(), toSteps(track.front()));
    } else {
        std::transform(&track[mFirst], &track[mFirst] + mValues.size(), mValues.begin(), toSteps);
    }
    return std::any_of(mValues.begin(), mValues.end(), [](int16_t value) { return value != 0; });
}

} // namespace Assimp::Source

#endif
