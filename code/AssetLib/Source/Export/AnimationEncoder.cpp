#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/AnimationEncoder.h"

#include "AssetLib/GameCommon/Export/Matrices.h"
#include "AssetLib/Source/Codec/AnimationDecoder.h"
#include "AssetLib/Source/Export/BoneExport.h"

#include <limits>

namespace Assimp::Source {

namespace {

/// A track's offsets have 16 bits, which is enough for about 2700 frames.
constexpr size_t kLongestWithoutSections = 2000, kSectionFrames = 240;
constexpr size_t kLongestRun = 255;

/// How a pose differs from the bind pose: three Euler angles, then three lengths.
using Offsets = std::array<float, 6>;
/// One for each frame, or one for all.
using OffsetTrack = std::vector<Offsets>;

float Wrapped(float angle) {
    return angle > AI_MATH_PI_F ? angle - AI_MATH_TWO_PI_F : (angle < -AI_MATH_PI_F ? angle + AI_MATH_TWO_PI_F : angle);
}

OffsetTrack OffsetsOf(const std::vector<Game::Pose> &poses, const Bone &bone, const Game::Clip &clip) {
    constexpr ai_real kNoise = ai_real(1e-6);
    const Game::Pose bind = BindPoseOf(bone);
    const aiQuaternion back = bind.Inverse().rotation;
    const bool isDelta = IsDelta(clip), isPost = (clip.flags.value_or(0) & ClipFlag::kPost) != 0;
    const aiVector3D base = isDelta ? aiVector3D() : Game::ToVector(bone.angles);
    OffsetTrack track;
    track.reserve(poses.size());
    for (const Game::Pose &pose : poses) {
        const bool turns = !Game::AreNear({ pose.rotation, {} }, { bind.rotation, {} }, 1, kNoise);
        const aiQuaternion rotation = isDelta ? (isPost ? back * pose.rotation : pose.rotation * back) : pose.rotation;
        const auto [rx, ry, rz] = Game::ToFloat3(turns ? Game::ToEuler(rotation) - base : aiVector3D());
        const aiVector3D shift = pose.position - bind.position;
        const auto [x, y, z] = Game::ToFloat3(shift.SquareLength() > kNoise * kNoise * bind.position.SquareLength() ? shift : aiVector3D());
        track.push_back({ Wrapped(rx), Wrapped(ry), Wrapped(rz), x, y, z });
    }
    return track;
}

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

class SectionWriter {
public:
    SectionWriter(size_t first, size_t last, bool isDelta) :
            mFirst(first), mDeltaFlag(isDelta ? TrackFlag::kDelta : 0), mValues(last - first + 1) {}

    void AddTrack(size_t number, const Bone &bone, const OffsetTrack &track) {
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

    Game::Bytes Finish() {
        if (!mPrevious) {
            mData.U32(kEndOfTracks);
        }
        // Between two frames the game looks at the value after a run, even the last.
        mData.U32(0);
        return mData.Release();
    }

private:
    /// False if all values are 0.
    bool Quantise(const OffsetTrack &track, size_t channel, float scale) {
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

    size_t mFirst;
    uint8_t mDeltaFlag;
    std::vector<int16_t> mValues;
    Game::ByteWriter mData;
    std::optional<size_t> mPrevious;
};

void SetScales(Bone &bone, const std::vector<std::vector<OffsetTrack>> &clips, size_t number) {
    constexpr float kSmallestRange = 1e-3F;
    Offsets ranges;
    ranges.fill(kSmallestRange);
    for (const std::vector<OffsetTrack> &tracks : clips) {
        for (const Offsets &offsets : tracks[number]) {
            std::transform(ranges.begin(), ranges.end(), offsets.begin(), ranges.begin(),
                    [](float a, float b) { return std::max(a, std::abs(b)); });
        }
    }
    for (size_t channel = 0; channel < ranges.size(); ++channel) {
        (channel < 3 ? bone.angleScale : bone.positionScale)[channel % 3] = ranges[channel] / std::numeric_limits<int16_t>::max();
    }
}

void AddAnimation(Draft &draft, const Game::Clip &clip, const std::vector<OffsetTrack> &tracks) {
    Animation &animation = draft.mdl.animations.emplace_back();
    animation.rate = static_cast<float>(clip.rate);
    animation.flags = clip.flags.value_or(0) & (ClipFlag::kLoops | ClipFlag::kDelta);
    animation.frames = static_cast<int32_t>(clip.frames);
    animation.sectionFrames = clip.frames > kLongestWithoutSections ? static_cast<int32_t>(kSectionFrames) : 0;
    animation.sections.resize(animation.SectionCount());
    std::vector<Game::Bytes> &data = draft.animationData.emplace_back();
    const size_t length = animation.sections.empty() ? clip.frames : kSectionFrames;
    for (size_t section = 0; section < std::max<size_t>(animation.sections.size(), 1); ++section) {
        // A section also holds the first frame of the next, to blend towards.
        SectionWriter writer(std::min(section * length, clip.frames - 1), std::min((section + 1) * length, clip.frames - 1), IsDelta(clip));
        for (size_t bone = 0; bone < tracks.size(); ++bone) {
            writer.AddTrack(bone, draft.mdl.bones[bone], tracks[bone]);
        }
        data.push_back(writer.Finish());
    }
}

} // namespace

void EncodeClips(Draft &draft, const Game::Model &model) {
    std::vector<Bone> &bones = draft.mdl.bones;
    std::vector<std::vector<OffsetTrack>> offsets;
    for (const Game::Clip &clip : model.clips) {
        offsets.emplace_back();
        for (size_t bone = 0; bone < bones.size(); ++bone) {
            offsets.back().push_back(OffsetsOf(clip.tracks[bone], bones[bone], clip));
        }
    }
    for (size_t bone = 0; bone < bones.size(); ++bone) {
        SetScales(bones[bone], offsets, bone);
    }
    for (size_t clip = 0; clip < offsets.size(); ++clip) {
        AddAnimation(draft, model.clips[clip], offsets[clip]);
    }
}

} // namespace Assimp::Source

#endif
