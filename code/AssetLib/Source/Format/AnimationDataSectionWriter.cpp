#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Format/AnimationDataSectionWriter.h"

#include "AssetLib/Source/Format/AnimationData.h"

#include <cmath>

namespace Assimp::Source {

namespace {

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

SectionWriter::SectionWriter(size_t first, size_t last, bool isDelta) :
        mFirst(first), mDeltaFlag(isDelta ? TrackFlag::kDelta : 0), mValues(last - first + 1) {}

void SectionWriter::AddTrack(size_t number, const Bone &bone, const OffsetTrack &track) {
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
